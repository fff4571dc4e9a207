// The set of δ at which an instance has no fair allocation.

import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { bundlesOf } from '../../language/item-sets.js';
import { quotientOf } from '../../language/quotient.js';
import { usableStructure } from '../../language/shortcuts.js';
import { windowsOf } from '../../language/window.js';
import type { Owners } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import { ONE, rational } from '../../model/rational.js';
import { reduceAny, restoreOwners } from '../../model/reduction.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { BundleState } from '../bundles/state.js';
import { findFair } from '../decide.js';
import { byEnvy, type Rank } from '../general/receivers.js';
import { depthFirst } from '../general/search.js';
import { GeneralState } from '../general/state.js';
import { coefficientBits } from './coefficient-bits.js';
import { type DeltaSet, EVERY_DELTA, fractionIn, intersection, NO_DELTA, without } from './delta-set.js';
import { DeltaEvaluator } from './evaluator.js';

/** An allocation that is fair at these δ, and perhaps at others. */
export interface Covered {
  owners: Owners;
  deltas: DeltaSet;
}

/** One requirement at one round. Its window is the last `items` items, and no others need an owner. */
interface WindowCheck {
  items: number;
  narrow(owners: Owners, among: DeltaSet): DeltaSet;
}

/** All items of a batch have the same discount, so no notion can see it there. */
const seesDelta = ({ scope }: Requirement): boolean => scope !== 'each-batch';

/** The smallest windows come first. */
function windowChecks(instance: AnyInstance, criterion: Criterion): WindowCheck[] {
  const checks = criterion.requirements.filter(seesDelta).flatMap((requirement) => {
    const { formula } = definitionOf(requirement, instance.kind);
    const bits = coefficientBits(formula, requirement.factor, instance);
    const holds = new DeltaEvaluator(bits).where(formula, true);
    const alpha = quotientOf(requirement.factor);
    // A better way to give the last items is a better way to give them all.
    const scope = usableStructure(criterion, requirement, instance.kind).pareto ? 'every-round' : requirement.scope;
    return Array.from(windowsOf({ ...instance, delta: rational(1n << BigInt(bits)) }, scope), ({ window }) => ({
      items: window.items.length,
      narrow: (owners: Owners, among: DeltaSet): DeltaSet =>
        holds({ window, bundles: bundlesOf(window.items, window.agents.length, owners), alpha, slots: [] }, among),
    }));
  });
  return checks.sort((left, right) => left.items - right.items);
}

function passing(checks: readonly WindowCheck[], owners: Owners, among: DeltaSet): DeltaSet {
  return checks.reduce((left, { narrow }) => (left.length > 0 ? narrow(owners, left) : left), among);
}

/** Goes through all allocations, each partial one with the δ of the interval at which it is fair so far. */
function* coverInterval(
  instance: AnyInstance,
  criterion: Criterion,
  checks: readonly WindowCheck[],
  interval: DeltaSet,
): Task<Covered[]> {
  const problem = reduceAny({ ...instance, delta: fractionIn(interval) ?? ONE });
  // The state does not know the other requirements, so it cannot tell which states or weighted agents are alike.
  const ofBatches: Criterion = {
    ...criterion,
    requirements: criterion.requirements.filter((each) => !seesDelta(each)),
    withoutShortcut: [
      ...(criterion.withoutShortcut ?? []),
      'equal-states',
      ...(instance.weights ? (['agent-symmetry'] as const) : []),
    ],
  };
  const state = problem.worth ? new BundleState(problem, ofBatches) : new GeneralState(problem, ofBatches);
  const rank: Rank = problem.worth ? () => instance.agents.map(() => 0) : byEnvy(problem);
  const dueAfter = problem.items.map((_, position) => checks.filter(({ items }) => items === position + 1));
  const covered: Covered[] = [];
  const fairSoFar = [interval];
  let open = interval;
  yield* depthFirst(state, rank, (given) => {
    const owners = restoreOwners(problem, state.owners);
    fairSoFar[given] = passing(dueAfter[given - 1], owners, fairSoFar[given - 1]);
    if (dueAfter[given - 1].length === 0 && given < owners.length) return true;
    // What is still open may be in many pieces, so the formulas are not asked about each.
    const deltas = fairSoFar[given].length > 0 ? intersection(fairSoFar[given], open) : NO_DELTA;
    if (deltas.length === 0 || given < owners.length) return deltas.length > 0;
    covered.push({ owners, deltas });
    open = without(open, deltas);
    return open.length === 0;
  });
  return covered;
}

/**
 * The ordinary engine is asked at one δ of an open interval, and its allocation settles every δ at which it is fair.
 * Where it finds none, or the interval holds no fraction, the whole interval is searched.
 */
export async function failingSet(
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
): Promise<{ failing: DeltaSet; covered: Covered[] }> {
  const checks = windowChecks(instance, criterion);
  const covered: Covered[] = [];
  let failing = EVERY_DELTA;
  for (let open = EVERY_DELTA; open.length > 0; ) {
    const interval = open.slice(0, 2);
    const delta = fractionIn(interval);
    budget.report({ message: `every δ up to ${interval[0].root.bounds(20)[0].valueOf().toFixed(4)} is settled` });
    const owners = delta && (await findFair({ ...instance, delta }, criterion, budget));
    let found: Covered[] = [];
    if (owners) {
      found = [{ owners, deltas: await budget.run(inOneStep(() => passing(checks, owners, open))) }];
      ensure(intersection(found[0].deltas, interval).length > 0, "the engine's allocation is fair near its δ");
    } else {
      const dependsOnDelta = instance.batches.length > 1 && checks.length > 0;
      if (dependsOnDelta) found = await budget.run(coverInterval(instance, criterion, checks, interval));
      open = without(open, interval);
    }
    for (const { deltas } of found) [open, failing] = [without(open, deltas), without(failing, deltas)];
    covered.push(...found);
  }
  return { failing, covered };
}

/** As a task, the work can be stopped from within. */
function* inOneStep<T>(work: () => T): Task<T> {
  yield;
  return work();
}
