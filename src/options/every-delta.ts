import { InputError } from '../support/errors.js';
import { flagOf, type Given, isGiven, type Option, type Options } from './declaration.js';
import { AMENDMENTS, READING, REPORT, RUN } from './shared.js';
import { isEveryDelta, VALUE_TYPES } from './value-types.js';

const ADVICE: Record<string, string> = {
  certificate: ': an answer for every δ has none, but solve certifies the answer at any one δ',
};

/** An option that a command gains is refused with `--delta all`, until it is listed here or by that command. */
export const ALWAYS_HONOURED = [
  ...Object.keys({ ...READING, ...AMENDMENTS, ...REPORT, ...RUN }),
  ...['batches', 'static', 'model', 'delta', 'kind', 'weights'],
  ...['require', 'notion', 'alpha', 'eachBatch', 'define', 'withoutShortcut', 'partial', 'feasible', 'data'],
];

/** A `delta` that may be `all`. The command then gets `everyDelta`, and δ = 1 to read its instance or shape with. */
export function everyDeltaOption(delta: Option, help: string, beside: () => Options, honoured: string[]): Option {
  return {
    ...delta,
    type: 'discount',
    value: '<number|all>',
    help: `${delta.help}; ${help}`,
    stated: (given: Given) => {
      const value = given.everyDelta ? 'all' : (given.delta ?? delta.default);
      return value === undefined ? null : VALUE_TYPES.discount.stated(value as string);
    },
    settle(given: Given) {
      if (!isEveryDelta(given.delta)) return undefined;
      for (const [key, option] of Object.entries(beside())) {
        if (!isGiven(given[key], option) || ALWAYS_HONOURED.includes(key) || honoured.includes(key)) continue;
        throw new InputError(`${flagOf(key, option)} does not go with --delta all${ADVICE[key] ?? ''}`);
      }
      return { delta: 1, everyDelta: true };
    },
  };
}
