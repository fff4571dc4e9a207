// One case of a claim about all values: a solver proposes values on which the claim might fail, and each allocation
// that is good on them is supposed bad in turn, until no values are left or no such allocation is.

import { not } from '../../language/conditions.js';
import type { AnyInstance } from '../../model/instance.js';
import { domainOf, withoutMaxValue } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Refutation, Techniques } from '../../smt/linear-solver.js';
import { NativeValueSolver, RunsLong, type ValueSolver } from '../../smt/value-solver.js';
import { Z3ValueSolver } from '../../smt/z3-value-solver.js';
import type { Budget, Task } from '../../support/budget.js';
import { range, sum } from '../../support/lists.js';
import { withZ3 } from '../../z3/session.js';
import { type Case, countedFromOne, FEWEST_PARTS, partsOf, preferencesOn, type Ranked } from './cases.js';
import { holdsOnShorterHorizons } from './endings.js';
import { GoodAllocations } from './good-allocations.js';
import { GoodSchedules } from './good-schedules.js';
import { blocksIn, isOrdinal, type Plan, rankedIn, techniquesFor } from './plans.js';

/** Values of the plan's question that the case allows, and on which no allocation that the plan may use is good. */
export interface Unrefuted {
  instance: AnyInstance;
}

/** What giving one item and testing it costs, in the solver's measure of work. */
const WORK_OF_A_STEP = 5;
const WORK_OF_AN_ALLOCATION = 1000;

/** What the cases of one plan share in a thread. It only saves time: no result depends on what came before. */
export function allocationsFor(plan: Plan): GoodAllocations {
  const { shape, restrictions } = plan.posed;
  const open = new OpenShape(shape, restrictions.identicalBatches, {
    bundles: plan.family,
    positiveValues: plan.unknowns === 'general-position',
    furtherItems: sum(plan.shares.map(({ scope }) => (scope === 'overall' ? 1 : shape.batches.length))),
  });
  return new (plan.posed.claim.adjustments ? GoodSchedules : GoodAllocations)(plan, open);
}

function supposeCase(plan: Plan, { owners, path = [] }: Case, allocations: GoodAllocations, solver: ValueSolver): void {
  const { open, failures } = allocations;
  const { given } = plan.posed.claim;
  const prefer = (agent: number, high: number, low: number): void =>
    solver.suppose(not(open.conditions.positive(open.formOf([1n, agent, low], [-1n, agent, high]))), { by: 'order' });
  if (owners) {
    const holders = owners.map((owner) => owner - 1);
    solver.suppose(given ? open.meets(given, () => holders) : not(failures.of(holders)), { by: 'premise' });
    if (given) solver.suppose(failures.of(holders), { by: 'failure' });
    return;
  }
  for (const agent of range(plan.ordered ? plan.posed.shape.agents : 1))
    for (const group of plan.groups)
      for (const [place, low] of group.slice(1).entries()) prefer(agent, group[place], low);
  for (const { agent, high, low } of preferencesOn(rankedIn(plan), path)) prefer(agent - 1, high - 1, low - 1);
  if (plan.tight) solver.suppose(holdsOnShorterHorizons(plan.posed, open), { by: 'tight' });
}

/** False once the case is refuted, and true once one more allocation is supposed bad. */
async function exchange(
  { posed }: Plan,
  allocations: GoodAllocations,
  solver: ValueSolver,
  budget: Budget,
): Promise<Unrefuted | boolean> {
  const point = await solver.solve();
  if (!point) return false;
  const good = !posed.claim.given && (await allocations.at(point, budget));
  if (!good) return { instance: allocations.open.instanceAt(point) };
  const pairs = good.unenvious.length > 0 && { calm: good.unenvious.map(countedFromOne) };
  solver.supposeOneOf(good.failures, {
    by: 'allocation',
    owners: countedFromOne(good.owners),
    ...pairs,
    ...(good.moves && { moves: good.moves }),
  });
  return true;
}

/** Undefined if Z3 refutes the case. */
export function searchByZ3(
  plan: Plan,
  given: Case,
  allocations: GoodAllocations,
  budget: Budget,
): Promise<Unrefuted | undefined> {
  const { restrictions } = plan.posed;
  const { open } = allocations;
  return withZ3(budget, async (z3) => {
    // Z3 has whole numbers, so it needs no list of them.
    const solver = new Z3ValueSolver(open.conditions, z3, restrictions.values ? undefined : restrictions.maxValue);
    solver.suppose(domainOf(open, withoutMaxValue(restrictions)));
    supposeCase(plan, given, allocations, solver);
    for (;;) {
      const outcome = await exchange(plan, allocations, solver, budget);
      if (outcome !== true) return outcome || undefined;
    }
  });
}

/** The search by our own solver, which can be paused and taken up again. */
export class CaseSearch {
  readonly techniques: Techniques;
  private readonly solver: NativeValueSolver;
  private workOfAllocations = 0;
  private hasStarted = false;

  constructor(
    private readonly plan: Plan,
    private readonly given: Case,
    private readonly allocations: GoodAllocations,
    private readonly budget: Budget,
  ) {
    const { open } = allocations;
    this.techniques = techniquesFor(plan);
    this.solver = new NativeValueSolver(open.conditions, blocksIn(plan), budget, undefined, this.techniques);
    for (const branch of given.path ?? []) if ('form' in branch) this.solver.take(branch);
    supposeCase(plan, given, allocations, this.solver);
    this.solver.suppose(allocations.domain, { by: 'domain' });
  }

  /** The same on every machine, and roughly in proportion to the time. */
  get work(): number {
    return this.solver.work + this.workOfAllocations;
  }

  /** Undefined if the work reaches this amount first. */
  async runUntil(work: number): Promise<Unrefuted | Refutation | undefined> {
    const { plan, allocations, solver, budget } = this;
    if (!this.hasStarted && isOrdinal(plan)) await budget.run(this.supposeListed());
    this.hasStarted = true;
    try {
      for (;;) {
        const { steps } = allocations;
        solver.mostWork = work - this.workOfAllocations;
        const outcome = await exchange(plan, allocations, solver, budget);
        if (outcome !== true) return outcome || solver.refutation();
        this.workOfAllocations += WORK_OF_AN_ALLOCATION + WORK_OF_A_STEP * (allocations.steps - steps);
      }
    } catch (error) {
      if (error instanceof RunsLong) return undefined;
      throw error;
    }
  }

  /** An order of bundles says little of which allocation to try next, so where they are few, all are supposed bad at once. */
  private *supposeListed(): Task<void> {
    for (const [failure, owners] of yield* this.allocations.listed()) {
      this.solver.suppose(failure, { by: 'allocation', owners });
      yield;
    }
  }

  /** With bundle values, the ranking of single items says too little to be worth a split. */
  private get rankedForSplits(): Ranked {
    return { ...rankedIn(this.plan), ...(this.plan.posed.shape.valuations && { items: [] }) };
  }

  /** A split by rankings adds less work in all than one by signs. */
  get canSplitByRankings(): boolean {
    return partsOf(this.rankedForSplits, this.given.path ?? [], []).length >= FEWEST_PARTS;
  }

  /** Cases that leave out nothing of this one. There is just one if nothing is left to split on. */
  parts(): Case[] {
    const forms = this.solver.mostActive(Math.log2(FEWEST_PARTS));
    return partsOf(this.rankedForSplits, this.given.path ?? [], forms).map((path) => ({ ...this.given, path }));
  }
}
