import type { Owners } from '../../model/allocation.js';
import type { Instance } from '../../model/instance.js';
import { batchesInOrder, blocksOf, domainOf } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import type { Refutation } from '../../smt/linear-solver.js';
import { type Branch, NativeValueSolver, RunsLong, type ValueSolver } from '../../smt/value-solver.js';
import { Z3ValueSolver } from '../../smt/z3-value-solver.js';
import type { Budget } from '../../support/budget.js';
import { LIMITS } from '../../support/limits.js';
import { orUnknown } from '../../support/verdict.js';
import { withZ3 } from '../../z3/session.js';
import { instanceWithNoGoodAllocation, supposePremise } from './dialogue.js';
import { verifierFor } from './statement.js';

/** As certificates and checkpoints have it. With neither key, it is about all values. */
export interface Case {
  /** The allocation of its premise, with agents counted from 1. */
  owners?: Owners;
  /** The splits that lead to it. */
  path?: readonly Branch[];
}

export type CaseProof = Case & Refutation;

/**
 * Values that the case allows and on which no allocation is good, or why there are none, or the parts that the case
 * is split into. The verifier has accepted a proof or a split.
 */
export type CaseOutcome = { instance: Instance } | { proof: CaseProof } | { parts: Case[] } | { restsOnZ3: true };

/** After `mostWork`, the case is split instead. */
export async function decideNatively(
  target: Target,
  given: Case,
  mostWork: number,
  budget: Budget,
): Promise<CaseOutcome> {
  const { owners, path = [] } = given;
  const verifier = verifierFor(target, owners !== undefined);
  const open = new OpenShape(target.shape, target.restrictions.identicalBatches);
  const solver = new NativeValueSolver(open.conditions, blocksOf(target), budget, mostWork);
  for (const branch of path) solver.take(branch);
  try {
    const instance = await searchCase(target, given, true, open, solver, budget);
    if (instance) return { instance };
  } catch (error) {
    if (!(error instanceof RunsLong)) throw error;
    const parts = error.paths.map((further) => ({ ...given, path: [...path, ...further] }));
    await budget.run(verifier.checkSplit(given, parts));
    return { parts };
  }
  const proof = { ...given, ...solver.refutation() };
  await budget.run(verifier.checkCase(proof, 'our own proof of a case'));
  return { proof };
}

export function decideByZ3(target: Target, given: Case, shortcuts: boolean, budget: Budget): Promise<CaseOutcome> {
  // Z3 has whole numbers, so it needs no list of them.
  const maxValue = target.restrictions.values ? undefined : target.restrictions.maxValue;
  const open = new OpenShape(target.shape, target.restrictions.identicalBatches);
  return withZ3(budget, async (z3) => {
    const solver = new Z3ValueSolver(open.conditions, z3, maxValue);
    const instance = await searchCase(withoutMaxValue(target), given, shortcuts, open, solver, budget);
    return instance ? { instance } : { restsOnZ3: true };
  });
}

export const withoutMaxValue = (target: Target): Target => ({
  ...target,
  restrictions: { ...target.restrictions, maxValue: undefined },
});

/** Whether the assumed classes are known to leave no instance, so that every claim holds. That is usually a slip. */
export async function hasNoInstance(target: Target, budget: Budget): Promise<boolean> {
  const { shape, restrictions } = target;
  if (!restrictions.classes) return false;
  const open = new OpenShape(shape, restrictions.identicalBatches);
  const solver = new NativeValueSolver(open.conditions, blocksOf(target), budget.withLastWord());
  // Only Z3 is given a range of whole numbers that is too long to list.
  const isListable = (restrictions.maxValue ?? 0) < LIMITS.provedValues / 2;
  solver.suppose(domainOf(open, (isListable ? target : withoutMaxValue(target)).restrictions), { by: 'domain' });
  return (await orUnknown(() => solver.solve())) === undefined;
}

function searchCase(
  target: Target,
  { owners }: Case,
  shortcuts: boolean,
  open: OpenShape,
  solver: ValueSolver,
  budget: Budget,
): Promise<Instance | undefined> {
  solver.suppose(domainOf(open, target.restrictions), { by: 'domain' });
  if (owners)
    supposePremise(
      target,
      open,
      solver,
      owners.map((owner) => owner - 1),
    );
  else if (shortcuts) solver.suppose(batchesInOrder(open), { by: 'order' });
  return instanceWithNoGoodAllocation(target, open, solver, budget);
}
