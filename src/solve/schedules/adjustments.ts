// How many adjustments an instance needs. A lower and an upper bound are brought together, a share of work at a time.

import { criterionFor } from '../../language/bundle-meanings.js';
import { type Criterion, removalRuleOf } from '../../language/criterion.js';
import { checkSchedule } from '../../language/fairness.js';
import type { AnyInstance } from '../../model/instance.js';
import { countAdjustments, fixedSchedule, type Schedule, scheduleToData } from '../../model/schedule.js';
import type { Budget } from '../../support/budget.js';
import { ensure, Undecided } from '../../support/errors.js';
import { undecidedReason } from '../../support/verdict.js';
import { counted } from '../../support/words.js';
import { findFair } from '../decide.js';
import type { EngineName } from '../engine.js';
import { changingAllocation } from './changing-allocation.js';
import { isHopeless } from './hopeless.js';
import { ScheduleSearch, type Stretch } from './search.js';
import { findStretches, neededBy } from './stretches.js';

/** What is known of the fewest adjustments. */
export interface Adjustments {
  /** No fair schedule has fewer. It is Infinity if none is fair. */
  atLeast: number;
  /** The fair schedule with the fewest that was found, re-checked. */
  schedule?: Schedule;
  /** They need `atLeast` or fewer. The rest of that bound comes from a search of all rounds. */
  stretches: readonly Stretch[];
  /** If no schedule is fair: the index, in window order, of a round that has no fair allocation even on its own. */
  hopelessRound?: number;
}

const FIRST_STEPS = 4_000;
const UNBOUNDED = Number.POSITIVE_INFINITY;

/** Its `schedule` has the fewest adjustments, and is absent if none is fair. `engine` decides whether any are needed. */
export function fewestAdjustments(
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
  engine: EngineName = 'native',
): Promise<Adjustments> {
  return new Narrowing(instance, criterionFor(instance, criterion), UNBOUNDED, engine, budget).run();
}

/** It has a `schedule` exactly if some fair one makes at most so many adjustments. Otherwise `atLeast` is above that. */
export function scheduleWithin(
  instance: AnyInstance,
  criterion: Criterion,
  most: number,
  budget: Budget,
): Promise<Adjustments> {
  return new Narrowing(instance, criterionFor(instance, criterion), most, 'native', budget).run();
}

class Narrowing {
  private readonly known: Adjustments = { atLeast: 0, stretches: [] };
  /** The searches that are under way, by the adjustments that they allow. */
  private readonly searches = new Map<number, ScheduleSearch>();
  private examinedRound = -1;

  constructor(
    private readonly instance: AnyInstance,
    private readonly criterion: Criterion,
    private readonly most: number,
    private readonly engine: EngineName,
    private readonly budget: Budget,
  ) {}

  async run(): Promise<Adjustments> {
    const { instance, criterion, budget, engine, known } = this;
    const owners = await findFair(instance, criterion, budget, { engine });
    if (owners) return { ...known, schedule: fixedSchedule(instance, owners) };
    known.atLeast = 1;
    try {
      for (let steps = FIRST_STEPS; !this.isSettled; steps *= 2) {
        await this.searchWhileItEnds(() => Math.min(this.most, this.atMost - 1), steps);
        await this.searchWhileItEnds(() => known.atLeast, steps);
        if (!this.isSettled) await this.raiseLowerBound(steps);
      }
    } catch (error) {
      const reason = undecidedReason(error);
      throw reason === undefined ? error : this.undecided(reason);
    }
    return known;
  }

  private get atMost(): number {
    return this.known.schedule ? countAdjustments(this.instance, this.known.schedule) : UNBOUNDED;
  }

  private get isSettled(): boolean {
    const { atLeast, schedule } = this.known;
    return atLeast === this.atMost || atLeast > this.most || (schedule !== undefined && this.most !== UNBOUNDED);
  }

  /** A search that ends moves a bound, and so calls for another. */
  private async searchWhileItEnds(allowance: () => number, steps: number): Promise<void> {
    const { instance, criterion, budget, known, searches } = this;
    while (!this.isSettled) {
      const allowed = allowance();
      const bounds = { allowed, stretches: known.stretches };
      const search =
        searches.get(allowed) ?? new ScheduleSearch(instance, changingAllocation(instance, criterion), bounds);
      searches.set(allowed, search);
      if (this.most === UNBOUNDED) budget.report({ message: `a fair schedule needs ${this.boundsInWords()}` });
      const outcome = await budget.run(search.advance(steps));
      if (outcome === 'open') return;
      searches.delete(allowed);
      if (outcome !== 'none') known.schedule = await this.confirmed(outcome, allowed);
      else if (allowed === UNBOUNDED) this.giveUpAt(search.deepest);
      else known.atLeast = allowed + 1;
    }
  }

  private async confirmed(schedule: Schedule, allowed: number): Promise<Schedule> {
    const { failingRounds } = await this.budget.run(checkSchedule(this.instance, schedule, this.criterion, 0));
    const count = countAdjustments(this.instance, schedule);
    ensure(failingRounds.length === 0, 'the schedule is fair');
    ensure(count >= this.known.atLeast && count <= allowed, "the schedule's adjustments are within their bounds");
    return schedule;
  }

  private async raiseLowerBound(steps: number): Promise<void> {
    const { instance, criterion, budget, known, searches } = this;
    const stuckAt = searches.get(this.most)?.deepest ?? this.examinedRound;
    const mayBeHopeless = !known.schedule && stuckAt !== this.examinedRound && !removalRuleOf(criterion, instance.kind);
    if (mayBeHopeless && !instance.bundleValues) {
      this.examinedRound = stuckAt;
      if (await isHopeless(instance, criterion, stuckAt, this.engine, budget)) return this.giveUpAt(stuckAt);
    }
    const stretches = await budget.run(findStretches(instance, criterion, steps));
    if (neededBy(stretches) <= neededBy(known.stretches)) return;
    known.stretches = stretches;
    known.atLeast = Math.max(known.atLeast, neededBy(stretches));
    ensure(known.atLeast <= this.atMost, 'the stretches need no more than a fair schedule makes');
    // They start afresh, to be cut short by these stretches.
    for (const allowed of searches.keys()) if (allowed !== UNBOUNDED) searches.delete(allowed);
  }

  /** With any number of adjustments allowed, a search gets past every round that has a fair allocation. */
  private giveUpAt(hopelessRound: number): void {
    Object.assign(this.known, { atLeast: UNBOUNDED, hopelessRound });
  }

  private boundsInWords(): string {
    const lower = `at least ${counted(this.known.atLeast, 'adjustment')}`;
    return this.known.schedule ? `${lower} and at most ${this.atMost}` : lower;
  }

  private undecided(reason: string): Undecided {
    const { atLeast, schedule } = this.known;
    const upper = schedule && {
      adjustmentsAtMost: String(this.atMost),
      schedule: scheduleToData(this.instance, schedule),
    };
    return new Undecided(`${reason}. No allocation is fair, and a fair schedule needs ${this.boundsInWords()}`, {
      cause: { adjustmentsAtLeast: String(atLeast), ...upper },
    });
  }
}
