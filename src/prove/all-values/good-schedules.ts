// What GoodAllocations does, for a claim that allows adjustments: it answers proposed values with a fair schedule.

import { type Condition, FALSE } from '../../language/conditions.js';
import { type AnyInstance, windowRounds } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import { ownersAt, type Schedule } from '../../model/schedule.js';
import { scheduleWithin } from '../../solve/schedules/adjustments.js';
import type { Budget, Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { type GoodAllocation, GoodAllocations, MOST_STEPS, STEPS_PER_PAUSE, Turns } from './good-allocations.js';

/** From the calendar round on, in window order, the agent holds the item. */
interface Adjustment {
  round: number;
  item: number;
  agent: number;
}

/** Who first gets each item, and the changes, in window order. */
interface Adjusted {
  owners: readonly number[];
  adjustments: readonly Adjustment[];
}

/** One search. `held` has the owners at the round at hand. */
interface Walk {
  turns: Turns;
  owners: number[];
  held: number[];
  adjustments: Adjustment[];
  best?: Adjusted;
  bestMargin: number;
  stopAt: number;
  /** No adjustment is made before this position. */
  adjustsFrom: number;
}

/** The search takes so many steps after its first find. */
const FURTHER_STEPS = 1000;

export class GoodSchedules extends GoodAllocations {
  private readonly most = this.plan.posed.claim.adjustments ?? 0;
  /** By position: its item's calendar round, and the position at which that starts. */
  private readonly rounds = windowRounds(this.open.shape).flatMap(({ number, start, end }) =>
    range(end - start).map(() => ({ number, first: this.failures.items.indexOf(start) })),
  );

  override async at(point: readonly Rational[], budget: Budget): Promise<GoodAllocation | undefined> {
    const { open, failures, margins } = this;
    margins.moveTo(point);
    const walk: Walk = {
      turns: new Turns(open, point, failures.items),
      owners: failures.items.map(() => 0),
      held: failures.items.map(() => 0),
      adjustments: [],
      bestMargin: 0,
      adjustsFrom: this.rounds.length,
      stopAt: this.steps + MOST_STEPS,
    };
    // Schedules that adjust late share most of their inequalities, which makes the proof several times shorter.
    for (; !walk.best && walk.adjustsFrom > 0; walk.adjustsFrom--) await budget.run(this.place(walk, 0, 1));
    if (walk.best) return this.withFailure(walk.best, true);
    const instance = open.instanceAt(point);
    const { schedule } = await scheduleWithin(instance, this.plan.posed.criterion, this.most, budget);
    const found = schedule && this.asAdjusted(instance, schedule);
    return found && this.passesApart(found.owners) ? this.withFailure(found, false) : undefined;
  }

  /** The items that are kept apart stay where they are once all of them count, which saves any earlier adjustment. */
  private asAdjusted(instance: AnyInstance, schedule: Schedule): Adjusted {
    const firstFree = this.rounds[(this.plan.apart?.length ?? 1) - 1].number;
    const owners = [...ownersAt(instance, schedule, firstFree)];
    const rounds = windowRounds(instance);
    const adjustments: Adjustment[] = [];
    for (let index = rounds.findIndex(({ number }) => number === firstFree) + 1; index < rounds.length; index++) {
      const { number, start, end } = rounds[index];
      for (const { item, owner } of schedule[index]) {
        if (item >= start && item < end) owners[item] = owner;
        else adjustments.push({ round: number, item, agent: owner });
      }
    }
    return { owners, adjustments };
  }

  private withFailure({ owners, adjustments }: Adjusted, weakened: boolean): GoodAllocation {
    const { failures } = this;
    const held = [...owners];
    const ways = failures.tests.flatMap((tests, position) => {
      for (const { round, item, agent } of adjustments) if (round === this.rounds[position].number) held[item] = agent;
      this.giveAgain(held, 0, position);
      return tests.map((test) =>
        weakened ? this.weakenedAt(position, failures.at(position, test)) : failures.at(position, test),
      );
    });
    const avoided = this.avoided(ways.filter((way) => way !== FALSE));
    const moves = adjustments.map(({ round, item, agent }) => [round, item + 1, agent + 1]);
    return { owners, unenvious: [], failures: avoided, ...(moves.length > 0 && { moves }) };
  }

  private weakenedAt(position: number, failure: Condition): Condition {
    return position === this.rounds.length - 1 ? (this.withoutLast?.weaken(failure) ?? failure) : failure;
  }

  private giveAgain(held: readonly number[], from: number, last: number): void {
    for (let position = from; position <= last; position++)
      this.failures.give(position, held[this.failures.items[position]]);
  }

  /** The least margin by which the position's tests are passed, or any that is no better than the best schedule's. */
  private marginAt(walk: Walk, position: number, least: number): number {
    const { failures, margins } = this;
    let margin = least;
    this.steps++;
    for (const test of failures.tests[position]) {
      margin = Math.min(margin, -margins.of(this.weakenedAt(position, failures.at(position, test))));
      if (margin <= walk.bestMargin) break;
    }
    return margin;
  }

  /** Depth first, by branch and bound on the least margin. Adjustments come last, and only where a round needs them. */
  private *place(walk: Walk, position: number, least: number): Task<void> {
    const { failures, plan } = this;
    const { turns, owners, held } = walk;
    if (position === plan.apart?.length && !this.passesApart(owners)) return;
    if (position === this.rounds.length) {
      if (!walk.best) walk.stopAt = this.steps + FURTHER_STEPS;
      Object.assign(walk, { best: { owners: [...owners], adjustments: [...walk.adjustments] }, bestMargin: least });
      return;
    }
    const item = failures.items[position];
    const give = (receiver: number): void => {
      owners[item] = held[item] = receiver;
      failures.give(position, receiver);
    };
    const failing: number[] = [];
    turns.start(position, held);
    for (
      let receiver = turns.next(position);
      receiver !== undefined && this.goesOn(walk, least);
      receiver = turns.next(position)
    ) {
      give(receiver);
      const margin = this.marginAt(walk, position, least);
      if (this.steps % STEPS_PER_PAUSE === 0) yield;
      if (margin > walk.bestMargin) yield* this.place(walk, position + 1, margin);
      if (margin <= walk.bestMargin) failing.push(receiver);
    }
    if (position < Math.max(walk.adjustsFrom, plan.apart?.length ?? 0)) return;
    for (const receiver of failing) {
      give(receiver);
      yield* this.adjust(walk, position, 0, least);
    }
  }

  /** Gives one item of an earlier round, at `from` or later, to another agent, and then more if that is not enough. */
  private *adjust(walk: Walk, position: number, from: number, least: number): Task<void> {
    const { held, adjustments } = walk;
    const { number: round, first } = this.rounds[position];
    if (adjustments.length === this.most) return;
    for (let earlier = from; earlier < first && this.goesOn(walk, least); earlier++) {
      const item = this.failures.items[earlier];
      const former = held[item];
      for (let agent = 0; agent < this.open.shape.agents; agent++) {
        if (agent === former) continue;
        held[item] = agent;
        adjustments.push({ round, item, agent });
        this.giveAgain(held, earlier, position);
        const margin = this.marginAt(walk, position, least);
        if (this.steps % STEPS_PER_PAUSE === 0) yield;
        yield* margin > walk.bestMargin
          ? this.place(walk, position + 1, margin)
          : this.adjust(walk, position, earlier + 1, least);
        adjustments.pop();
      }
      held[item] = former;
      this.giveAgain(held, earlier, position);
    }
  }

  private goesOn({ bestMargin, stopAt }: Walk, least: number): boolean {
    return least > bestMargin && this.steps < stopAt;
  }
}
