import type { Command } from 'commander';
import { addSettingFlags } from './flags.js';

/** For commands that read an instance: the argument, and the flags that say how to read it. */
export function addInstanceInput(program: Command): void {
  program
    .argument('<instance>', 'a file, the name of a catalogue entry, or - for standard input')
    .option('--batches <shape>', "batch sizes such as 3,1x5, in place of the file's");
  addSettingFlags(program);
}
