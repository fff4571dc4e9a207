#!/usr/bin/env node
import { statSync } from 'node:fs';
import { Supervisor } from './supervisor.js';

const SMALL_FILE_BYTES = 32_768;

/** A check of small files takes less time than starting a thread would. */
function isQuick(argv: string[]): boolean {
  if (argv[0] !== 'check' || argv.some((word) => word === '-' || word.startsWith('--report'))) return false;
  try {
    return argv.every((word) => {
      const file = statSync(word, { throwIfNoEntry: false });
      return !file || (file.isFile() && file.size < SMALL_FILE_BYTES && !word.endsWith('.xlsx'));
    });
  } catch {
    return false;
  }
}

const argv = process.argv.slice(2);
const supervisor = new Supervisor(argv);
if (isQuick(argv)) void supervisor.runCheckHere();
else supervisor.runInThread();
