import type { BundleWorth } from '../../model/bundle-values.js';
import { type Condition, type Sum, sumOf, type Terms } from './terms.js';

const known = new WeakMap<readonly bigint[], bigint[]>();

/** The Möbius transform: a bundle's value is the sum of these over its subsets. Additive values have them for single items only. */
function synergiesOf(row: readonly bigint[]): bigint[] {
  let synergies = known.get(row);
  if (!synergies) {
    synergies = [...row];
    for (let bit = 1; bit < row.length; bit *= 2) {
      for (let bundle = bit; bundle < row.length; bundle = (bundle + 1) | bit)
        synergies[bundle] -= synergies[bundle ^ bit];
    }
    known.set(row, synergies);
  }
  return synergies;
}

/** The value of a set that holds each of these items under its condition. `onTerm` hears of each term, to bound them. */
export function worthOfOpenSet(
  terms: Terms,
  row: BundleWorth[number],
  unit: bigint,
  set: Iterable<readonly [item: number, condition: Condition]>,
  onTerm: () => void,
): Sum {
  const members = new Map(set);
  const [sure, open] = [
    [...members].filter(([, held]) => held === true),
    [...members].filter(([, held]) => held !== true),
  ];
  const bitsOf = (entries: typeof open): number => entries.reduce((bundle, [item]) => bundle | (1 << item), 0);
  if (open.length === 0) return sumOf([[true, { above: row[bitsOf(sure)], below: unit }]]);
  const synergies = synergiesOf(row);
  const possible = bitsOf(sure) | bitsOf(open);
  const parts: [Condition, { above: bigint; below: bigint }][] = [];
  for (let subset = possible; subset > 0; subset = (subset - 1) & possible) {
    if (synergies[subset] === 0n) continue;
    onTerm();
    const conditions = open.flatMap(([item, held]) => ((subset >> item) & 1 ? [held] : []));
    parts.push([terms.joined('and', conditions), { above: synergies[subset], below: unit }]);
  }
  return sumOf(parts);
}
