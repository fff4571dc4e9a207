import { createRequire } from 'node:module';
import { InputError } from './errors.js';

/** "1 agent", "3 agents". */
export function counted(count: number | bigint | string, noun: string, plural = `${noun}s`): string {
  return `${count} ${String(count) === '1' ? noun : plural}`;
}

/** Users' text inside a message: quoted, escaped and of bounded length. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** ` Did you mean "x"?` for the nearest known word, or nothing if there is none within `edits`. */
export function suggestion(word: string, known: readonly string[], edits = Number.POSITIVE_INFINITY): string {
  if (known.length === 0) return '';
  // Loaded here because only a mistake needs it.
  const { closest, distance } = createRequire(import.meta.url)(
    'fastest-levenshtein',
  ) as typeof import('fastest-levenshtein');
  const start = word.slice(0, 100);
  const nearest = closest(start, known);
  return distance(start, nearest) > edits ? '' : ` Did you mean ${quoted(nearest)}?`;
}

/** The member of `known` that `word` names, in any letter case. */
export function oneOf<Word extends string>(what: string, word: unknown, known: readonly Word[]): Word {
  const found = known.find((candidate) => candidate === String(word).trim().toLowerCase());
  if (found !== undefined) return found;
  throw new InputError(`${what} must be one of ${known.join(', ')}, not ${quoted(String(word))}`);
}

/** A whole number within bounds, from an option or a file. */
export function wholeNumber(what: string, given: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  const value = /^\d+$/.test(String(given).trim()) ? Number(given) : Number.NaN;
  if (value >= least && value <= most) return value;
  const bounds = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  throw new InputError(`${what} must be a whole number, ${bounds}, not ${quoted(String(given))}`);
}
