import type { RunOptions } from '../support/budget.js';

/** The flags of a command whose twin in the library takes these options. */
export type FlagsFor<Options> = Omit<Options, keyof RunOptions | 'certificate'> & {
  certificate?: string;
};

/** A flag and its option have the same name and value, but for this one. */
export function optionsOf<Flags extends object>(
  flags: Flags & { certificate?: string },
): Omit<Flags, 'certificate'> & { certificate: boolean } {
  return { ...flags, certificate: flags.certificate !== undefined };
}
