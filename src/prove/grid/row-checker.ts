import { definitionOf, removalRuleOf } from '../../language/criterion.js';
import { compileFormula } from '../../language/evaluate.js';
import { quotientOf } from '../../language/quotient.js';
import { inside } from '../../language/sorts.js';
import { traitsOf } from '../../language/traits.js';
import { type Binder, mentions } from '../../language/tree.js';
import { sharesOf } from '../../language/window.js';
import { arrivals, discountFactors, wholeValues } from '../../model/discounted-order.js';
import { type Kind, windowRounds } from '../../model/instance.js';
import { EF1_RULE, type RemovalRule } from '../../model/removal-rule.js';
import type { Shape } from '../../model/shape.js';
import { compareBig, range } from '../../support/lists.js';
import { digitsOf, type Grid } from './grid.js';

// Most notions are one condition for each agent, which reads that agent's row of values alone.
// Then a row is worked out once, and shared by all the instances that have it. Sets of items are bit masks.

const MOST_ITEMS = 16;

export const countRows = ({ values, items }: Grid): number => values.length ** items;

export function isDecidedRowByRow({ criterion, shape }: Grid): boolean {
  return criterion.requirements.every((requirement) => {
    const definition = definitionOf(requirement, shape.kind);
    return traitsOf(definition).agentByAgent || (requirement.feasible && !mentions(definition.formula, 'v'));
  });
}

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

type Acceptance = (bundles: readonly number[], viewer: number, scope: Scope) => boolean;

/** One agent's side of the criterion, for one row of values. */
export interface RowChecker {
  accepts: Acceptance;
  envies(own: number, theirs: number): boolean;
}

function byRule(row: readonly bigint[], sums: readonly bigint[], kind: Kind, rule: RemovalRule): Acceptance {
  const byWindow = new SetTable(row, sums, kind, rule);
  const byBatch = rule.eachBatch ? new SetTable(row, sums, kind, EF1_RULE) : undefined;
  return (bundles, viewer, { batch, window }) =>
    byWindow.accepts(bundles, viewer, window) && (byBatch?.accepts(bundles, viewer, batch) ?? true);
}

/** Evaluates what follows each definition's leading `all i in agents`, with the viewer as i. One that reads no values may have none. */
function byFormulas({ criterion, items }: Grid, shape: Shape): (row: readonly bigint[]) => Acceptance {
  const agents = range(shape.agents);
  const rounds = arrivals(shape.batches).map((round) => round + 1);
  const weights = sharesOf(shape.agents, shape.weights);
  const members = range(2 ** items).map((set) => range(items).filter((item) => set & (1 << item)));
  const everything = members.length - 1;
  const asked = criterion.requirements.map((requirement) => {
    const definition = definitionOf(requirement, shape.kind);
    const leading = definition.formula as Binder;
    const condition = traitsOf(definition).agentByAgent
      ? compileFormula(leading.body, inside(leading, []))
      : compileFormula(leading, []);
    return { condition, scope: requirement.scope, alpha: quotientOf(requirement.factor) };
  });
  return (row) => {
    // Only the viewer's values are read, and no notion can see the unit that they are in.
    const values = agents.map(() => row);
    return (bundles, viewer, round) =>
      asked.every(({ condition, scope, alpha }) => {
        if (scope === 'overall' && round.window !== everything) return true;
        const inScope = scope === 'each-batch' ? round.batch : round.window;
        const window = { agents, items: members[inScope], rounds, weights, data: shape.data, values, unit: 1n };
        return condition({ window, bundles: bundles.map((set) => members[set & inScope]), alpha, slots: [viewer] });
      });
  };
}

/** The grid's values as whole numbers, in one unit. */
export function wholeGridValues({ values }: Grid): bigint[] {
  const { value } = wholeValues({ values: [values] });
  return values.map((_, digit) => value(0, digit));
}

/** Makes the checker of a row, given its index among the rows. The criterion must be decided row by row. */
export function rowCheckers(grid: Grid, shape: Shape): (row: number) => RowChecker {
  const { batches, delta, kind } = shape;
  const wholes = wholeGridValues(grid);
  const discounts = arrivals(batches).map(
    (round) => discountFactors(delta, round)[1] * discountFactors(delta, batches.length - 1 - round)[0],
  );
  const rule = removalRuleOf(grid.criterion, kind);
  const acceptanceOf: (row: readonly bigint[], sums: readonly bigint[]) => Acceptance = rule
    ? (row, sums) => byRule(row, sums, kind, rule)
    : byFormulas(grid, shape);
  return (index) => {
    const row = digitsOf(grid, BigInt(index), grid.items).map((digit, item) => wholes[digit] * discounts[item]);
    const sums = [0n];
    for (const value of row) {
      for (let set = 0, known = sums.length; set < known; set++) sums.push(sums[set] + value);
    }
    return {
      accepts: acceptanceOf(row, sums),
      envies: (own, theirs) => (kind === 'chores' ? sums[own] > sums[theirs] : sums[own] < sums[theirs]),
    };
  };
}
