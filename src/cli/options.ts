import type { RunOptions } from '../support/budget.js';
import { safe } from '../support/words.js';
import type { Context } from './command.js';

/** The flags of a command whose twin in the library takes these options. */
export type FlagsFor<Options> = Omit<Options, keyof RunOptions | 'certificate' | 'onWarning'> & {
  certificate?: string;
};

/** A flag and its option have the same name, so all but these two pass through as they are. */
export function optionsOf<Flags extends object>(
  flags: Flags & { certificate?: string },
  context: Context,
): Omit<Flags, 'certificate'> & { certificate: boolean; onWarning(sentence: string): void } {
  return {
    ...flags,
    certificate: flags.certificate !== undefined,
    onWarning: (sentence) => context.warn(safe(sentence)),
  };
}
