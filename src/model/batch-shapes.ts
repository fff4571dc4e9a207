import { LIMITS } from '../support/limits.js';
import { range } from '../support/lists.js';
import { wholeNumber } from '../support/words.js';

/** The options of a shape, with a number of items in place of the batches. */
export type WithItems<Options> = Omit<Options, 'batches'> & {
  /** Every way to cut this many items into batches. */
  items: number;
  /** Only the way with all of them in one batch. */
  static?: boolean;
  batches?: undefined;
};

export const parseItems = (items: unknown): number => wholeNumber('items', items, 1, LIMITS.items);

/** `joins` says of each item after the first whether it is in the batch of the one before. */
export function cutWhere(items: number, joins: (item: number) => boolean): number[] {
  const batches = [1];
  for (let item = 1; item < items; item++) {
    if (joins(item)) batches[batches.length - 1]++;
    else batches.push(1);
  }
  return batches;
}

/** Cut 0 has one item a round. Each set bit of the index joins an item to the batch of the one before. */
export function cutAt(items: number, index: number): number[] {
  return cutWhere(items, (item) => Math.floor(index / 2 ** (item - 1)) % 2 === 1);
}

/** The cuts whose batches have one size. */
export function evenCuts(items: number): number[][] {
  const sizes = range(items + 1).filter((size) => items % size === 0);
  return sizes.map((size) => new Array<number>(items / size).fill(size));
}

export function* everyCut(items: number): Generator<number[]> {
  for (let index = 0; index < 2 ** (items - 1); index++) yield cutAt(items, index);
}
