// Headings that name sets of items: {a, b}, ab, a + b, ∅.

import { isBundle } from './several.js';

const EMPTY =
  /^(∅|Ø|ø|\\(emptyset|varnothing)|[{([] ?[})\]]|(frozen)?set\(\)|(the )?empty( set| bundle)?|nothing|none)$/i;
const BRACKETED = /^(?:frozenset\()?(?:\{(.*)\}|\[(.*)\]|\((.*)\))\)?$/;
/** A heading such as v({a, b}) or v_i(ab). */
const VALUE_OF = /^[vuc](?:_?[i\d])? ?\((.*)\)$/;
const SYMBOL = /\p{L}\d*/gu;

export const isEmptySet = (label: string): boolean => EMPTY.test(withoutFunction(label));

export const withoutFunction = (label: string): string => VALUE_OF.exec(label)?.[1] ?? label;

/** Whether the label is the empty set, or a set of several items in braces. Nothing else is written so. */
export const isSurelySet = (label: string): boolean =>
  /^(∅|\{ ?\}|\\emptyset|empty set|(frozenset\()?\{.+,.+\}\)?)$/i.test(withoutFunction(label));

/** The labels that could be sets of the others. */
export function labelsOfSets(labels: readonly string[]): string[] {
  const names = new Set(labels.map(withoutFunction));
  return labels.filter((label) => isSurelySet(label) || isBundle(withoutFunction(label), names));
}

/** The items in each of the labels, which are known to be sets. How items are set apart is seen from all of them. */
export function membersOfSets(given: readonly string[]): string[][] {
  const labels = given.map((label) => (isEmptySet(label) ? '' : withoutFunction(label)));
  const bare = labels.map((label) => BRACKETED.exec(label)?.slice(1).join('').trim() ?? label);
  const names = new Set(bare);
  const sets = bare.map((text, index) => {
    const listed = text.split(text === labels[index] ? / ?[,;+∪] ?/ : / ?, ?/).filter((part) => part !== '');
    const worded = text.split(/ (?:and|&) |&| /);
    const parts = listed.length === 1 && worded.every((part) => names.has(part)) ? worded : listed;
    return parts.map((part) => /^(['"{])(.*)(?:\1|\})$/.exec(part)?.[2] ?? part);
  });
  const singles = [...new Set(sets.flatMap((set) => (set.length === 1 && !/^both$/i.test(set[0]) ? set : [])))];
  if (singles.length === 2) for (const set of sets) if (/^both$/i.test(set.join())) set.splice(0, 1, ...singles);
  if (sets.some((set) => set.length > 1)) return sets;
  if (singles.every((name) => /^\d+$/.test(name))) return sets.map((set) => [...set.join('')]);
  const areSymbols =
    singles.every((name) => name.replace(SYMBOL, '') === '') && singles.some((name) => /^\p{L}\d*$/u.test(name));
  return areSymbols ? sets.map((set) => set.join('').match(SYMBOL) ?? []) : sets;
}
