import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/lists.js';
import type { Line, Side } from './reading.js';

// Headings that stand for more than one agent or item.

/** "h (×3)", "h x3", "h (3 copies)" and "h (3)". The count may be a letter, as in "h (× k)". */
const COUNT_AFTER =
  /^(?<name>.+?) ?(?:[([] ?(?:[×x*] ?)?(?<count>\d+)(?: ?[×x]| agents| cop(?:y|ies)| units?| times| of them)? ?[)\]]|[([]?(?:×|\*|(?<=[ ([])x) ?(?<times>\d+|(?<=[× ])[a-z])[)\]]?|\([a-z] copies\))$/;
/** "3 × h", "3x h", "3 copies of h" and "3 small goods". */
const COUNT_BEFORE = /^(?<count>\d+|[kmn])(?: ?[×·] ?| ?[x*] | copies of | (?=(?:\w+ )?[a-z]+s$))(?<name>\D.*)$/;
/** "g4–g9", "g4, …, g9" and "Agents 2 to 5". The end may be a letter, as in "g4, …, g_m". */
const RANGE =
  /^(?<stem>[a-z]*?)s?(?<gap> ?)(?<from>\d+) ?(?:-+|–|—|to|,? ?(?:…|\.{2,}) ?,?) ?(?:\k<stem> ?)?(?<to>\d+|_?[kmn](?:-1)?)$/i;
const JOINER = / ?(?:,? and |[,=&/+≡]) ?/;
/** Signs of a number of agents or items that is not given, or not in a form that can be counted. */
const ANY_NUMBER: Record<Side, RegExp> = {
  agent:
    /[≥>≤<≠∈…×]|\\(geq?|leq?|neq?|in|sim)\b|\d(-|\.\.)\d|\b(others?|rest|remaining|each|every(one)?|all|both|agents|players|copies)\b/i,
  item: /[≥>≤<∈…×]|\\(geq?|leq?|in|sim)\b|_\d+(-|\.\.)\d|_j\b|\b(copies|identical|(other|remaining|each|all) (\w+ )?(good|item|chore)s?$)|^(others|rest)$/i,
};

/**
 * The names for which a line seems to stand. The list is empty where their number is not given, and undefined for a
 * plain name.
 */
export function membersOf({ name, side }: Line): string[] | undefined {
  if (name.length > 100 || /^[a-z] ?= ?\d+$/.test(name)) return undefined;
  const copies = (COUNT_BEFORE.exec(name) ?? COUNT_AFTER.exec(name))?.groups;
  const run = RANGE.exec(name)?.groups;
  const numbers = (from: number, to: number): number[] =>
    to - from < LIMITS.agents ? range(to - from + 1).map((index) => from + index) : [];
  if (copies) {
    const count = Number(copies.count ?? copies.times);
    // "Casablanca (1942)" is one film.
    return count < 2 || count > 999 ? undefined : numbers(1, count).map((copy) => `${copies.name} #${copy}`);
  }
  if (run) {
    if (Number(run.to) <= Number(run.from)) return undefined;
    return numbers(Number(run.from), Number(run.to)).map((number) => run.stem + run.gap + number);
  }
  const parts = name.replace(/[{}]/g, '').split(JOINER);
  const isList = parts.length > 1 && !parts.includes('');
  if (!isList || !parts.every((part) => /^([a-z]*[ _]?\d+|[a-z](_\w+)?)( ?\(.*\))?$/i.test(part))) {
    if (ANY_NUMBER[side].test(name)) return [];
    // "Ann and Bo" may be two agents, but "salt and pepper" is one item.
    return isList && side === 'agent' ? parts : undefined;
  }
  const stem = /^(\D+?)s? (?=\d)/.exec(parts[0])?.[1];
  return parts.map((part) => (stem ? `${stem} ${part.replace(/^\D+/, '')}` : part));
}

/** Whether the name is that of a set of items: the empty set, or some of the other names together. */
export function isBundle(name: string, names: ReadonlySet<string>): boolean {
  if (/^(∅|\{ ?\}|empty( set)?|both)$/i.test(name)) return true;
  const listed = name.replace(/^[{([](.*)[\])}]$/, '$1');
  const parts = /^([a-z]\d*){2,4}$/i.test(listed)
    ? (listed.match(/[a-z]\d*/gi) ?? [])
    : listed.split(/ ?(?:[,+∪&]| and ) ?/);
  const isListed = (part: string): boolean =>
    [part, `{${part}}`, `[${part}]`, `(${part})`].some((spelt) => names.has(spelt));
  return parts.length > 1 && new Set(parts).size === parts.length && parts.every(isListed);
}
