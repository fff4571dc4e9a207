import { isRecord } from '../model/instance-data.js';
import { formatRational, type NumberData, parseRational } from '../model/rational.js';
import { parseBatches } from '../model/shape.js';
import { formatValueList, listEntries, parseValueList } from '../model/value-list.js';

export interface ValueType {
  /** Completes "it must be". */
  expected: string;
  /** Only the JavaScript type is judged here. The value is left to the code that knows its meaning. */
  accepts(value: unknown): boolean;
  /** The value as `question` states it, where that is not as it was given. */
  stated?(value: never): unknown;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isScalar = (value: unknown): boolean => ['string', 'number', 'bigint'].includes(typeof value);
const isSource = (value: unknown): boolean => isText(value) || (isRecord(value) && isText(value.text));
const oneOrMany =
  (accepts: (value: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) ? value.every(accepts) : accepts(value);

export const isEveryDelta = (delta: unknown): boolean => isText(delta) && delta.trim().toLowerCase() === 'all';

const exact = (value: NumberData): string => formatRational(parseRational(value));
const NUMBER = { expected: 'a number', accepts: isScalar };
const NUMBERS = {
  expected: 'a list of numbers, or text such as "1,2"',
  accepts: (value: unknown) => isText(value) || (Array.isArray(value) && value.every(isScalar)),
};

/** The forms that an option's value can have. */
export const VALUE_TYPES = {
  switch: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  /** A whole number, or a word such as `all` or `3..5`. */
  whole: { ...NUMBER, stated: (value: NumberData) => (/^\s*\d+\s*$/.test(`${value}`) ? Number(value) : `${value}`) },
  /** A switch that may say how many. */
  amount: {
    expected: 'true, or a number',
    accepts: (value) => typeof value === 'boolean' || isScalar(value),
    stated: (value: NumberData | boolean) => (/^\s*\d+\s*$/.test(`${value}`) ? Number(value) : value),
  },
  exact: { ...NUMBER, stated: exact },
  discount: { ...NUMBER, stated: (value: NumberData) => (isEveryDelta(value) ? 'all' : exact(value)) },
  seconds: NUMBER,
  text: { expected: 'text', accepts: isText },
  /** A name that may well be a number. */
  label: { expected: 'text', accepts: isScalar },
  choice: { expected: 'text', accepts: isText, stated: (value: string) => value.trim().toLowerCase() },
  /** Its flag can be repeated. */
  texts: { expected: 'text, or a list of texts', accepts: oneOrMany(isText) },
  batches: { ...NUMBERS, stated: parseBatches },
  weights: { ...NUMBERS, stated: (given: string | NumberData[]) => listEntries(given).map(exact) },
  values: { ...NUMBERS, stated: (given: string | NumberData[]) => formatValueList(parseValueList(given, 'mixed')) },
  definitions: {
    expected: 'the text of the definitions, an object with a name and a text, or a list of those',
    accepts: oneOrMany(isSource),
    stated: (given: (string | { text: string })[]) => given.map((source) => (isText(source) ? source : source.text)),
  },
  /** Its flag names a file. */
  instance: {
    expected: 'an instance, as readInstance returns it',
    accepts: isRecord,
    stated: (given: unknown) => (isText(given) ? undefined : given),
  },
  /** Its flag names a JSON file, or is the JSON itself. */
  data: { expected: 'an object such as {"shelf": {"items": [1, 1, 2]}}', accepts: isRecord },
  module: {
    expected: 'the name of a file, or a function',
    accepts: (value) => isText(value) || typeof value === 'function',
    stated: (given: string | { name: string }) => (isText(given) ? given : `function ${given.name}`.trim()),
  },
  callback: { expected: 'a function', accepts: (value) => typeof value === 'function' },
  signal: { expected: 'an AbortSignal', accepts: (value) => isRecord(value) && 'aborted' in value },
} satisfies Record<string, ValueType>;

export type ValueTypeName = keyof typeof VALUE_TYPES;

export const isRepeatable = (type: ValueTypeName): boolean => type === 'texts' || type === 'definitions';
