import { neededNode } from '../support/version.js';
import { Supervisor } from './supervisor.js';

// npm installs on any Node with no more than a warning, and a cluster's default one is often old.
const needed = neededNode();
if (needed)
  process.stderr.write(`envyproof: this is Node ${process.versions.node}, and ${needed} or later is needed.\n`);
void new Supervisor(process.argv.slice(2)).run();
