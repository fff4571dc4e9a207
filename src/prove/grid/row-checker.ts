import { requireRemovalRule } from '../../language/criterion.js';
import { arrivals, discountFactors, wholeValues } from '../../model/discounted-order.js';
import { type Kind, windowRounds } from '../../model/instance.js';
import { EF1_RULE, type RemovalRule } from '../../model/removal-rule.js';
import type { Shape } from '../../model/shape.js';
import { compareBig, range } from '../../support/lists.js';
import { digitsOf, type Grid } from './grid.js';

// Fairness is one condition for each agent, and each condition reads that agent's row of values alone.
// So a row is worked out once, and shared by all the instances that have it. Sets of items are bit masks.

const MOST_ITEMS = 16;

export const countRows = ({ values, items }: Grid): number => values.length ** items;

/** Whether a table over all sets of items, for every row, stays within so many entries. */
export function rowTablesFit(grid: Grid, entries: number): boolean {
  return grid.items <= MOST_ITEMS && countRows(grid) * 2 ** grid.items <= entries;
}

/** What one agent makes of every set of items under one rule. */
class SetTable {
  private readonly aside: bigint[];
  /** The sum times α's denominator, and the sum less what is set aside times α's numerator. */
  private readonly whole: readonly bigint[];
  private readonly kept: bigint[];

  constructor(
    row: readonly bigint[],
    private readonly sums: readonly bigint[],
    private readonly kind: Kind,
    private readonly rule: RemovalRule,
  ) {
    const { notion, alpha } = rule;
    const order = range(row.length)
      .filter((item) => notion.removes !== 'smallest-positive' || row[item] > 0n)
      .sort((left, right) => compareBig(row[left], row[right]) * (notion.removes === 'largest' ? -1 : 1));
    this.aside = sums.map((_, set) => {
      let chosen = 0;
      for (let place = 0, left = notion.count; left > 0 && place < order.length; place++) {
        const bit = set & (1 << order[place]);
        chosen |= bit;
        if (bit !== 0) left--;
      }
      return sums[chosen];
    });
    this.whole = alpha.d === 1n ? sums : sums.map((total) => total * alpha.d);
    this.kept = sums.map((total, set) => (total - this.aside[set]) * alpha.n);
  }

  accepts(bundles: readonly number[], viewer: number, scope: number): boolean {
    const { whole, kept } = this;
    const goods = this.kind === 'goods';
    const own = bundles[viewer] & scope;
    if (this.rule.notion.against === 'share') {
      const { alpha } = this.rule;
      const parts = BigInt(bundles.length);
      if (!goods) return whole[scope] >= kept[own] * parts;
      return (this.sums[own] + this.aside[scope ^ own]) * parts * alpha.d >= this.sums[scope] * alpha.n;
    }
    for (let other = 0; other < bundles.length; other++) {
      const theirs = bundles[other] & scope;
      if (other !== viewer && (goods ? whole[own] < kept[theirs] : whole[theirs] < kept[own])) return false;
    }
    return true;
  }
}

/** One round, in window order. */
export interface Scope {
  batch: number;
  window: number;
}

export function scopesOf(shape: Shape): Scope[] {
  let window = 0;
  return windowRounds(shape).map(({ start, end }) => {
    const batch = (1 << end) - (1 << start);
    window |= batch;
    return { batch, window };
  });
}

/** One agent's side of the rule, for one row of values. */
export class RowChecker {
  private readonly sums = [0n];
  private readonly byWindow: SetTable;
  private readonly byBatch?: SetTable;

  constructor(
    row: readonly bigint[],
    private readonly kind: Kind,
    rule: RemovalRule,
  ) {
    for (const value of row) {
      for (let set = 0, known = this.sums.length; set < known; set++) this.sums.push(this.sums[set] + value);
    }
    this.byWindow = new SetTable(row, this.sums, kind, rule);
    if (rule.eachBatch) this.byBatch = new SetTable(row, this.sums, kind, EF1_RULE);
  }

  accepts(bundles: readonly number[], viewer: number, { batch, window }: Scope): boolean {
    return this.byWindow.accepts(bundles, viewer, window) && (this.byBatch?.accepts(bundles, viewer, batch) ?? true);
  }

  envies(own: number, theirs: number): boolean {
    return this.kind === 'goods' ? this.sums[own] < this.sums[theirs] : this.sums[own] > this.sums[theirs];
  }
}

/** The grid's values as whole numbers, in one unit. */
export function wholeGridValues({ values }: Grid): bigint[] {
  const { value } = wholeValues({ values: [values] });
  return values.map((_, digit) => value(0, digit));
}

/** Makes the checker of a row, given its index among the rows. */
export function rowCheckers(grid: Grid, { batches, delta, kind }: Shape): (row: number) => RowChecker {
  const wholes = wholeGridValues(grid);
  const weights = arrivals(batches).map(
    (round) => discountFactors(delta, round)[1] * discountFactors(delta, batches.length - 1 - round)[0],
  );
  return (row) => {
    const weighted = digitsOf(grid, BigInt(row), grid.items).map((digit, item) => wholes[digit] * weights[item]);
    return new RowChecker(weighted, kind, requireRemovalRule(grid.criterion, kind));
  };
}
