import { type Criterion, type Requirement, removalRuleOf } from '../language/criterion.js';
import { checkSchedule } from '../language/fairness.js';
import { type Holdings, NOBODY } from '../model/holdings.js';
import { type Instance, type Round, windowRounds } from '../model/instance.js';
import { reduce } from '../model/reduction.js';
import {
  countAdjustments,
  fixedSchedule,
  type Move,
  type Schedule,
  type ScheduleData,
  scheduleToData,
} from '../model/schedule.js';
import type { Budget, Task } from '../support/budget.js';
import { ensure, Undecided } from '../support/errors.js';
import { range, sum } from '../support/lists.js';
import { undecidedReason } from '../support/verdict.js';
import { counted } from '../support/words.js';
import { type ChangingAllocation, changingAllocation } from './changing-allocation.js';
import { findFair } from './decide.js';
import { type EngineName, loadEngine } from './engine.js';

export interface FewestAdjustments {
  schedule: Schedule;
  /** The keys for `--json`. */
  data: { adjustments: string; schedule: ScheduleData };
}

/**
 * A schedule that is fair at every round with the fewest adjustments, re-checked: none if a fair allocation exists,
 * which `engine` decides. Undefined if some round has no fair allocation even on its own.
 */
export async function minAdjustments(
  instance: Instance,
  criterion: Criterion,
  budget: Budget,
  engine: EngineName = 'native',
): Promise<FewestAdjustments | undefined> {
  const owners = await findFair(instance, criterion, budget, { engine });
  const { schedule, allowed } = owners
    ? { schedule: fixedSchedule(instance, owners), allowed: 0 }
    : await withMoreAndMore(instance, criterion, budget, engine);
  if (!schedule) return undefined;
  const { failingRounds } = await budget.run(checkSchedule(instance, schedule, criterion, 0));
  ensure(failingRounds.length === 0, 'the schedule is fair');
  ensure(countAdjustments(instance, schedule) === allowed, 'the schedule has as many adjustments as were allowed');
  return { schedule, data: { adjustments: String(allowed), schedule: scheduleToData(instance, schedule) } };
}

/** Allows one adjustment, then two, and so on. If time runs out, the error says how many are known to be needed. */
async function withMoreAndMore(
  instance: Instance,
  criterion: Criterion,
  budget: Budget,
  engine: EngineName,
): Promise<{ schedule?: Schedule; allowed: number }> {
  let needed = 1;
  try {
    for (let examined = -1; ; ) {
      const allowed = needed;
      budget.report({ message: `looking for a schedule with ${counted(allowed, 'adjustment')}` });
      const search = new ScheduleSearch(instance, criterion);
      const schedule = await budget.run(search.within(allowed));
      if (schedule || !search.heldBack) return { schedule, allowed };
      needed++;
      if (search.deepest === examined || removalRuleOf(criterion, instance.kind)) continue;
      examined = search.deepest;
      if (await isHopeless(instance, criterion, examined, engine, budget)) return { allowed };
    }
  } catch (error) {
    const reason = undecidedReason(error);
    if (reason === undefined) throw error;
    throw new Undecided(
      `${reason}. No allocation is fair, and a fair schedule needs at least ${counted(needed, 'adjustment')}`,
      {
        cause: { adjustmentsAtLeast: String(needed) },
      },
    );
  }
}

/** What a certificate leaves out of this answer, if anything. */
export function uncertifiedPart(fewest: FewestAdjustments | undefined): string | undefined {
  const adjustments = fewest?.data.adjustments;
  if (adjustments === '0') return undefined;
  const covered = 'The certificate covers only that no allocation is fair without adjustments.';
  if (adjustments === undefined) return `${covered} That no schedule is fair rests on the search alone.`;
  const fewer = adjustments === '1' ? '' : `, nor that none has fewer than ${adjustments}`;
  return `${covered} It does not cover the schedule${fewer}.`;
}

