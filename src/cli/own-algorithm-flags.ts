import type { Command } from 'commander';

export function addOwnAlgorithmFlags(program: Command): void {
  program
    .option('--program <command>', 'your own algorithm: a shell command that answers one instance a line')
    .option('--module <file>', 'your own algorithm: a JavaScript file that exports a function')
    .option('--answer-timeout <seconds>', 'how long your algorithm may take over one instance; 30 by default');
}
