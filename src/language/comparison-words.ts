// A comparison that is to blame, as the fact that it rests on. The terminal, reports and written proofs share this.

import type { Comparison, Named } from './explain.js';

const OPPOSITES = { '<': '>=', '<=': '>', '=': '!=', '!=': '=', '>=': '<', '>': '<=', in: 'not in' } as const;
export type Relation = keyof typeof OPPOSITES | 'not in';

const RELATIONS: Record<Relation, string> = {
  '<': 'is less than',
  '<=': 'is at most',
  '=': 'equals',
  '!=': 'differs from',
  '>=': 'is at least',
  '>': 'is more than',
  in: 'is in',
  'not in': 'is not in',
};

/** How the two sides of a comparison do stand. */
export function trueRelation(comparator: string, holds: boolean): Relation {
  return holds ? (comparator as Relation) : OPPOSITES[comparator as keyof typeof OPPOSITES];
}

/** Such as `i = j` and `size(bundle(j)) = 0`: they only say which cases a definition leaves out. */
const GUARD = /^(\w+ !?= \w+|size\(bundle\(\w+\)\) = 0)$/;

export function tellingComparisons(comparisons: Comparison[]): Comparison[] {
  const telling = comparisons.filter(({ formula }) => !GUARD.test(formula));
  return telling.length > 0 ? telling : comparisons;
}

export function shownMember(named: Named): string {
  if (typeof named === 'string') return named;
  const inner = named.map(shownMember).join(', ');
  return named.some(Array.isArray) ? `(${inner})` : `{${inner}}`;
}

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const mark of text) {
    depth += Number('({'.includes(mark)) - Number(')}'.includes(mark));
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** The two sides, and the comparator that stands outside all brackets. */
function sidesOf(formula: string): [left: string, comparator: string, right: string] | undefined {
  for (const { 0: found, index } of formula.matchAll(/ (?:[<>]=?|!?=|in) /g)) {
    const left = formula.slice(0, index);
    if (isBalanced(left)) return [left, found.trim(), formula.slice(index + found.length)];
  }
  return undefined;
}

/** A side in words, as far as it is made of values and bundles, with the names and the factor put in. */
function sideInWords(side: string, where: Comparison['where'], measure: string, factor: string): string {
  const bound = [...side.matchAll(/([^\s({]+) in [^:]*:/g)].map(([, name]) => name);
  const scaled = factor === '1' ? side.replace(/\balpha \* /g, '') : side;
  const [, times = '', agent, valued = '', divided = ''] =
    /^(alpha \* )?v\((\w+), (.*?)\)( \/ .*)?$/.exec(scaled) ?? [];
  const isPlain = agent !== undefined && isBalanced(valued) && !/ [-+] /.test(divided) && bound.length === 0;
  const set = valued
    .replace(/^(bundle\(\w+\)) ([-+]) \{(\w+)\}$/, (_, from, op, item) => `${from} ${op === '-' ? '∖' : '∪'} ${item}`)
    .replace(/^bundle\((\w+)\)/, '⟨$1⟩');
  const text = isPlain ? `${times}⟦${agent}⟧${set}${divided.replace('/', 'divided by')}` : scaled;
  const named = (name: string): string =>
    Object.hasOwn(where, name) && !bound.includes(name) ? shownMember(where[name]) : name;
  // One pass, so that nothing in a user's name is read as part of the formula.
  return text.replace(/⟦(\w+)⟧|⟨(\w+)⟩|[∖∪]|\w+/g, (word, viewer?: string, holder?: string, at = 0) => {
    if (viewer) return `${named(viewer)}'s ${measure} for `;
    if (holder) return where[holder] === where[agent] ? 'its own bundle' : `${named(holder)}'s bundle`;
    if (word === '∖' || word === '∪') return word === '∖' ? 'without' : 'with';
    if (word === 'alpha') return factor;
    if (text[at + word.length] === '(') return word;
    return isPlain && word === 'items' ? 'all items' : named(word);
  });
}

/** As in "a1's value for its own bundle (39) is less than a1's value for {g4, g5, g6} (40)". */
export function comparisonInWords(
  { formula, where, holds }: Comparison,
  amounts: readonly string[],
  measure: string,
  factor: string,
): string {
  const sides = sidesOf(formula);
  if (!sides) return `${formula} is ${holds}`;
  const [left, right] = [sides[0], sides[2]].map((side, place) => {
    const words = sideInWords(side, where, measure, factor);
    if (words === amounts[place]) return words;
    return words.includes(`'s ${measure} for `) ? `${words} (${amounts[place]})` : `${words} = ${amounts[place]}`;
  });
  return `${left} ${RELATIONS[trueRelation(sides[1], holds)]} ${right}`;
}

export const whereInWords = (where: Comparison['where']): string =>
  Object.entries(where)
    .map(([name, named]) => `${name} = ${shownMember(named)}`)
    .join(', ');

/** For a comparison with unknowns, as in "it needs 2·w(a1) >= 3·w(a2) (i = a1, j = a2, g = g2)". */
export function neededInWords({ formula, where, left, right, holds }: Comparison): string {
  const relation = trueRelation(sidesOf(formula)?.[1] ?? '=', !holds);
  return `it needs ${left} ${relation} ${right}${Object.keys(where).length > 0 ? ` (${whereInWords(where)})` : ''}`;
}