/**
 * True only if the round with this index in window order has no fair allocation, whatever came before. Many notions
 * have such rounds, and trying ever more adjustments would take long to show it.
 */
async function isHopeless(
  instance: Instance,
  criterion: Criterion,
  index: number,
  engine: EngineName,
  budget: Budget,
): Promise<boolean> {
  const whole = reduce(instance);
  const end = whole.ends[index];
  const problem = {
    ...whole,
    values: whole.values.map((row) => row.slice(0, end)),
    ends: whole.ends.slice(0, index + 1),
    rounds: whole.rounds.slice(0, index + 1),
  };
  // Batches are asked together, which is sound, since an earlier one that is never fair leaves no schedule either.
  const batches = criterion.requirements.filter(({ scope }) => scope === 'each-batch');
  const windows = criterion.requirements
    .filter(({ scope }) => scope === 'every-round' || (scope === 'overall' && index === whole.ends.length - 1))
    .map((requirement): Requirement => ({ ...requirement, scope: 'overall' }));
  const solver = await loadEngine(engine);
  for (const requirements of [batches, windows].filter((list) => list.length > 0)) {
    if (!(await solver.find(problem, { ...criterion, requirements }, 'any', budget))) return true;
  }
  return false;
}

/** Stands at each of its options in turn (true), or only lets time pass (false). It ends as it began. */
type Options = Generator<boolean, void, void>;

/** Depth first over the rounds in window order. Each round first adjusts some earlier items, then places its batch. */
class ScheduleSearch {
  /** Whether the limit on adjustments cut anything off, so that a higher one might do better. */
  heldBack = false;
  /** The index of the last round that was reached. */
  deepest = 0;
  private readonly allocation: ChangingAllocation;
  private readonly holdings: Holdings;
  private readonly rounds: readonly Round[];
  private readonly agents: readonly number[];
  /** For each round on the way here, the adjusted items with their former owners. */
  private readonly adjusted: Move[][] = [];

  constructor(
    private readonly instance: Instance,
    criterion: Criterion,
  ) {
    this.allocation = changingAllocation(instance, criterion);
    this.holdings = this.allocation.holdings;
    this.rounds = windowRounds(instance);
    this.agents = range(instance.agents.length);
  }

  *within(allowed: number): Task<Schedule | undefined> {
    const stack = [this.optionsAt(0, allowed)];
    const spent = [0];
    while (stack.length > 0) {
      const { done, value } = stack[stack.length - 1].next();
      if (done) stack.pop();
      else if (value && stack.length === this.rounds.length) return this.unwind();
      else if (value) {
        const depth = stack.length;
        spent[depth] = spent[depth - 1] + this.adjusted[depth - 1].length;
        stack.push(this.optionsAt(depth, allowed - spent[depth]));
      }
      yield;
    }
    return undefined;
  }

  private *optionsAt(depth: number, allowed: number): Options {
    const round = this.rounds[depth];
    this.deepest = Math.max(this.deepest, depth);
    const [from, to] = this.instance.model === 'future' ? [round.end, this.instance.items.length] : [0, round.start];
    const adjusted: Move[] = [];
    this.adjusted[depth] = adjusted;
    this.heldBack ||= allowed < to - from;
    for (let count = 0; count <= Math.min(allowed, to - from); count++) {
      for (const _ of this.adjustments(count, from, to, adjusted)) {
        for (const placed of this.placements(round))
          yield placed && adjusted.every((move) => this.isNeeded(move, round));
        yield false;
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
    const needed = !this.allocation.isFair(round);
    this.holdings.give(item, owner);
    return needed;
  }

  /** Every way to place the batch that leaves the round fair. */
  private *placements(round: Round): Options {
    const { start, end } = round;
    const { holdings } = this;
    const unplaced = this.agents.map((agent) =>
      range(end - start).reduce((total, offset) => total + holdings.worth(agent, start + offset), 0n),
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
      } else if (item === end - 1) yield this.allocation.isFair(round);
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
    for (let depth = this.rounds.length - 1; depth >= 0; depth--) {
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
