import type { Criterion } from '../language/criterion.js';
import { withFactor } from '../language/criterion.js';
import { factorOf } from '../language/fairness.js';
import type { Owners } from '../model/allocation.js';
import type { Instance } from '../model/instance.js';
import { ONE, type Rational, rational, ZERO } from '../model/rational.js';
import { type Problem, reduce } from '../model/reduction.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { bigMax, bigSum } from '../support/lists.js';
import { findFair } from './decide.js';
import type { EngineName } from './engine.js';

/**
 * A factor above `alpha`, and no larger than any higher factor that an allocation can have. Such a factor is a
 * ratio a/b of integers with b ≤ B, and a/b > p/q means a/b ≥ p/q + 1/(qB).
 */
export function justAbove(alpha: Rational, { values }: Problem): Rational {
  const largest = bigMax([1n, ...values.map(bigSum)]);
  return alpha.add(rational(1n, alpha.d * largest * BigInt(values.length)));
}

const BISECTIONS = 8;

/** The largest α ≤ 1 up to which some allocation is fair, with that allocation. */
export async function bestAlpha(
  instance: Instance,
  criterion: Criterion,
  budget: Budget,
  engine: EngineName = 'native',
): Promise<{ alpha: Rational; owners: Owners }> {
  const attempt = (alpha: Rational): Promise<Owners | undefined> =>
    findFair(instance, withFactor(criterion, alpha), budget, { engine });
  const factorReached = async (owners: Owners): Promise<Rational> => {
    const factor = await budget.run(factorOf(instance, owners, criterion));
    ensure(factor, 'a fair allocation has a factor');
    return factor;
  };
  let owners = (await attempt(ONE)) ?? (await attempt(ZERO));
  ensure(owners, 'some allocation is fair up to the factor 0');
  let alpha = await factorReached(owners);
  const problem = reduce(instance);
  // Halving gets near the answer; asking for anything better at all then proves it.
  for (let step = 0, ceiling = ONE; alpha.lt(ONE); step++) {
    const halving = step < BISECTIONS;
    const target = halving ? alpha.add(ceiling).div(2) : justAbove(alpha, problem);
    const better = await attempt(target);
    if (better) [owners, alpha] = [better, await factorReached(better)];
    else if (halving) ceiling = target;
    else break;
  }
  return { alpha, owners };
}
