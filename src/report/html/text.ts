// Shared by Node and the page's script.

const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Keeps a right-to-left name from reordering the words, numbers and arrows around it. */
export function isolated(name: string): string {
  return RIGHT_TO_LEFT.test(name) ? `\u2068${name}\u2069` : name;
}

export function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  const characters = [...text.slice(0, 2 * length + 2)];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}

/** 12,345. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** What a failure breaks. */
export const notionOf = ({ notion }: { notion?: string }): string => notion ?? 'a requirement';

export const FAILURES_LISTED = 3;

/** The sentences on the first comparisons that fail, and a count of the rest. */
export function withRest(listed: string[], failing: number): string[] {
  const rest = failing - listed.length;
  return rest > 0 ? [...listed, `… and ${rest} more comparison${rest === 1 ? '' : 's'}.`] : listed;
}
