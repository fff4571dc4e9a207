import { criterionFor } from '../../language/bundle-meanings.js';
import { type Criterion, checkDefinedFor } from '../../language/criterion.js';
import { isFair } from '../../language/fairness.js';
import { type AllocationData, allocated } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import { formatRational, type Rational } from '../../model/rational.js';
import type { Root } from '../../model/root.js';
import type { Budget } from '../../support/budget.js';
import { ensure, InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { findFair } from '../decide.js';
import { type Cut, compareCuts, fractionIn, intervalsOf } from './delta-set.js';
import { failingSet } from './failing-set.js';

/** An algebraic number. */
export interface IntervalEnd {
  /** A decimal within 10^-9 of it. */
  about: string;
  /** It is a root of this. The coefficients are whole, and the constant comes first. The degree is 1 for a fraction. */
  polynomial: string[];
  /** Two fractions from one to the other of which the polynomial has no other root. For a fraction, both are itself. */
  between: [string, string];
  included: boolean;
}

/** For a single point, both ends are that point. */
export interface DeltaInterval {
  from: IntervalEnd;
  to: IntervalEnd;
  /** A fraction in it, at which the answer was checked again. A single irrational point has none. */
  example?: string;
}

export interface EveryDelta {
  /** With `delta` `all`: the δ in (0, 1] that have no fair allocation, ascending. */
  failsFor: DeltaInterval[];
  /** All other δ, ascending, each with an allocation that is fair throughout. */
  fairFor: (DeltaInterval & { allocation: AllocationData })[];
}

const DECIMALS = 10;
const BITS_OF_BOUNDS = 40;

function endOf(root: Root, included: boolean): IntervalEnd {
  const fraction = root.asFraction();
  const [low, high] = fraction ? [fraction, fraction] : root.bounds(BITS_OF_BOUNDS);
  return {
    about: low.round(DECIMALS).toString(DECIMALS),
    polynomial: root.definingPolynomial().map(String),
    between: [formatRational(low), formatRational(high)],
    included,
  };
}

function intervalOf([from, to]: [Cut, Cut]): DeltaInterval {
  const example = fractionIn([from, to]);
  return {
    from: endOf(from.root, !from.after),
    to: endOf(to.root, to.after),
    ...(example && { example: formatRational(example) }),
  };
}

/** One inside, and each end that belongs to the interval, as far as they are fractions. */
function fractionsToCheck([from, to]: [Cut, Cut]): Rational[] {
  const fractions = [fractionIn([from, to]), !from.after && from.root.asFraction(), to.after && to.root.asFraction()];
  return fractions.flatMap((fraction) => (fraction ? [fraction] : []));
}

export function checkDeltaCanVary({ model, batches }: Pick<AnyInstance, 'model' | 'batches'>): void {
  if (model !== 'future') {
    throw new InputError('--delta all is for the future model: the cumulative model does not discount');
  }
  if (batches.length > LIMITS.roundsForEveryDelta) {
    throw new InputError(`--delta all takes at most ${LIMITS.roundsForEveryDelta} rounds, not ${batches.length}`);
  }
}

/** The instance's own δ plays no part. */
export async function answerEveryDelta(instance: AnyInstance, given: Criterion, budget: Budget): Promise<EveryDelta> {
  checkDeltaCanVary(instance);
  const criterion = criterionFor(instance, given);
  checkDefinedFor(criterion, instance.kind);
  const { failing, covered } = await failingSet(instance, criterion, budget);
  for (const delta of intervalsOf(failing).flatMap(fractionsToCheck)) {
    ensure(!(await findFair({ ...instance, delta }, criterion, budget)), 'the engine agrees at a δ that fails');
  }
  const fair = covered
    .flatMap(({ owners, deltas }) => intervalsOf(deltas).map((interval) => ({ owners, interval })))
    .sort((left, right) => compareCuts(left.interval[0], right.interval[0]));
  const fairFor: EveryDelta['fairFor'] = [];
  for (const { owners, interval } of fair) {
    for (const delta of fractionsToCheck(interval)) {
      ensure(await budget.run(isFair({ ...instance, delta }, owners, criterion)), 'an allocation is fair at its δ');
    }
    fairFor.push({ ...intervalOf(interval), ...allocated(instance, owners, criterion) });
  }
  return { failsFor: intervalsOf(failing).map(intervalOf), fairFor };
}
