import { InputError } from '../support/errors.js';
import { flagOf, type Given, isGiven, type Option, type Options } from './declaration.js';
import { ALWAYS_HONOURED } from './every-delta.js';

/** An option about written proofs. Any other option that the command gains is refused beside it, until it is listed. */
export function aboutProofs(key: string, option: Option, beside: () => Options, honoured: string[]): Option {
  return {
    ...option,
    settle(given: Given) {
      for (const [other, each] of Object.entries(beside())) {
        if (!isGiven(given[other], each) || [key, ...ALWAYS_HONOURED, ...honoured].includes(other)) continue;
        throw new InputError(`${flagOf(other, each)} does not go with ${flagOf(key)}: written proofs do not cover it`);
      }
      return undefined;
    },
  };
}
