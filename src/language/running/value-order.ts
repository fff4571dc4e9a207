import { discountedOrder } from '../../model/discounted-order.js';
import type { Instance } from '../../model/instance.js';
import { magnitude } from '../../model/rational.js';
import { range } from '../../support/lists.js';

/** Several times quicker than comparing, where a value and an item fit exactly in one double together. */
function sortedAsDoubles(values: readonly bigint[]): Int32Array | undefined {
  const { length } = values;
  const keys = new Float64Array(length).map((_, item) => Number(values[item]) * length + (length - 1 - item));
  if (keys.some((key) => Math.abs(key) > 2 ** 52)) return undefined;
  const items = new Int32Array(length);
  keys.sort().forEach((key, rank) => {
    items[rank] = length - 1 - (((key % length) + length) % length);
  });
  return items;
}

/** All items in the order of one agent's values. Discounting them to another round does not change it. */
export class ValueOrder {
  /** From the least value up. Of equal items the first comes last. */
  readonly items: ArrayLike<number>;
  /** For each item, its place in `items`, and its level: items of equal value share one. */
  readonly ranks: Int32Array;
  readonly levels: Int32Array;
  /** The rank at which each level starts, and then the number of items. */
  readonly starts: number[] = [];
  /** The ranks at which the values reach 0, and pass it. */
  readonly signChanges: readonly number[];

  constructor(time: Pick<Instance, 'delta' | 'batches'>, values: readonly bigint[]) {
    const smaller = discountedOrder(time, (_, item) => magnitude(values[item]));
    const below = (item: number, other: number): boolean => {
      if (values[item] > 0n && values[other] > 0n) return smaller(0, item, other);
      return values[item] < 0n && values[other] < 0n ? smaller(0, other, item) : values[item] < values[other];
    };
    const isPlain = time.delta.equals(1);
    const isBelow = isPlain ? (item: number, other: number): boolean => values[item] < values[other] : below;
    const compare = (a: number, b: number): number => (isBelow(a, b) ? -1 : isBelow(b, a) ? 1 : b - a);
    this.items = (isPlain && sortedAsDoubles(values)) || range(values.length).sort(compare);
    this.ranks = new Int32Array(values.length);
    this.levels = new Int32Array(values.length);
    for (let rank = 0; rank < values.length; rank++) {
      const item = this.items[rank];
      if (rank === 0 || isBelow(this.items[rank - 1], item)) this.starts.push(rank);
      this.ranks[item] = rank;
      this.levels[item] = this.starts.length - 1;
    }
    this.starts.push(values.length);
    this.signChanges = [0n, 1n].map((least) => values.reduce((count, value) => count + Number(value < least), 0));
  }
}

/** One bundle in that order, as items come and go: a Fenwick tree over all the items that it ever holds. */
export class SortedBundle {
  private readonly ranks: Int32Array;
  private readonly tree: Int32Array;
  private size = 0;
  /** Most questions are about its two ends, which seldom change. */
  private ends?: readonly number[];

  constructor(
    readonly order: ValueOrder,
    everHeld: readonly number[],
  ) {
    this.ranks = new Int32Array(everHeld).map((item) => order.ranks[item]).sort();
    this.tree = new Int32Array(everHeld.length + 1);
  }

  /** `change` is 1 for an item that comes, and −1 for one that goes. */
  update(item: number, change: number): void {
    const { tree, ends } = this;
    const { ranks } = this.order;
    this.size += change;
    if (ends && !(ranks[item] < ranks[ends[0]] && ranks[item] > ranks[ends[ends.length - 1]])) this.ends = undefined;
    for (let node = this.placeOf(ranks[item]) + 1; node < tree.length; node += node & -node) tree[node] += change;
  }

  /** Its largest item and its smallest, as far as it has two. */
  extremes(): readonly number[] {
    this.ends ??= [this.size - 1, 0].slice(0, this.size).map((place) => this.at(place));
    return this.ends;
  }

  /** How many of its items have a lower rank. */
  countBelow(rank: number): number {
    if (rank === 0) return 0;
    let count = 0;
    for (let node = this.placeOf(rank); node > 0; node &= node - 1) count += this.tree[node];
    return count;
  }

  /** Its item that has so many below it. */
  at(below: number): number {
    const { tree } = this;
    let node = 0;
    let left = below;
    for (let step = 1 << (31 - Math.clz32(tree.length)); step > 0; step >>= 1) {
      if (node + step >= tree.length || tree[node + step] > left) continue;
      node += step;
      left -= tree[node];
    }
    return this.order.items[this.ranks[node]];
  }

  private placeOf(rank: number): number {
    let low = 0;
    for (let high = this.ranks.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.ranks[middle] < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
