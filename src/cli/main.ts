#!/usr/bin/env node
import { Supervisor } from './supervisor.js';

void new Supervisor(process.argv.slice(2)).run();
