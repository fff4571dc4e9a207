// Reading a certificate. Nothing in this folder imports anything from outside it.

import { within } from './limits.js';

/** The certificate does not prove its statement. */
export class Rejection extends Error {
  constructor(
    readonly step: string,
    readonly fault: string,
  ) {
    super(`${step}: ${fault}`);
  }
}

/** A check that pauses now and then, so that its caller can stop it. */
export type Check<T = void> = Generator<void, T, void>;
export type Fields = Record<string, unknown>;
export type Fraction = readonly [numerator: bigint, denominator: bigint];

export function need(condition: unknown, step: string, fault: string): asserts condition {
  if (!condition) throw new Rejection(step, fault);
}

/** Refuses JSON that a person and a program could read differently: rounded numbers and repeated keys. */
export function* parseJson(text: string): Check<unknown> {
  let [depth, keys, tokens] = [0, 0, 0];
  let rounded: string | undefined;
  for (const [token] of text.replace(/\\./g, '').matchAll(/"[^"]*"?|[[\]{}:]|\d[\d.eE+-]*/g)) {
    if (token === '[' || token === '{') within('nesting', ++depth);
    else if (token === ']' || token === '}') depth--;
    else if (token === ':') keys++;
    else if (token[0] !== '"' && !(/^\d+$/.test(token) && Number.isSafeInteger(Number(token)))) rounded ??= token;
    if (++tokens % 10_000 === 0) yield;
  }
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new Rejection('the file', `it is cut off or is not JSON (${(error as Error).message})`);
  }
  need(rounded === undefined, 'the file', `${rounded} must be written "p/q"`);
  need(countKeys(data) === keys, 'the file', 'a key is repeated');
  return data;
}

function countKeys(data: unknown): number {
  if (typeof data !== 'object' || data === null) return 0;
  if (Array.isArray(data)) return data.reduce((sum, entry) => sum + countKeys(entry), 0);
  return Object.values(data).reduce((sum, entry) => sum + 1 + countKeys(entry), 0);
}

export function fields(data: unknown, step: string, allowed?: readonly string[]): Fields {
  need(typeof data === 'object' && data !== null && !Array.isArray(data), step, 'an object is expected');
  for (const key of Object.keys(data)) need(!allowed || allowed.includes(key), step, `the key "${key}" is unknown`);
  return data as Fields;
}

export function list(data: unknown, step: string, length?: number): unknown[] {
  need(Array.isArray(data), step, 'a list is expected');
  need(length === undefined || data.length === length, step, `${length} entries are expected, not ${data.length}`);
  return data;
}

export function whole(data: unknown, step: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  const fits = typeof data === 'number' && Number.isInteger(data) && data >= least && data <= most;
  need(fits, step, `a whole number from ${least} to ${most} is expected`);
  return data;
}

export function word<Word extends string>(data: unknown, step: string, words: readonly Word[]): Word {
  need(words.includes(data as Word), step, `one of ${words.join(', ')} is expected`);
  return data as Word;
}

/** A non-negative number in lowest terms, from a whole number or from text "p" or "p/q". */
export function fraction(data: unknown, step: string): Fraction {
  const found =
    typeof data === 'number' || typeof data === 'string' ? /^(\d+)(?:\/([1-9]\d*))?$/.exec(`${data}`) : null;
  need(found, step, 'a number "p" or "p/q" is expected');
  within('a number', Math.max(found[1].length, found[2]?.length ?? 0));
  const [p, q] = [BigInt(found[1]), BigInt(found[2] ?? 1)];
  const common = gcd(p, q);
  return [p / common, q / common];
}

/** The same, with a minus sign if need be. */
export function signed(data: unknown, step: string): Fraction {
  const negative = (typeof data === 'number' || typeof data === 'string') && `${data}`.startsWith('-');
  const [p, q] = fraction(negative ? `${data}`.slice(1) : data, step);
  return [negative ? -p : p, q];
}

export const gcd = (a: bigint, b: bigint): bigint => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
};
export const show = ([p, q]: Fraction): string => (q === 1n ? `${p}` : `${p}/${q}`);
export const total = (values: readonly bigint[]): bigint => values.reduce((sum, value) => sum + value, 0n);
export const upTo = (length: number): number[] => {
  const numbers: number[] = [];
  while (numbers.length < length) numbers.push(numbers.length);
  return numbers;
};
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
