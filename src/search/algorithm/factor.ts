import { bestFactorIn } from '../../language/factor.js';
import { heldWindows } from '../../language/fairness.js';
import type { Instance } from '../../model/instance.js';
import { ONE, type Rational, ZERO } from '../../model/rational.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import type { Target } from '../../question/target.js';
import type { Budget, Task } from '../../support/budget.js';

function* leastFactor({ criterion }: Target, instance: Instance, output: AllocationOrSchedule): Task<Rational> {
  const [requirement] = criterion.requirements;
  const definition = requirement.notion.definitionFor(instance.kind);
  let least = ONE;
  for (const { window, bundles } of heldWindows(instance, output, requirement)) {
    const factor = bestFactorIn(definition, window, bundles) ?? ZERO;
    if (factor.lt(least)) least = factor;
    yield;
  }
  return least;
}

/** The largest factor up to which the algorithm's output on the instance is fair. It is 1 outside its domain. */
export async function factorOfAlgorithm(target: Target, instance: Instance, budget: Budget): Promise<Rational> {
  const output = await target.claim.algorithm?.output(instance, budget);
  return output ? budget.run(leastFactor(target, instance, output)) : ONE;
}

/** The same target, for which only instances with this factor or a lower one are counterexamples. */
export function withFactorAtMost(target: Target, ceiling: Rational): Target {
  const holds = async (instance: Instance, _criterion: unknown, budget: Budget): Promise<boolean> =>
    (await factorOfAlgorithm(target, instance, budget)).gt(ceiling);
  return { ...target, claim: { ...target.claim, holds } };
}
