import { ALGORITHMS } from '../../algorithms/table.js';
import type { Shape } from '../../model/shape.js';
import { InputError } from '../../support/errors.js';
import { oneOf } from '../../support/words.js';
import { algorithmIsFair } from './algorithm-is-fair.js';
import { blockingAvoidable } from './blocking-avoidable.js';
import type { Claim } from './claim.js';
import { cycleAvoidable } from './cycle-avoidable.js';
import { fairExists } from './fair-exists.js';

const CLAIMS: readonly Claim[] = [fairExists, cycleAvoidable, blockingAvoidable, ...ALGORITHMS.map(algorithmIsFair)];

export const CLAIM_NAMES = CLAIMS.map(({ name }) => name);

/** The named claim, which must be one that is made for the shape. */
export function claimFor(name: string, shape: Shape): Claim {
  const claim = CLAIMS[CLAIM_NAMES.indexOf(oneOf('claim', name, CLAIM_NAMES))];
  const refusal = claim.refusal?.(shape);
  if (refusal !== undefined) throw new InputError(refusal);
  return claim;
}
