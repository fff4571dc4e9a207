import { stopIfSpent } from '../support/budget.js';
import { range, sum } from '../support/lists.js';

/** Items in ascending order. */
export type ItemSet = readonly number[];

export function union(left: ItemSet, right: ItemSet): ItemSet {
  const merged: number[] = [];
  let next = 0;
  for (const item of left) {
    while (next < right.length && right[next] < item) merged.push(right[next++]);
    if (right[next] === item) next++;
    merged.push(item);
  }
  while (next < right.length) merged.push(right[next++]);
  return merged;
}

export function difference(left: ItemSet, right: ItemSet): ItemSet {
  const kept: number[] = [];
  let next = 0;
  for (const item of left) {
    while (next < right.length && right[next] < item) next++;
    if (right[next] !== item) kept.push(item);
  }
  return kept;
}

export function sameItems(left: ItemSet, right: ItemSet): boolean {
  return left.length === right.length && left.every((item, place) => item === right[place]);
}

/** Every way to give the items to `count` holders. With `unordered`, one for each way up to renaming the holders. */
function* distributions(items: ItemSet, count: number, unordered: boolean): Generator<readonly ItemSet[]> {
  if (count === 0 && items.length > 0) return;
  const holders = items.map(() => 0);
  // The largest holder among the items before each place.
  const highest = items.map((_, place): number => (place === 0 ? -1 : 0));
  for (;;) {
    stopIfSpent();
    const parts: number[][] = [];
    for (let holder = 0; holder < count; holder++) parts.push([]);
    for (let place = 0; place < items.length; place++) parts[holders[place]].push(items[place]);
    yield parts;
    let place = items.length - 1;
    while (place >= 0 && (holders[place] === count - 1 || (unordered && holders[place] > highest[place]))) place--;
    if (place < 0) return;
    holders[place]++;
    holders.fill(0, place + 1);
    highest.fill(Math.max(highest[place], holders[place]), place + 1);
  }
}

export function* subsetsOf(items: ItemSet): Generator<ItemSet> {
  for (const [, subset] of distributions(items, 2, false)) yield subset;
}

/** Parts past the first empty one are left out, since a formula cannot tell one empty part from several. */
const partsToList = (items: number, parts: number): number => Math.min(parts, items + 1);

export function partitionsOf(items: ItemSet, parts: number): Iterable<readonly ItemSet[]> {
  return distributions(items, partsToList(items.length, parts), true);
}

/** A sum of Stirling numbers, in which entry k counts the partitions with k parts that are not empty. It may be rounded. */
export function countPartitions(items: number, parts: number): number {
  let counts = range(partsToList(items, parts) + 1).map((k) => Number(k === 0));
  for (let item = 0; item < items; item++) counts = counts.map((count, k, old) => k * count + (old[k - 1] ?? 0));
  return sum(counts);
}

export function* allocationsOf(items: ItemSet, agents: number, partial = false): Generator<readonly ItemSet[]> {
  for (const parts of distributions(items, agents + Number(partial), false)) yield partial ? parts.slice(0, -1) : parts;
}

/** An unallocated item is in no bundle. */
export function bundlesOf(items: ItemSet, agents: number, owners: ArrayLike<number>): ItemSet[] {
  const bundles = range(agents).map((): number[] => []);
  for (const item of items) if (owners[item] !== agents) bundles[owners[item]].push(item);
  return bundles;
}
