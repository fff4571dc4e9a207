import { criterionFor } from '../language/bundle-meanings.js';
import type { Criterion } from '../language/criterion.js';
import { PLAIN_EF1, withFactor } from '../language/criterion.js';
import { checkHasBestFactor, factorOf } from '../language/fairness.js';
import type { Owners } from '../model/allocation.js';
import type { AnyInstance } from '../model/instance.js';
import { ONE, type Rational, rational, ZERO } from '../model/rational.js';
import { type AnyProblem, reduceAny } from '../model/reduction.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { findFair } from './decide.js';
import type { EngineName } from './engine.js';
import { largestDenominator } from './factor-step.js';

/**
 * A factor above `alpha`, and no larger than any higher factor that an allocation can have. Such a factor is a
 * ratio a/b of integers with b ≤ B, and a/b > p/q means a/b ≥ p/q + 1/(qB). Only for the EF1 family may the criterion be left out.
 */
export function justAbove(alpha: Rational, problem: AnyProblem, criterion: Criterion = PLAIN_EF1): Rational {
  return alpha.add(rational(1n, alpha.d * largestDenominator(problem, criterion)));
}

const BISECTIONS = 8;

/**
 * The largest factor α ≤ 1 of the first requirement at which some allocation is fair, with that allocation.
 * If none is fair even at the factor 0, there are no `owners`, and `alpha` is 0.
 */
export async function bestAlpha(
  instance: AnyInstance,
  given: Criterion,
  budget: Budget,
  engine: EngineName = 'native',
): Promise<{ alpha: Rational; owners?: Owners }> {
  const criterion = criterionFor(instance, given);
  checkHasBestFactor(criterion, instance.kind);
  const attempt = (alpha: Rational): Promise<Owners | undefined> =>
    findFair(instance, withFactor(criterion, alpha), budget, { engine });
  const factorReached = async (owners: Owners): Promise<Rational> => {
    const factor = await budget.run(factorOf(instance, owners, criterion));
    ensure(factor, 'a fair allocation has a factor');
    return factor;
  };
  let owners = (await attempt(ONE)) ?? (await attempt(ZERO));
  if (!owners) return { alpha: ZERO };
  let alpha = await factorReached(owners);
  const problem = reduceAny(instance);
  // Halving gets near the answer; asking for anything better at all then proves it.
  for (let step = 0, ceiling = ONE; alpha.lt(ONE); step++) {
    const halving = step < BISECTIONS;
    const target = halving ? alpha.add(ceiling).div(2) : justAbove(alpha, problem, criterion);
    const better = await attempt(target);
    if (better) [owners, alpha] = [better, await factorReached(better)];
    else if (halving) ceiling = target;
    else break;
  }
  return { alpha, owners };
}
