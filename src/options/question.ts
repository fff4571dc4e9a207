import type { BundleInstanceData, InstanceData } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { type Declaration, type Given, isGiven, type Option } from './declaration.js';
import { isRepeatable, VALUE_TYPES, type ValueType } from './value-types.js';

/** What was asked: the options that bear on the answer, with every default filled in. `null` stands for "none". */
export interface Question {
  command: string;
  /** As it was read. The values are left out if they are many. */
  instance?: Pick<InstanceData, 'agents' | 'items'> &
    Partial<Pick<InstanceData, 'values'> & Pick<BundleInstanceData, 'bundleValues'>>;
  [option: string]: unknown;
}

/** The options that `question` can hold. */
export function statedOptions({ options }: Declaration): [string, Option][] {
  return Object.entries(options).filter(([, option]) => !option.unstated && !option.writes);
}

function entryOf(key: string, option: Option, given: Given): unknown {
  if (option.stated) return option.stated(given as never);
  const value = given[key] ?? (typeof option.default === 'function' ? option.default(given as never) : option.default);
  if (value === undefined) return option.type === 'switch' ? false : isRepeatable(option.type) ? [] : null;
  const { stated }: ValueType = VALUE_TYPES[option.type];
  return stated ? stated(value as never) : value;
}

/** An option that is not valid is left out, so that a refusal can still show the rest. */
export function questionOf(declaration: Declaration, given: Given): Question {
  const has = (key: string): boolean => isGiven(given[key], declaration.options[key]);
  const excluded = Object.entries(declaration.options).flatMap(([key, { excludes = [] }]) =>
    has(key) ? excludes : [],
  );
  const question: Question = { command: declaration.name };
  for (const [key, option] of statedOptions(declaration)) {
    if (!has(key) && (excluded.includes(key) || (option.needs !== undefined && !has(option.needs)))) continue;
    try {
      const entry = entryOf(key, option, given);
      if (entry !== undefined) question[key] = entry;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return question;
}
