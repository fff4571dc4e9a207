// Bundle values in as little room as says them all, for a paper or a terminal.

import { compareBig, sum } from '../support/lists.js';
import { firstDecrease } from './bundle-classes.js';
import { separateParts, wholeBundleValues } from './bundle-values.js';
import { bundlesAmong, bundlesBySize, itemsIn, itemTypesOf } from './bundles.js';
import { formatAmong } from './decimal.js';
import type { BundleInstance } from './instance.js';
import { ONE, rational } from './rational.js';

/** The values of the bundles of one batch in `future`, or of all items in `cumulative`. */
export type PartSummary = {
  /** The batch's round, if there are several such parts. */
  round?: number;
  /** Where some items can stand for each other: each type's letter, with its items. Bundles are then written as AAB. */
  types: { letter: string; items: string[] }[];
} & (
  | { form: 'table'; rows: { bundle: string; values: string[] }[] }
  | {
      form: 'ranking';
      /** For each agent, its values from the lowest up, each with its bundles. */
      rankings: { value: string; bundles: string[] }[][];
      /** Only the smallest bundles of each value are listed. Any other is worth as much as the best one inside it. */
      smallestOnly: boolean;
    }
);

type Rows = readonly (readonly bigint[])[];

/** A table of this many bundles is short enough as it is. */
const FEW_BUNDLES = 8;

/** Nothing is lost: every value that the model reads can be told from it. */
export function summarizeBundleValues(instance: BundleInstance): PartSummary[] {
  const { worth, units } = wholeBundleValues(instance, ONE);
  const formatValue = formatAmong(instance.bundleValues.flat());
  const format = (amount: bigint): string => formatValue(rational(amount, units[0]));
  const parts = separateParts(instance);
  return parts.map((part, index) => ({
    ...(parts.length > 1 && { round: index + 1 }),
    ...summaryOf(worth, itemsIn(part), instance.items, format),
  }));
}

function summaryOf(
  rows: Rows,
  items: number[],
  names: readonly string[],
  format: (amount: bigint) => string,
): PartSummary {
  const isSmall = 2 ** items.length <= FEW_BUNDLES;
  const groups = isSmall ? items.map((item) => [item]) : itemTypesOf(rows, items);
  const letters = groups.map((_, type) => String.fromCharCode(65 + type));
  const isTyped = groups.length < items.length || (!isSmall && items.some((item) => names[item].length > 1));
  const types = isTyped
    ? groups.map((group, type) => ({ letter: letters[type], items: group.map((item) => names[item]) }))
    : [];
  const nameOf = (bundle: number): string => {
    if (isTyped)
      return groups.map((group, type) => letters[type].repeat(sum(group.map((item) => (bundle >> item) & 1)))).join('');
    const listed = itemsIn(bundle).map((item) => names[item]);
    return isSmall ? `{${listed.join(', ')}}` : listed.join('');
  };
  // Of the bundles with the same types, the one with the first items of each stands for all.
  const among = bundlesAmong(items);
  const isFirst = (bundle: number): boolean =>
    groups.every((group) =>
      group.every((item, place) => place === 0 || ((bundle >> item) & 1) <= ((bundle >> group[place - 1]) & 1)),
    );
  const bundles = bundlesBySize(items.length)
    .slice(1)
    .map((place) => among[place])
    .filter(isFirst);
  const table = bundles.map((bundle) => ({ bundle: nameOf(bundle), values: rows.map((row) => format(row[bundle])) }));
  if (isSmall) return { types, form: 'table', rows: table };

  const smallestOnly = rows.every((row) => !firstDecrease(among.map((bundle) => row[bundle])));
  const rankings = rows.map((row) => {
    const isListed = (bundle: number): boolean =>
      !smallestOnly || itemsIn(bundle).every((item) => row[bundle ^ (1 << item)] < row[bundle]);
    const ranks = new Map<bigint, string[]>();
    for (const bundle of bundles.filter(isListed).sort((left, right) => compareBig(row[left], row[right]))) {
      const tied = ranks.get(row[bundle]);
      if (tied) tied.push(nameOf(bundle));
      else ranks.set(row[bundle], [nameOf(bundle)]);
    }
    return [...ranks].map(([value, tied]) => ({ value: format(value), bundles: tied }));
  });
  const sizeOf = (texts: readonly string[]): number => sum(texts.map((text) => text.length + 2));
  const asTable = sizeOf(table.flatMap(({ bundle, values }) => [bundle, ...values]));
  const asRanking = sizeOf(rankings.flat().flatMap(({ value, bundles }) => [value, ...bundles]));
  return asRanking < asTable
    ? { types, form: 'ranking', rankings, smallestOnly }
    : { types, form: 'table', rows: table };
}
