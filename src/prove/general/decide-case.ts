import type { Owners } from '../../model/allocation.js';
import type { Instance } from '../../model/instance.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { LIMITS } from '../../support/limits.js';
import { orUnknown } from '../../support/verdict.js';
import { withZ3 } from '../../z3/session.js';
import type { Refutation } from '../reals/cdcl/linear-solver.js';
import { countedFromOne, instanceWithNoGoodAllocation, supposePremise } from './dialogue.js';
import { batchesInOrder, domainOf } from './domain.js';
import { OpenShape } from './open-shape.js';
import { blocksOf, verifierFor } from './statement.js';
import { NativeValueSolver, type ValueSolver } from './value-solver.js';
import { Z3ValueSolver } from './z3-value-solver.js';

/** One case's part of a certificate. */
export interface CaseProof extends Refutation {
  /** The allocation of its premise, if it has one. */
  owners?: number[];
}

/** Values that the case allows and on which no allocation is good, or why there are none. Z3 gives no proof. */
export type CaseOutcome = { instance: Instance } | { proof?: CaseProof };

/** With no premise, the case is about all values. */
export async function decideNatively(
  target: Target,
  premise: Owners | undefined,
  budget: Budget,
): Promise<CaseOutcome> {
  const open = new OpenShape(target.shape, target.restrictions.identicalBatches);
  const solver = new NativeValueSolver(open, blocksOf(target), budget);
  const instance = await searchCase(target, premise, true, open, solver, budget);
  if (instance) return { instance };
  const proof = { ...(premise && { owners: countedFromOne(premise) }), ...solver.refutation() };
  await budget.run(verifierFor(target, premise !== undefined).checkCase(proof, 'our own proof of a case'));
  return { proof };
}

export function decideByZ3(
  target: Target,
  premise: Owners | undefined,
  shortcuts: boolean,
  budget: Budget,
): Promise<CaseOutcome> {
  // Z3 has whole numbers, so it needs no list of them.
  const maxValue = target.restrictions.values ? undefined : target.restrictions.maxValue;
  const rest = { ...target, restrictions: { ...target.restrictions, maxValue: undefined } };
  const open = new OpenShape(target.shape, target.restrictions.identicalBatches);
  return withZ3(budget, async (z3) => {
    const instance = await searchCase(
      rest,
      premise,
      shortcuts,
      open,
      new Z3ValueSolver(open.conditions, z3, maxValue),
      budget,
    );
    return instance ? { instance } : { proof: undefined };
  });
}

/** Whether the assumed classes are known to leave no instance, so that every claim holds. That is usually a slip. */
export async function hasNoInstance(target: Target, budget: Budget): Promise<boolean> {
  const { shape, restrictions } = target;
  if (!restrictions.classes) return false;
  const open = new OpenShape(shape, restrictions.identicalBatches);
  const solver = new NativeValueSolver(open, blocksOf(target), budget.withLastWord());
  // Only Z3 is given a range of whole numbers that is too long to list.
  const isListable = (restrictions.maxValue ?? 0) < LIMITS.provedValues / 2;
  solver.suppose(domainOf(open, isListable ? restrictions : { ...restrictions, maxValue: undefined }), {
    by: 'domain',
  });
  return (await orUnknown(() => solver.solve())) === undefined;
}

function searchCase(
  target: Target,
  premise: Owners | undefined,
  shortcuts: boolean,
  open: OpenShape,
  solver: ValueSolver,
  budget: Budget,
): Promise<Instance | undefined> {
  solver.suppose(domainOf(open, target.restrictions), { by: 'domain' });
  if (premise) supposePremise(target, open, solver, premise);
  else if (shortcuts) solver.suppose(batchesInOrder(open), { by: 'order' });
  return instanceWithNoGoodAllocation(target, open, solver, budget);
}
