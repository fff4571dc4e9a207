import { closest, distance } from 'fastest-levenshtein';
import { InputError } from './errors.js';

/** "1 agent", "3 agents". */
export function counted(count: number | bigint | string, noun: string, plural = `${noun}s`): string {
  return `${count} ${String(count) === '1' ? noun : plural}`;
}

/** Users' text inside a message: quoted, escaped and of bounded length. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

// Control characters, and the marks that reorder text, could rewrite what the terminal shows.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text, made safe to print. */
export function safe(text: string): string {
  return text.replace(UNSAFE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** ` Did you mean "x"?` for a known word that differs only by a slip of the hand, or nothing if there is none. */
export function suggestion(word: string, known: readonly string[], edits?: number): string {
  if (known.length === 0) return '';
  const typed = word.slice(0, 100).toLowerCase();
  const spellings = known.map((name) => name.toLowerCase());
  const nearest = closest(typed, spellings);
  // Two swapped letters count as two edits.
  const sameLetters = [...typed].sort().join('') === [...nearest].sort().join('');
  const allowed = edits ?? (sameLetters ? 2 : Math.min(3, (Math.max(typed.length, nearest.length) + 1) / 3));
  return distance(typed, nearest) > allowed ? '' : ` Did you mean ${quoted(known[spellings.indexOf(nearest)])}?`;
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
