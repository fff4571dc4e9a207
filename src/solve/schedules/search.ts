import { type Holdings, NOBODY } from '../../model/holdings.js';
import type { InstanceOutline, Round } from '../../model/instance.js';
import type { Move, Schedule } from '../../model/schedule.js';
import type { Task } from '../../support/budget.js';
import { range, sum } from '../../support/lists.js';
import type { ChangingAllocation } from './changing-allocation.js';

/**
 * Consecutive rounds, by their indices in window order. Whoever holds the earlier items, a fair schedule adjusts the
 * items of these rounds at least `needs` times between the first and the last of them.
 */
export interface Stretch {
  first: number;
  last: number;
  needs: number;
}

export interface Bounds {
  /** The most adjustments that a schedule may make. */
  allowed: number;
  /** In order. Two share at most one round, so no adjustment serves both. */
  stretches?: readonly Stretch[];
  /** Leaves out the rounds before `first`. Their items, worth `skipped` to each agent, all count in its favour. */
  later?: { first: number; skipped: readonly bigint[] };
}

/** What a schedule has left to spend, and how much of that the stretch at hand still needs. */
interface Allowance {
  left: number;
  due: number;
}

/** Stands at each of its options in turn, or only lets time pass (undefined). It ends as it began. */
type Options<Option> = Generator<Option | undefined, void, void>;

/** Allocations are remembered by their owners as text, which pays only while that is short. */
const MOST_REMEMBERED = { items: 100, allocations: 500_000 };

/** Depth first over the rounds in window order. Each round first adjusts some earlier items, then places its batch. */
export class ScheduleSearch {
  /** The index of the last round that was reached. */
  deepest: number;
  readonly allowed: number;
  private readonly first: number;
  private readonly skipped?: readonly bigint[];
  private readonly stretches: readonly Stretch[];
  private readonly holdings: Holdings;
  private readonly rounds: readonly Round[];
  private readonly agents: readonly number[];
  private readonly stack: Options<Allowance>[];
  /** For each round on the way here, the adjusted items with their former owners. */
  private readonly adjusted: Move[][] = [];
  /** The most adjustments that were left when an allocation was reached. */
  private readonly reached = new Map<string, number>();

  /** Nobody may hold anything in `allocation`. */
  constructor(
    private readonly instance: InstanceOutline,
    private readonly allocation: ChangingAllocation,
    { allowed, stretches = [], later }: Bounds,
  ) {
    this.allowed = allowed;
    this.stretches = stretches;
    this.first = later?.first ?? 0;
    this.skipped = later?.skipped;
    this.deepest = this.first;
    this.holdings = allocation.holdings;
    this.rounds = allocation.rounds;
    this.agents = range(instance.agents.length);
    this.stack = [this.optionsAt(this.first, { left: allowed, due: 0 })];
  }

  /** Goes on for at most so many steps. It is `open` if they did not suffice. */
  *advance(steps: number): Task<Schedule | 'none' | 'open'> {
    const { stack, first } = this;
    for (let step = 0; stack.length > 0; step++) {
      if (step >= steps) return 'open';
      const { done, value } = stack[stack.length - 1].next();
      const depth = first + stack.length;
      if (done) stack.pop();
      else if (value && depth === this.rounds.length) return this.unwind();
      else if (value && this.isNew(depth - 1, value.left)) stack.push(this.optionsAt(depth, value));
      yield;
    }
    return 'none';
  }

  /** Takes back every item, so that another search can use the allocation. */
  clear(): void {
    const [from, to] = this.itemsOf(this.first, this.deepest + 1);
    for (let item = from; item < to; item++) this.holdings.give(item, NOBODY);
  }

  /** The first item of the rounds `first` to `end` − 1, and the one past their last. */
  private itemsOf(first: number, end: number): [number, number] {
    if (end <= first) return [0, 0];
    const [earliest, latest] = [this.rounds[first], this.rounds[end - 1]];
    return this.instance.model === 'future' ? [latest.start, earliest.end] : [earliest.start, latest.end];
  }

  private isNew(depth: number, left: number): boolean {
    const [from, to] = this.itemsOf(this.first, depth + 1);
    if (this.allowed === 0 || to - from > MOST_REMEMBERED.items) return true;
    const key = this.holdings.owners.slice(from, to).join();
    if (left <= (this.reached.get(key) ?? -1)) return false;
    if (this.reached.size === MOST_REMEMBERED.allocations) this.reached.clear();
    this.reached.set(key, left);
    return true;
  }

