// A search for an instance that fails at some δ: each attempt anneals at a δ of its own.

import { type Rational, rational } from '../model/rational.js';
import { bindsUserValues } from '../question/restrictions.js';
import type { Target } from '../question/target.js';
import { checkDeltaCanVary } from '../solve/every-delta/answer.js';
import { InputError } from '../support/errors.js';
import { Random } from '../support/random.js';

export function atDelta(target: Target, delta: Rational): Target {
  return { ...target, shape: { ...target.shape, delta } };
}

export function checkSearchableAtEveryDelta({ claim, shape, restrictions, family }: Target): void {
  checkDeltaCanVary(shape);
  if (claim.name !== 'fair-exists') throw new InputError(`--delta all is for the claim fair-exists, not ${claim.name}`);
  if (family) throw new InputError('--agents all does not go with --delta all');
  if (!bindsUserValues(restrictions)) {
    throw new InputError(
      '--delta all needs restricted values, such as --values 1,2 or --max-value 3. ' +
        'Over all values δ makes no difference, so leave it out',
    );
  }
}

const FIRST_DENOMINATORS = 10;
/** The streams of one seed below this are those of the attempts themselves. */
const FIRST_STREAM = 2 ** 30;

/** A fraction in (0, 1]. Later attempts draw from ever more denominators, so no fraction is left out for good. */
export function deltaOfAttempt(seed: number, index: number): Rational {
  const random = new Random(seed, FIRST_STREAM + index);
  const denominator = 2 + random.below(FIRST_DENOMINATORS + Math.floor(Math.sqrt(index)));
  return rational(1 + random.below(denominator), denominator);
}
