// Answers values that a solver proposes with an allocation that is good on them. The further it is from failing,
// the more values its failure rules out, so the search goes on a little after the first that it finds.

import { type Condition, not, TRUE } from '../../language/conditions.js';
import { holdersOf } from '../../language/outcomes.js';
import { allows } from '../../language/shortcuts.js';
import type { Owners } from '../../model/allocation.js';
import type { Rational } from '../../model/rational.js';
import { domainOf } from '../../question/domain.js';
import type { OpenShape } from '../../question/open-shape.js';
import { Margins } from '../../smt/margins.js';
import { findFair } from '../../solve/decide.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { countedFromOne } from './cases.js';
import { type Pair, pairsThatEnsure } from './endings.js';
import { Failures, tuplesOf } from './failures.js';
import { Apart } from './groups.js';
import { WithoutLastItem } from './last-item.js';
import { blocksIn, type Plan } from './plans.js';

export interface GoodAllocation {
  owners: Owners;
  /** For a schedule: its adjustments, as a certificate has them. */
  moves?: number[][];
  /** Pairs in which the first does not envy the second. Wherever that is so, the allocation has the claim's ending. */
  unenvious: Pair[];
  /** One of them holds wherever the allocation is not good, but none at the values that were proposed. */
  failures: Condition[];
}

/** The search gives so many items in all, and so many after its first find. */
export const MOST_STEPS = 20_000;
const FURTHER_STEPS = 200;
const MOST_LISTED = 20_000;
export const STEPS_PER_PAUSE = 256;

export class GoodAllocations {
  readonly failures: Failures;
  /** How many items the searches have given. */
  steps = 0;
  protected readonly margins: Margins;
  private readonly apart: Apart;
  protected readonly withoutLast?: WithoutLastItem;
  private knownDomain?: Condition;
  private knownList?: Map<Condition, Owners>;

  constructor(
    protected readonly plan: Plan,
    readonly open: OpenShape,
  ) {
    const { posed, unknowns } = plan;
    this.failures = new Failures(open, posed.criterion, plan.shares);
    this.margins = new Margins(open.conditions, blocksIn(plan));
    this.apart = new Apart(posed);
    const mayDropLast = unknowns === 'general-position' && posed.claim.name === 'fair-exists';
    if (!mayDropLast || !allows(posed.criterion, posed.shape.kind, 'last-item')) return;
    const withoutLast = new WithoutLastItem(this.failures);
    if (withoutLast.losesNothing()) this.withoutLast = withoutLast;
  }

  /** When the values are among those of the plan's question. */
  get domain(): Condition {
    this.knownDomain ??= domainOf(this.open, this.plan.posed.restrictions);
    return this.knownDomain;
  }

  /** An allocation, counted from 1, for each condition on which one is bad. None is listed if they are many, or have endings. */
  *listed(): Task<ReadonlyMap<Condition, Owners>> {
    if (this.knownList) return this.knownList;
    const { claim, shape, criterion } = this.plan.posed;
    const holders = holdersOf(criterion, shape.agents);
    const isFew = claim.ending === 'any' && holders ** this.open.items <= MOST_LISTED;
    const listed = new Map<Condition, Owners>();
    for (const owners of isFew ? tuplesOf(range(holders), this.open.items) : []) {
      listed.set(this.failures.of(owners), countedFromOne(owners));
      yield;
    }
    listed.delete(TRUE);
    this.knownList = listed;
    return listed;
  }

  /** Undefined if there is none that the plan may use. */
  async at(point: readonly Rational[], budget: Budget): Promise<GoodAllocation | undefined> {
    const { open, withoutLast } = this;
    const { criterion, claim } = this.plan.posed;
    this.margins.moveTo(point);
    const weaken = (failure: Condition): Condition => withoutLast?.weaken(failure) ?? failure;
    const found = await budget.run(this.search(point, weaken));
    if (found) return this.described(found, weaken);
    // The engine for one instance has the last word, and is quicker where fair allocations are rare.
    const owners = await findFair(open.instanceAt(point), criterion, budget, { ending: claim.ending });
    return owners && this.passesApart(owners) ? this.described(owners, (failure) => failure) : undefined;
  }

