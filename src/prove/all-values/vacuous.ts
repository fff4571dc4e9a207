import { blocksOf, domainOf, withoutMaxValue } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { NativeValueSolver } from '../../smt/value-solver.js';
import type { Budget } from '../../support/budget.js';
import { LIMITS } from '../../support/limits.js';
import { orUnknown } from '../../support/verdict.js';

/** Whether the assumed classes are known to leave no instance, so that every claim holds. That is usually a slip. */
export async function hasNoInstance(target: Target, budget: Budget): Promise<boolean> {
  const { shape, restrictions } = target;
  if (!restrictions.classes) return false;
  const open = new OpenShape(shape, restrictions.identicalBatches);
  const solver = new NativeValueSolver(open.conditions, blocksOf(target), budget.withLastWord());
  // Only Z3 is given a range of whole numbers that is too long to list.
  const isListable = (restrictions.maxValue ?? 0) < LIMITS.provedValues / 2;
  solver.suppose(domainOf(open, isListable ? restrictions : withoutMaxValue(restrictions)), { by: 'domain' });
  return (await orUnknown(() => solver.solve())) === undefined;
}
