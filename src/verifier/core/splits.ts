import { upTo } from './input.js';

/** Items by their place in calendar order, from 0, in ascending order. */
export type ItemSet = readonly number[];

/**
 * The ways to put some items into parts. Subsets, partitions and allocations are all such ways. A way is a list of
 * labels: the part of each item. Unless the parts are `ordered`, they are numbered as their first items come.
 */
export interface Splits {
  items: ItemSet;
  parts: number;
  ordered: boolean;
}

export function* labellings({ items, parts, ordered }: Splits): Generator<readonly number[]> {
  if (parts === 0 && items.length > 0) return;
  const labels = items.map(() => 0);
  const canGrow = (label: number, place: number): boolean =>
    label + 1 < parts && (ordered || labels.indexOf(label) < place);
  for (;;) {
    yield labels;
    const place = labels.findLastIndex(canGrow);
    if (place < 0) return;
    labels[place]++;
    labels.fill(0, place + 1);
  }
}

/** How many labellings there are, for the limits alone. */
export function countSplits({ items, parts, ordered }: Splits): number {
  if (ordered || parts < 2) return parts ** items.length;
  if (items.length > 100) return Number.POSITIVE_INFINITY;
  let byParts = upTo(Math.min(parts, items.length) + 1).map((used) => Number(used === 0));
  for (const _ of items) byParts = byParts.map((ways, used, old) => used * ways + (old[used - 1] ?? 0));
  return byParts.reduce((sum, ways) => sum + ways);
}

export function split(items: ItemSet, parts: number, labels: readonly number[]): ItemSet[] {
  const sets: number[][] = [];
  while (sets.length < parts) sets.push([]);
  for (let place = 0; place < items.length; place++) sets[labels[place]].push(items[place]);
  return sets;
}

export const setOf = (items: readonly number[]): ItemSet =>
  items.length < 2 ? items : [...new Set(items)].sort((a, b) => a - b);

export function without(items: ItemSet, removed: ItemSet): ItemSet {
  let next = 0;
  return items.filter((item) => {
    while (removed[next] < item) next++;
    return removed[next] !== item;
  });
}

/** The subsets of one size. */
export function* choices(among: readonly number[], size: number): Generator<number[]> {
  if (size === 0) yield [];
  for (let place = 0; size > 0 && place + size <= among.length; place++) {
    for (const rest of choices(among.slice(place + 1), size - 1)) yield [among[place], ...rest];
  }
}
