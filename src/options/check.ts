import { isRecord, shown } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { quoted, suggestion } from '../support/words.js';
import { type Declaration, flagOf, type Given, isGiven } from './declaration.js';
import { refuseOtherOutcomes } from './outcomes.js';
import { isEveryDelta, isRepeatable, VALUE_TYPES } from './value-types.js';

export type Caller = 'command line' | 'library';

/** The options of a call of the library, less those that are undefined or null. Commander does this for flags. */
export function checkKeysAndTypes({ name, options, refuses = {} }: Declaration, given: unknown): Given {
  if (!isRecord(given)) throw new InputError(`the options of ${name} must be an object, not ${shown(given)}`);
  const checked: Given = {};
  // Inherited keys count, as they do wherever an option is read.
  for (const key in given) {
    const value = given[key];
    if (value === undefined || value === null) continue;
    const option = Object.hasOwn(options, key) ? options[key] : undefined;
    if (!option || option.inLibrary !== undefined) {
      const advice = option?.inLibrary ?? (Object.hasOwn(refuses, key) ? refuses[key] : undefined);
      if (advice !== undefined && !isGiven(value)) continue;
      const known = Object.keys(options).filter((each) => options[each].inLibrary === undefined);
      const hint = advice === undefined ? `.${suggestion(key, known)}` : `: ${advice}`;
      throw new InputError(`${name} does not take the option ${quoted(key)}${hint}`);
    }
    const { accepts, expected } = VALUE_TYPES[option.type];
    if (!accepts(value)) {
      const hint = option.writes ? '. The library writes no file, and returns its content in the result' : '';
      throw new InputError(
        `${key} must be ${expected}, not ${typeof value === 'function' ? 'a function' : shown(value)}${hint}`,
      );
    }
    checked[key] = isRepeatable(option.type) ? [value].flat() : value;
  }
  return checked;
}

/** Replaces options by those that they are short for, and refuses any that the others would leave without effect. */
export function settle(
  { name, options, refuses = {} }: Declaration,
  given: Given,
  caller: Caller,
  warn: (sentence: string) => void,
): Given {
  let settled = given;
  const has = (key: string): boolean => isGiven(settled[key], options[key]);
  const spelt = (key: string): string => (caller === 'library' ? key : flagOf(key, options[key]));
  for (const key of Object.keys(refuses).filter(has)) {
    throw new InputError(`${name} does not take the option ${spelt(key)}: ${refuses[key]}`);
  }
  if (isEveryDelta(given.delta) && options.delta?.type !== 'discount') {
    throw new InputError(`${name} does not take ${spelt('delta')} all: only solve and search do`);
  }
  for (const [key, option] of Object.entries(options)) {
    if (option.settle && has(key)) settled = { ...settled, ...option.settle(settled as never, warn) };
  }
  for (const [key, { needs, excludes = [] }] of Object.entries(options).filter(([key]) => has(key))) {
    if (needs !== undefined && !has(needs)) throw new InputError(`${spelt(key)} goes with ${spelt(needs)}`);
    const excluded = excludes.find(has);
    if (excluded !== undefined) throw new InputError(`${spelt(excluded)} does not go with ${spelt(key)}`);
  }
  for (const [key, { requiredUnless }] of Object.entries(options)) {
    if (!requiredUnless || settled[key] !== undefined || requiredUnless.some(has)) continue;
    const others = requiredUnless.length > 0 ? ` (${requiredUnless.map(spelt).join(' or ')} can take its place)` : '';
    throw new InputError(`the required option ${spelt(key)} is missing${others}`);
  }
  if (options.require) refuseOtherOutcomes(name, settled, spelt);
  return settled;
}