  private *optionsAt(depth: number, { left, due: dueBefore }: Allowance): Options<Allowance> {
    const round = this.rounds[depth];
    this.deepest = Math.max(this.deepest, depth);
    const stretch = this.stretches.find(({ first, last }) => first < depth && depth <= last);
    const due = !stretch ? 0 : depth === stretch.first + 1 ? stretch.needs : dueBefore;
    const available = left - sum(this.stretches.map(({ first, needs }) => (first >= depth ? needs : 0)));
    const [ownFrom, ownTo] = this.itemsOf(stretch?.first ?? depth, depth);
    const [from, to] = available > due ? this.itemsOf(this.first, depth) : [ownFrom, ownTo];
    const adjusted: Move[] = [];
    this.adjusted[depth] = adjusted;
    for (let count = 0; count <= Math.min(available, to - from); count++) {
      for (const _ of this.adjustments(count, from, to, adjusted)) {
        const paid = adjusted.filter(({ item }) => item >= ownFrom && item < ownTo).length;
        const after = { left: left - count, due: Math.max(0, due - paid) };
        if (count + after.due <= available) {
          for (const placed of this.placements(round))
            yield placed && adjusted.every((move) => this.isNeeded(move, round)) ? after : undefined;
        }
        yield;
      }
    }
  }

  /** Every way to give `count` of the items `from` to `to` − 1 another owner. */
  private *adjustments(count: number, from: number, to: number, adjusted: Move[]): Task<void> {
    if (count === 0) return yield;
    for (let item = from; item <= to - count; item++) {
      const former = this.holdings.owners[item];
      adjusted.push({ item, owner: former });
      for (const owner of this.agents) {
        if (owner === former) continue;
        this.holdings.give(item, owner);
        yield* this.adjustments(count - 1, item + 1, to, adjusted);
      }
      this.holdings.give(item, former);
      adjusted.pop();
    }
  }

  /** An adjustment that this round can do without can wait for the next at no cost, so it is never made now. */
  private isNeeded({ item, owner: former }: Move, round: Round): boolean {
    const owner = this.holdings.owners[item];
    this.holdings.give(item, former);
    const needed = !this.allocation.isFair(round, this.skipped);
    this.holdings.give(item, owner);
    return needed;
  }

  /** Every way to place the batch that leaves the round fair. */
  private *placements(round: Round): Options<boolean> {
    const { start, end } = round;
    const { holdings } = this;
    const unplaced = this.agents.map((agent) =>
      range(end - start).reduce(
        (total, offset) => total + holdings.worth(agent, start + offset),
        this.skipped?.[agent] ?? 0n,
      ),
    );
    const count = (item: number, sign: bigint): void => {
      for (const agent of this.agents) unplaced[agent] += sign * holdings.worth(agent, item);
    };
    const waiting = [this.receivers()];
    count(start, -1n);
    while (waiting.length > 0) {
      const item = start + waiting.length - 1;
      const owner = waiting[waiting.length - 1].pop();
      holdings.give(item, owner ?? NOBODY);
      if (owner === undefined) {
        waiting.pop();
        count(item, 1n);
      } else if (item === end - 1) yield this.allocation.isFair(round, this.skipped);
      else if (!this.allocation.canBeFair(unplaced)) yield false;
      else {
        waiting.push(this.receivers());
        count(item + 1, -1n);
      }
    }
  }

  /** All agents, with the most promising last: for goods the least envied, for chores the least envious. */
  private receivers(): number[] {
    const { agents, holdings } = this;
    const goods = this.instance.kind !== 'chores';
    const room = agents.map((agent) =>
      sum(
        agents.map((other) =>
          Number(goods ? holdings.valuesBelowOwn(other, agent) : !holdings.valuesBelowOwn(agent, other)),
        ),
      ),
    );
    return agents.toSorted((left, right) => room[left] - room[right] || right - left);
  }

  /** Reads the schedule off the way here, from the last round back. */
  private unwind(): Schedule {
    const owners = [...this.holdings.owners];
    const schedule: Move[][] = [];
    for (let depth = this.rounds.length - 1; depth >= this.first; depth--) {
      const { start, end } = this.rounds[depth];
      const items = [
        ...range(end - start).map((offset) => start + offset),
        ...this.adjusted[depth].map(({ item }) => item),
      ];
      schedule.push(items.map((item) => ({ item, owner: owners[item] })));
      for (const { item, owner } of this.adjusted[depth]) owners[item] = owner;
    }
    return schedule.reverse();
  }
}
