import { existsSync } from 'node:fs';
import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { filesOf } from '../algorithms/own/sources.js';
import { shellWords } from '../support/shell.js';

/** The files that an algorithm is seen to read: its code, and any other that its command line names. */
export function filesOfAlgorithm(options: OwnAlgorithmOptions): string[] {
  const { program = '' } = options;
  // Operators and `=` need no space around them, and on Windows a backslash is no escape.
  const words = [...shellWords(program), ...program.split(/[\s"';&|<>()=]+/), ...program.split(/["']/)];
  return [...filesOf(options), ...words.filter((word) => existsSync(word))];
}
