import { type Condition, not } from '../../language/conditions.js';
import type { Owners } from '../../model/allocation.js';
import type { Instance } from '../../model/instance.js';
import { commonDenominator } from '../../model/rational.js';
import { blocksOf, domainOf } from '../../question/domain.js';
import type { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { NativeValueSolver, RunsLong } from '../../smt/value-solver.js';
import type { Budget } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';

/** One try is given up after so much of the solver's work, or so many comparisons. */
const MOST_WORK = 2e6;
const MOST_COMPARISONS = 1e5;

/** Whether the claim is that a fair allocation exists, and values can be any numbers in between others. */
export function canSolveForValues({ claim, tight, family, restrictions }: Target): boolean {
  return claim.ending === 'any' && !tight && !family && !restrictions.values;
}

/**
 * Looks for values that meet `supposed` and at which `fairAt` finds no allocation. Each one that it does find is
 * required to fail from then on. The values may be above the target's largest.
 */
export async function solveForValues(
  target: Target,
  open: OpenShape,
  supposed: Condition,
  fairAt: (instance: Instance) => Promise<Owners[]>,
  budget: Budget,
): Promise<Instance | undefined> {
  const { criterion, restrictions } = target;
  const solver = new NativeValueSolver(open.conditions, blocksOf(target), budget, MOST_WORK);
  const excluded = new Set<string>();
  try {
    solver.suppose(open.conditions.all([supposed, domainOf(open, { ...restrictions, maxValue: undefined })]), {
      by: 'domain',
    });
    while (open.conditions.comparisons < MOST_COMPARISONS) {
      const point = await solver.solve();
      if (!point) return undefined;
      const scale = restrictions.classes ? 1n : commonDenominator(point);
      const instance = open.additiveInstanceAt(point.map((value) => value.mul(scale)));
      const allocations = await fairAt(instance);
      if (allocations.length === 0) return instance;
      for (const owners of allocations) {
        // One that is known to fail has been let through by rounding.
        if (excluded.has(owners.join())) return undefined;
        excluded.add(owners.join());
        solver.suppose(not(open.meets(criterion, () => owners)), { by: 'unfair' });
      }
    }
  } catch (error) {
    // What is too large to write out is left to annealing.
    if (!(error instanceof RunsLong || error instanceof InputError)) throw error;
  }
  return undefined;
}
