// The command line: node verify.mjs CERTIFICATE...
// It exits with 0 if every certificate is valid, 1 if one is rejected, and 2 if one could not be checked.

import { readFileSync } from 'node:fs';
import { Rejection } from '../verifier/input.js';
import { verify } from '../verifier/verify.js';

/** A certificate's own text could otherwise rewrite what the terminal shows. */
function say(line: string): void {
  console.log(line.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '?'));
}

function exitCodeFor(path: string): number {
  try {
    const check = verify(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
    let step = check.next();
    while (!step.done) step = check.next();
    say(`${path} is valid. It proves: ${step.value}`);
    return 0;
  } catch (error) {
    const rejected = error instanceof Rejection;
    say(`${path} ${rejected ? 'is rejected at' : 'was not checked:'} ${(error as Error).message}`);
    return rejected ? 1 : 2;
  }
}

const paths = process.argv.slice(2);
if (paths.length === 0 || paths.some((path) => path.startsWith('--'))) {
  say('Usage: node verify.mjs CERTIFICATE...');
  process.exitCode = 2;
} else process.exitCode = Math.max(...paths.map(exitCodeFor));
