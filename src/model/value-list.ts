import { at, InputError } from '../support/errors.js';
import { quoted } from '../support/words.js';
import type { Kind } from './instance.js';
import { formatRational, type NumberData, parseRational, type Rational, rational } from './rational.js';

const MOST_VALUES = 100_000;

/** The entries of a list, or of text with commas. PowerShell hands `0,1,2` over as `0 1 2`, so spaces do as well. */
export function listEntries<Entry>(given: readonly Entry[] | string): readonly (Entry | string)[] {
  if (typeof given !== 'string') return given;
  // A space beside `/`, `..` or `x` is inside an entry.
  return given.includes(',') ? given.split(',') : given.trim().split(/(?<=\d)\s+(?=[-+]?\.?\d)/);
}

/** Reads a list, or text such as `0,1/2,1` or `0..5`. The values come back distinct and ascending. */
export function parseValueList(given: readonly NumberData[] | string, kind: Kind = 'goods'): Rational[] {
  return at('values', () => {
    if (typeof given !== 'string' && !Array.isArray(given)) throw new InputError('give a list such as 0,1,2 or 0..5');
    const found = new Map<string, Rational>();
    const keep = (value: Rational): void => {
      if (value.s < 0n && kind !== 'mixed')
        throw new InputError(`${formatRational(value)} is negative, which needs --kind mixed`);
      found.set(formatRational(value), value);
      if (found.size > MOST_VALUES) throw new InputError(`at most ${MOST_VALUES} can be listed`);
    };
    for (const part of listEntries(given)) {
      const ends = String(part).split('..');
      if (ends.length === 1) {
        keep(parseRational(part));
        continue;
      }
      if (ends.length > 2 || !ends.every((end) => /^\s*-?\d+\s*$/.test(end)) || BigInt(ends[0]) > BigInt(ends[1])) {
        throw new InputError(`${quoted(String(part))} is not a rising range of whole numbers, such as 0..5`);
      }
      for (let value = BigInt(ends[0]); value <= BigInt(ends[1]); value++) keep(rational(value));
    }
    if (found.size === 0) throw new InputError('there must be at least one');
    return [...found.values()].sort((left, right) => left.compare(right));
  });
}

/** Text that `parseValueList` reads back, with runs of whole numbers as ranges. */
export function formatValueList(values: readonly Rational[]): string {
  const follows = (index: number): boolean => values[index]?.d === 1n && values[index].equals(values[index - 1].add(1));
  const parts: string[] = [];
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (follows(end)) end++;
    const run = values.slice(start, end).map(formatRational);
    parts.push(run.length > 2 ? `${run[0]}..${run.at(-1)}` : run.join());
  }
  return parts.join();
}
