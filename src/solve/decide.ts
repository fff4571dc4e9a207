import { criterionFor } from '../language/bundle-meanings.js';
import { type Criterion, checkDataGiven } from '../language/criterion.js';
import { asksForLottery } from '../language/expected.js';
import { isFair } from '../language/fairness.js';
import { outcomesOf } from '../language/outcomes.js';
import type { Owners } from '../model/allocation.js';
import { blocksNextItem, finalEnvyGraph, findCycle } from '../model/envy-graph.js';
import type { AnyInstance } from '../model/instance.js';
import { type AnyReduction, reduceAny, restoreOwners } from '../model/reduction.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { type Assignment, type Ending, type EngineName, loadEngine } from './engine.js';

/** Carries an engine's answer back to the instance, and re-checks it by the plain definition. */
export async function confirmed(
  instance: AnyInstance,
  reduction: AnyReduction,
  assignment: Assignment,
  criterion: Criterion,
  budget: Budget,
): Promise<Owners> {
  const owners = restoreOwners(reduction, assignment);
  ensure(await budget.run(isFair(instance, owners, criterion)), "the engine's allocation is fair");
  return owners;
}

/** A fair allocation with the given ending, already re-checked, or undefined if there is none. */
export async function findFair(
  instance: AnyInstance,
  given: Criterion,
  budget: Budget,
  { engine = 'native', ending = 'any' }: { engine?: EngineName; ending?: Ending } = {},
): Promise<Owners | undefined> {
  const criterion = criterionFor(instance, given);
  checkDataGiven(criterion, instance);
  ensure(!asksForLottery(criterion), 'what is asked in expectation is asked of a lottery');
  const reduction = reduceAny(instance);
  const assignment = await (await loadEngine(engine)).find(reduction, criterion, ending, budget);
  if (!assignment) return undefined;
  const owners = await confirmed(instance, reduction, assignment, criterion, budget);
  if (ending === 'any') return owners;
  const graph = finalEnvyGraph(instance, owners);
  ensure(
    ending === 'acyclic' ? !findCycle(graph) : !blocksNextItem(graph, instance.kind),
    `the allocation is ${ending}`,
  );
  return owners;
}

/** Whether some allocation counts at all, be it fair or not. */
export async function hasFeasible(instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<boolean> {
  const { feasible } = outcomesOf(criterion);
  if (feasible.length === 0) return true;
  return (await findFair(instance, { ...criterion, requirements: feasible }, budget)) !== undefined;
}

export interface CycleFinding {
  /** Fair allocations exist, and each ends in an envy cycle. */
  forced: boolean;
  /** A fair allocation, if there is one: with no cycle unless one is forced. */
  owners?: Owners;
}

export async function decideCycles(
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
  engine: EngineName = 'native',
): Promise<CycleFinding> {
  const fair = await findFair(instance, criterion, budget, { engine });
  if (!fair || !findCycle(finalEnvyGraph(instance, fair))) return { forced: false, owners: fair };
  const acyclic = await findFair(instance, criterion, budget, { engine, ending: 'acyclic' });
  return { forced: !acyclic, owners: acyclic ?? fair };
}
