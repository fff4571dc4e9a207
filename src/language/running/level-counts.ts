// A weighted count of the items that are worth at least as much as g, and the item g at which it is largest.
// A segment tree over the levels of value keeps that up to date as items come and go.

import { ensure } from '../../support/errors.js';
import type { RunningBundles } from './bundles.js';
import type { ValueOrder } from './value-order.js';

/** Stands for the count at a level that has no item of the range. */
const ABSENT = -(2 ** 30);

export class LevelCounts {
  private readonly order: ValueOrder;
  private readonly leaves: number;
  /** For each level, how many items of the range it has. */
  private readonly present: Int32Array;
  /** For each node, the weight of its items, and the most that is counted from its highest level down to one that is present. */
  private readonly totals: Int32Array;
  private readonly peaks: Int32Array;
  private lastFound = 0;

  /** g ranges over the bundles of `range`. An item counts `weights[holder]` times, below its level and, if `inclusive`, at it. */
  constructor(
    private readonly bundles: RunningBundles,
    private readonly viewer: number,
    private readonly range: readonly number[],
    weights: readonly number[],
    private readonly inclusive: boolean,
  ) {
    this.order = bundles.orderOf(viewer);
    this.leaves = 2 ** Math.ceil(Math.log2(this.order.starts.length));
    this.present = new Int32Array(this.leaves);
    this.totals = new Int32Array(2 * this.leaves);
    this.peaks = new Int32Array(2 * this.leaves).fill(ABSENT);
    for (const [holder, weight] of weights.entries()) {
      const inRange = Number(range.includes(holder));
      bundles.follow(holder, (item, change) => this.update(this.order.levels[item], change * weight, change * inRange));
    }
  }

  /** An item of the range with the largest count, unless the range is empty. */
  peak(): number[] {
    const { peaks, order, bundles } = this;
    if (peaks[1] < ABSENT / 2) return [];
    const isInRange = this.range.includes(bundles.owners[this.lastFound]);
    let node = 1;
    while (node < this.leaves) node = 2 * node + Number(peaks[node] === peaks[2 * node + 1]);
    const level = node - this.leaves;
    if (!isInRange || order.levels[this.lastFound] !== level) this.lastFound = this.itemAt(level);
    return [this.lastFound];
  }

  private update(level: number, weight: number, items: number): void {
    const { totals, peaks, present } = this;
    const wasPresent = present[level] > 0;
    present[level] += items;
    if (weight === 0 && wasPresent === present[level] > 0) return;
    let node = this.leaves + level;
    totals[node] += weight;
    peaks[node] = present[level] === 0 ? ABSENT : this.inclusive ? totals[node] : 0;
    for (node >>= 1; node > 0; node >>= 1) {
      const higher = totals[2 * node + 1];
      totals[node] = totals[2 * node] + higher;
      peaks[node] = Math.max(peaks[2 * node + 1], peaks[2 * node] + higher);
    }
  }

  private itemAt(level: number): number {
    const { starts } = this.order;
    const bundle = this.range
      .map((holder) => this.bundles.sorted(this.viewer, holder))
      .find((sorted) => sorted.countBelow(starts[level]) < sorted.countBelow(starts[level + 1]));
    ensure(bundle, 'a level that is present has an item');
    return bundle.at(bundle.countBelow(starts[level]));
  }
}
