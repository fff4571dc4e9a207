// The classes that an answer names. The last four have definitions in the library too, which take far longer to evaluate.

import { stopIfSpent } from '../support/budget.js';
import { wholeBundleValues } from './bundle-values.js';
import type { BundleInstance } from './instance.js';
import { magnitude, ONE } from './rational.js';

export const BUNDLE_CLASSES = [
  'monotone',
  'additive',
  'submodular',
  'supermodular',
  'subadditive',
  'superadditive',
] as const;
export type BundleClass = (typeof BUNDLE_CLASSES)[number];

type Row = readonly bigint[];

/** The first bundle that is worth more without one of its items, with that item. */
export function firstDecrease(row: Row): { bundle: number; item: number } | undefined {
  for (let bundle = 1; bundle < row.length; bundle++) {
    for (let rest = bundle; rest > 0; rest &= rest - 1) {
      if (row[bundle] < row[bundle ^ (rest & -rest)]) return { bundle, item: 31 - Math.clz32(rest & -rest) };
    }
  }
  return undefined;
}

/** No item adds more to a bundle once another has joined it. */
function isSubmodular(row: Row): boolean {
  for (let first = 2; first < row.length; first *= 2) {
    for (let second = 1; second < first; second *= 2) {
      const both = first | second;
      for (let bundle = both; bundle < row.length; bundle = (bundle + 1) | both) {
        if (row[bundle] + row[bundle ^ both] > row[bundle ^ first] + row[bundle ^ second]) return false;
      }
    }
  }
  return true;
}

/** No bundle is worth more than two parts that it splits into. There are 3^m / 2 splits, so doubles add them where exact. */
function isSubadditive(row: Row): boolean {
  const small = row.every((value) => magnitude(value) < 2n ** 52n) ? Float64Array.from(row, Number) : undefined;
  for (let bundle = 3; bundle < row.length; bundle++) {
    const rest = bundle & (bundle - 1);
    if (bundle % 256 === 0) stopIfSpent();
    for (let part = rest; part > 0; part = (part - 1) & rest) {
      if (small ? small[bundle] > small[part] + small[bundle ^ part] : row[bundle] > row[part] + row[bundle ^ part])
        return false;
    }
  }
  return true;
}

const negated = (row: Row): Row => row.map((value) => -value);

/** Whether one agent's values, with 0 for the empty bundle, are in the class. */
export const IN_CLASS: Record<BundleClass, (row: Row) => boolean> = {
  monotone: (row) => !firstDecrease(row),
  additive: (row) => row.every((value, bundle) => value === row[bundle & -bundle] + row[bundle & (bundle - 1)]),
  submodular: (row) => IN_CLASS.additive(row) || isSubmodular(row),
  supermodular: (row) => IN_CLASS.submodular(negated(row)),
  subadditive: (row) => IN_CLASS.submodular(row) || isSubadditive(row),
  superadditive: (row) => IN_CLASS.subadditive(negated(row)),
};

const known = new WeakMap<BundleInstance, BundleClass[]>();

/** The classes that every agent's values are in, as the model adds them up, before discounting. */
export function classesOf(instance: BundleInstance): BundleClass[] {
  let classes = known.get(instance);
  if (!classes) {
    const { worth } = wholeBundleValues(instance, ONE);
    classes = BUNDLE_CLASSES.filter((name) => worth.every(IN_CLASS[name]));
    known.set(instance, classes);
  }
  return classes;
}
