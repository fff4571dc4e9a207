// The best factor of a shape is the largest α at which the claim holds for all its instances.

import { alphaOf, withFactor } from '../../language/criterion.js';
import { checkHasBestFactor } from '../../language/fairness.js';
import type { Instance } from '../../model/instance.js';
import { ONE, type Rational, rational, simplestBetween, ZERO } from '../../model/rational.js';
import { reduce } from '../../model/reduction.js';
import type { Target } from '../../question/target.js';
import { factorOfAlgorithm } from '../../search/algorithm/factor.js';
import { bestAlpha } from '../../solve/best-alpha.js';
import { largestDenominator } from '../../solve/factor-step.js';
import type { Budget } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';

/** Bisection is sound only if a claim that holds at one factor holds at every lower one. */
export function checkBisectable({ claim, criterion, shape }: Target): void {
  if (claim.ending && claim.ending !== 'any') {
    throw new InputError(
      `${claim.name} may have no best factor: a lower factor can give an instance its first fair allocations, ` +
        'and so make the claim fail. Prove it at one factor, with --alpha',
    );
  }
  checkHasBestFactor(criterion, shape.kind);
  if (!alphaOf(criterion).equals(ONE)) {
    throw new InputError('best-alpha looks for the factor of the first requirement, so that must be given with none');
  }
}

/** The largest factor at which the claim holds of a counterexample to the target, or 0 if it holds at none. */
export async function factorOfCounterexample(target: Target, instance: Instance, budget: Budget): Promise<Rational> {
  const { claim, criterion } = target;
  if (claim.ending) return (await bestAlpha(instance, criterion, budget)).alpha;
  // Another requirement may be the one that fails.
  if (!(await claim.holds(instance, withFactor(criterion, ZERO), budget))) return ZERO;
  if (claim.algorithm) return factorOfAlgorithm(target, instance, budget);
  // Two fractions whose denominators are at most B lie at least 1/B² apart, so a narrower bracket holds only one.
  const gap = rational(1n, largestDenominator(reduce(instance), criterion) ** 2n);
  let [holds, fails] = [ZERO, alphaOf(criterion)];
  while (fails.sub(holds).gte(gap)) {
    const middle = holds.add(fails).div(2);
    if (await claim.holds(instance, withFactor(criterion, middle), budget)) holds = middle;
    else fails = middle;
  }
  return simplestBetween(holds, fails);
}

/** The factor of a counterexample is worth a proof of its own if its denominator is at most this. */
const SIMPLE_DENOMINATOR = 20n;

/**
 * A factor that takes at least a third off the bracket whether it holds or fails, or brings it within the tolerance.
 * The simplest is chosen, since small numbers make for short proofs and the best factor is often simple itself.
 */
export function factorBetween(low: Rational, high: Rational, tolerance: Rational): Rational {
  const width = high.sub(low);
  const margin = width.lte(tolerance.mul(2)) ? width.sub(tolerance) : width.div(3);
  return simplestBetween(low.add(margin), high.sub(margin));
}

/** What is known of the best factor. */
export interface Ends {
  low: Rational;
  /** The exact factor of a counterexample. No higher one can hold. */
  ceiling: Rational;
  /** The upper end that is stated: the ceiling, or for `implies` a little more. */
  high: Rational;
  /** Factors that were neither proved nor refuted in the time that they were given. */
  undecided: readonly Rational[];
}

/** A factor whose proof would end the work. A tight example usually has a simple factor, which is then tried itself. */
export function factorAtTop({ ceiling, high, undecided }: Ends, tolerance: Rational): Rational {
  if (ceiling.d <= SIMPLE_DENOMINATOR && !undecided.some((factor) => factor.equals(ceiling))) return ceiling;
  return simplestBetween(high.sub(tolerance), high.sub(tolerance.mul(3).div(4)));
}

/** A factor that is well away from those that were hard to decide: below them while there is room, or else on the wider side. */
export function factorInGap({ low, ceiling, undecided }: Ends, tolerance: Rational): Rational {
  const hard = undecided
    .filter((factor) => factor.gt(low) && factor.lt(ceiling))
    .sort((left, right) => left.compare(right));
  const [below, above] = [hard[0] ?? ceiling, hard.at(-1) ?? ceiling];
  if (below.sub(low).gt(tolerance)) return factorBetween(low, below, tolerance);
  const [from, to] = below.sub(low).gte(ceiling.sub(above)) ? [low, below] : [above, ceiling];
  return factorBetween(from, to, ZERO);
}
