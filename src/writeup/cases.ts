// The argument that gives out one item at a time.

import { union } from '../language/item-sets.js';
import { traitsOf } from '../language/traits.js';
import { itemTypesOf } from '../model/bundles.js';
import { twinsByData } from '../model/data.js';
import { magnitude } from '../model/rational.js';
import type { Task } from '../support/budget.js';
import { bigSum, range, sum } from '../support/lists.js';
import type { Bundles, Failure, Judge } from './judge.js';

/** `renamed` if it is the case `next` only once equal agents or equal items are exchanged. */
export type Outcome = { failure: Failure } | { failure?: undefined; next: number; renamed: boolean };

export interface Case {
  bundles: Bundles;
  item: number;
  /** For each receiver. In a family the last is one more of the equal agents. */
  outcomes: Outcome[];
}

export interface CaseArgument {
  cases: Case[];
  /** So many cases at the start cover every allocation. */
  roots: number;
}

type Choice = 'most valuable' | 'most forced';

class CaseSearch {
  private readonly itemTypes: number[];
  private readonly agentTypes: number[];
  /** Each item's share of the agents' totals. It only orders the items. */
  private readonly importance: number[];
  private readonly failures = new Map<string, Failure | undefined>();
  /** In a family, the repeated good. */
  private readonly repeated?: number;

  constructor(private readonly judge: Judge) {
    const { rows, reduction, subject } = judge;
    const firstAlike = (keys: string[]): number[] => keys.map((key) => keys.indexOf(key));
    const items = judge.positions;
    const isFamily = subject.from !== undefined;
    const roundsMatter =
      isFamily ||
      subject.conditions.some((each) => each.scope === 'each-batch' || traitsOf(each.definition).usesRounds);
    const groups = reduction.worth && itemTypesOf(rows, items);
    const alike = (item: number): unknown =>
      groups ? groups.findIndex((group) => group.includes(item)) : rows.map((row) => row[item]);
    const itemTwins = twinsByData(reduction.data, 'item', items.length);
    const agentTwins = twinsByData(reduction.data, 'agent', rows.length);
    this.repeated = isFamily ? reduction.ends[0] - 1 : undefined;
    this.itemTypes = firstAlike(
      items.map((item) => `${roundsMatter && this.endOf(item)} ${alike(item)} ${itemTwins[item]}`),
    );
    this.agentTypes = isFamily
      ? range(rows.length)
      : firstAlike(rows.map((row, agent) => `${reduction.weights?.[agent].toFraction()} ${row} ${agentTwins[agent]}`));
    if (subject.partial) this.agentTypes.push(rows.length);
    const singles = rows.map((row) => items.map((item) => row[reduction.worth ? 1 << item : item]).map(magnitude));
    const totals = singles.map((row) => bigSum(row) || 1n);
    this.importance = items.map((item) => sum(singles.map((row, agent) => Number((row[item] << 20n) / totals[agent]))));
  }

  private endOf(position: number): number {
    return this.judge.reduction.ends.find((end) => end > position) as number;
  }

  /** The same for cases that differ only by equal agents and equal items. */
  private keyOf(bundles: Bundles): string {
    const { agentTypes, itemTypes } = this;
    const parts = bundles.map(
      (bundle, agent) => `${agentTypes[agent] ?? agentTypes.at(-1)}:${bundle.map((item) => itemTypes[item]).sort()}`,
    );
    return parts.sort().join(' ');
  }

  /** In a family each agent has one good of the first batch. Of those with the repeated one, only as many as must exist. */
  private roots(most: number): Bundles[] {
    const { repeated, judge } = this;
    if (repeated === undefined) return [this.agentTypes.map(() => [])];
    let roots: Bundles[] = [judge.rows.slice(1).map(() => [])];
    for (let item = 0; item < repeated && roots.length <= most; item++) {
      roots = roots.flatMap((bundles) => [
        ...bundles.flatMap((bundle, agent) => (bundle.length === 0 ? [bundles.with(agent, [item])] : [])),
        [...bundles, [item]],
      ]);
    }
    return roots.map((bundles) =>
      range(Math.max(bundles.length, judge.subject.from ?? 0)).map((agent) => [bundles[agent]?.[0] ?? repeated]),
    );
  }

  private *children(bundles: Bundles, item: number, given: number): Task<{ held: Bundles; failure?: Failure }[]> {
    const { repeated, failures } = this;
    const all = bundles.map((bundle, agent) => bundles.with(agent, union(bundle, [item])));
    if (repeated !== undefined) all.push([...bundles, [repeated, item]]);
    const children = [];
    for (const held of all) {
      const text = held.join('|');
      // An agent who joins the case has not been asked about the earlier rounds.
      const since = held.length > bundles.length ? 1 : given + 1;
      if (!failures.has(text)) failures.set(text, this.judge.refute(held, given + 1, since));
      children.push({ held, failure: failures.get(text) });
      yield;
    }
    return children;
  }

  private *nextItem(bundles: Bundles, given: number, choice: Choice): Task<number> {
    const taken = new Set([...bundles.flat(), this.repeated]);
    const waiting = range(this.endOf(given))
      .filter((item) => !taken.has(item))
      .sort((left, right) => this.importance[right] - this.importance[left]);
    let [best, fewest] = [waiting[0], Number.POSITIVE_INFINITY];
    if (choice === 'most valuable' || waiting.length === 1) return best;
    for (const item of waiting) {
      if (item !== waiting.find((other) => this.itemTypes[other] === this.itemTypes[item])) continue;
      const open = (yield* this.children(bundles, item, given)).filter(({ failure }) => !failure);
      const count = new Set(open.map(({ held }) => this.keyOf(held))).size;
      if (count < fewest) [best, fewest] = [item, count];
      if (fewest === 0) break;
    }
    return best;
  }

  *argue(choice: Choice, most: number): Task<CaseArgument | undefined> {
    const start = this.repeated === undefined ? 0 : this.repeated + 1;
    const open = this.roots(most).map((bundles) => ({ bundles, given: start }));
    const roots = open.length;
    const numbers = new Map<string, number>();
    const cases: Case[] = [];
    for (const { bundles, given } of open) {
      if (open.length > most || given >= this.itemTypes.length) return undefined;
      const item = yield* this.nextItem(bundles, given, choice);
      const outcomes = (yield* this.children(bundles, item, given)).map(({ held, failure }): Outcome => {
        if (failure) return { failure };
        const key = this.keyOf(held);
        const next = numbers.get(key) ?? open.push({ bundles: held, given: given + 1 }) - 1;
        numbers.set(key, next);
        return { next, renamed: open[next].bundles.join('|') !== held.join('|') };
      });
      cases.push({ bundles, item, outcomes });
    }
    return { cases, roots };
  }
}

/** The shorter of two orders of branching. There is none past `most` cases, or if some allocation is fair. */
export function* argueByCases(judge: Judge, most: number): Task<CaseArgument | undefined> {
  const search = new CaseSearch(judge);
  const first = yield* search.argue('most valuable', most);
  if (judge.subject.instance.batches.every((size) => size === 1)) return first;
  return (yield* search.argue('most forced', first ? first.cases.length - 1 : most)) ?? first;
}
