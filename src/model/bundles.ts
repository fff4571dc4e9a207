// Sets of items as numbers: item k, from 0, is in bundle number b if bit k of b is set.

import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { range } from '../support/lists.js';

export function bundleNumber(items: readonly number[]): number {
  let bundle = 0;
  for (const item of items) bundle |= 1 << item;
  return bundle;
}

/** In ascending order. */
export function itemsIn(bundle: number): number[] {
  return range(32 - Math.clz32(bundle)).filter((item) => (bundle >> item) & 1);
}

/** The bundle of the items `start` to `end` − 1. */
export const bundleBetween = ({ start, end }: { start: number; end: number }): number => 2 ** end - 2 ** start;

/** How many items a row with one entry for each bundle is about. */
export const itemCountOf = (row: ArrayLike<unknown>): number => 31 - Math.clz32(row.length);

/** Each agent's bundle. An item whose owner is negative is in none. */
export function heldBundles(agents: number, owners: ArrayLike<number>): number[] {
  const bundles = new Array<number>(agents).fill(0);
  for (let item = 0; item < owners.length; item++)
    if (owners[item] >= 0 && owners[item] < agents) bundles[owners[item]] |= 1 << item;
  return bundles;
}

/** For each bundle of the listed items, numbered by their places in the list, its number among all items. */
export function bundlesAmong(items: readonly number[]): number[] {
  return items.reduce((bundles, item) => bundles.concat(bundles.map((bundle) => bundle | (1 << item))), [0]);
}

/** The rows for the listed items alone, in that order. */
export function restrictedTo<Value>(rows: readonly (readonly Value[])[], items: readonly number[]): Value[][] {
  const bundles = bundlesAmong(items);
  return rows.map((row) => bundles.map((bundle) => row[bundle]));
}

/** "{a, b}", and "∅". */
export function bundleName(names: readonly string[], bundle: number): string {
  const listed = itemsIn(bundle).map((item) => names[item]);
  return bundle === 0 ? '∅' : `{${listed.join(', ')}}`;
}

/** The smaller bundles first, and those of one size in dictionary order. */
export function bundlesBySize(items: number): number[] {
  const sizes = range(2 ** items).map((bundle) => itemsIn(bundle).length);
  const firstDifference = (left: number, right: number): number => (left ^ right) & -(left ^ right);
  return range(2 ** items).sort(
    (left, right) => sizes[left] - sizes[right] || (left & firstDifference(left, right) ? -1 : 1),
  );
}

/** Call this before building the rows. */
export function refuseTooManyBundles(agents: number, items: number): void {
  if (items > LIMITS.bundleItems) {
    throw new InputError(`${items} items go past the limit of ${LIMITS.bundleItems} for bundle values`);
  }
  if (agents * 2 ** items > LIMITS.bundleValues) {
    throw new InputError(`${agents * 2 ** items} bundle values go past the limit of ${LIMITS.bundleValues}`);
  }
}

/** The items in groups, within which swapping two changes no value. */
export function itemTypesOf(rows: readonly (readonly bigint[])[], items: readonly number[]): number[][] {
  const bundles = bundlesAmong(items);
  const areAlike = (left: number, right: number): boolean => {
    const pair = (1 << left) | (1 << right);
    return rows.every((row) => bundles.every((each) => (each & pair) !== 1 << left || row[each] === row[each ^ pair]));
  };
  const types: number[][] = [];
  for (const item of items) {
    const type = types.find(([first]) => areAlike(first, item));
    if (type) type.push(item);
    else types.push([item]);
  }
  return types;
}
