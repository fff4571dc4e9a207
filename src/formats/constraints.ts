import { InputError } from '../support/errors.js';
import type { ReadOptions } from './options.js';

/** An answer that ignored a file's constraints would be about another problem, so the user must ask for that. */
export function refuseConstraints(found: readonly string[], options: ReadOptions): void {
  if (found.length === 0) return;
  if (!options.ignoreConstraints) {
    throw new InputError(
      `the file has ${found.join(', ')}. These cannot be read: each item goes to one agent, and a limit ` +
        'is stated with --feasible and --data. --ignore-constraints reads the values alone',
    );
  }
  options.onWarning?.(`ignored ${found.join(', ')}`);
}