  private described(owners: Owners, weaken: (failure: Condition) => Condition): GoodAllocation {
    const { open } = this;
    const unenvious = this.ensuringPairs(owners);
    ensure(unenvious, 'the allocation has the ending');
    const envy = unenvious.map(([agent, other]) => not(open.doesNotEnvy(owners, agent, other)));
    return { owners, unenvious, failures: this.avoided([...this.failures.waysOf(owners).map(weaken), ...envy]) };
  }

  protected avoided(failures: Condition[]): Condition[] {
    const isAvoided = (failure: Condition): boolean => this.margins.of(failure) < 0;
    ensure(failures.every(isAvoided), 'the expansion of a formula agrees with its evaluation');
    return failures;
  }

  private ensuringPairs(owners: Owners): Pair[] | undefined {
    const { open, margins, plan } = this;
    return pairsThatEnsure(plan.posed, ([agent, other]) => margins.of(open.doesNotEnvy(owners, agent, other)) > 0);
  }

  protected passesApart(owners: Owners): boolean {
    const group = this.plan.apart;
    return (
      !group ||
      this.apart.passes(
        group,
        group.map((item) => owners[item]),
      )
    );
  }

  /** Depth first, by branch and bound on the least margin by which a test is passed. */
  private *search(point: readonly Rational[], weaken: (failure: Condition) => Condition): Task<Owners | undefined> {
    const { failures, margins } = this;
    const { items, tests } = failures;
    const last = items.length - 1;
    const turns = new Turns(this.open, point, items, this.plan.posed.criterion.partial);
    const owners = items.map(() => 0);
    const least = [1];
    let best: Owners | undefined;
    let bestMargin = 0;
    let stopAt = this.steps + MOST_STEPS;
    turns.start(0, owners);
    for (let position = 0; position >= 0 && this.steps < stopAt; ) {
      const receiver = least[position] > bestMargin ? turns.next(position) : undefined;
      if (receiver === undefined) {
        position--;
        continue;
      }
      if (++this.steps % STEPS_PER_PAUSE === 0) yield;
      owners[items[position]] = receiver;
      failures.give(position, receiver);
      let margin = least[position];
      for (const test of tests[position]) {
        const failure = failures.at(position, test);
        margin = Math.min(margin, -margins.of(position === last ? weaken(failure) : failure));
        if (margin <= bestMargin) break;
      }
      if (margin <= bestMargin || (position + 1 === this.plan.apart?.length && !this.passesApart(owners))) continue;
      if (position < last) {
        least[++position] = margin;
        turns.start(position, owners);
      } else if (this.ensuringPairs(owners)) {
        if (!best) stopAt = this.steps + FURTHER_STEPS;
        [best, bestMargin] = [[...owners], margin];
      }
    }
    return best;
  }
}

/** The order in which agents are offered an item: first those who have least so far, and gain most from it. */
export class Turns {
  /** By agent and item, as shares of the agent's total. For chores they are below 0. */
  private readonly shares: number[][];
  private readonly waiting: number[][] = [];

  constructor(
    open: OpenShape,
    point: readonly Rational[],
    private readonly items: readonly number[],
    private readonly partial = false,
  ) {
    const sign = open.shape.kind === 'chores' ? -1 : 1;
    this.shares = range(open.shape.agents).map((agent) => {
      const row = range(open.items).map((item) => point[open.unknownOf(agent, item)].valueOf());
      const total = row.reduce((sum, value) => sum + Math.abs(value), 0);
      return row.map((value) => (sign * value) / total || 0);
    });
  }

  start(position: number, owners: Owners): void {
    const { shares, items } = this;
    const needs = shares.map((row, agent) => {
      let held = 0;
      for (let earlier = 0; earlier < position; earlier++)
        if (owners[items[earlier]] === agent) held += row[items[earlier]];
      return row[items[position]] - Math.abs(held);
    });
    this.waiting[position] = range(shares.length).sort((left, right) => needs[left] - needs[right]);
    // Leaving the item unallocated is tried last.
    if (this.partial) this.waiting[position].unshift(shares.length);
  }

  next(position: number): number | undefined {
    return this.waiting[position].pop();
  }
}
