import { refuseBundles } from '../../algorithms/algorithm.js';
import { builtInAllocator, ownAllocator } from '../../algorithms/allocator.js';
import { algorithmOf } from '../../algorithms/own/named.js';
import { ALGORITHMS } from '../../algorithms/table.js';
import { criterionOver } from '../../language/bundle-meanings.js';
import {
  type CriterionOptions,
  checkDataGiven,
  fairnessIn,
  parseCriterion,
  refuseOutcomes,
  repeatable,
  requirementToText,
} from '../../language/criterion.js';
import type { DefineOptions } from '../../language/definitions.js';
import { asksForLottery, checkExpected, exAnte } from '../../language/expected.js';
import { parseAdjustments } from '../../model/schedule.js';
import type { Shape } from '../../model/shape.js';
import { InputError } from '../../support/errors.js';
import { oneOf } from '../../support/words.js';
import { algorithmIsFair } from './algorithm-is-fair.js';
import { blockingAvoidable } from './blocking-avoidable.js';
import type { Claim } from './claim.js';
import { cycleAvoidable } from './cycle-avoidable.js';
import { fairExists } from './fair-exists.js';
import { fairScheduleExists } from './fair-schedule-exists.js';
import { implies } from './implies.js';
import { lotteryExists } from './lottery-exists.js';

export interface ClaimOptions extends DefineOptions, Pick<CriterionOptions, 'partial' | 'feasible'> {
  claim: string;
  /** For the claim `implies`: the requirements that it starts from, written as for `require`. */
  given?: string | readonly string[];
  /** For `fair-exists`: a schedule with at most so many will do. For an algorithm: it may make no more. */
  adjustments?: number | string;
}

const CLAIMS: readonly Claim[] = [
  fairExists,
  cycleAvoidable,
  blockingAvoidable,
  ...ALGORITHMS.map(builtInAllocator).map((algorithm) => algorithmIsFair(algorithm)),
];

export const CLAIM_NAMES = CLAIMS.map(({ name }) => name).toSpliced(3, 0, 'implies');

/** The named claim, which must be one that is made for the shape. */
export function claimFor(options: ClaimOptions, shape: Shape): Claim {
  const claim = namedClaim(options, shape);
  const criterion = parseCriterion(options);
  if (asksForLottery(criterion)) {
    if (claim !== fairExists) throw new InputError(`@expected goes with the claim fair-exists, not with ${claim.name}`);
    for (const requirement of exAnte(criterion).requirements) checkExpected(requirement, shape.kind);
    return lotteryExists;
  }
  const adjustments = parseAdjustments(options.adjustments);
  if (claim.algorithm?.own && options.partial)
    throw new InputError('your own algorithm does not go with --partial: it must give out every item');
  if (adjustments === undefined) return claim;
  if (adjustments > 0) refuseOutcomes(parseCriterion(options), '--adjustments');
  if (claim.algorithm) return algorithmIsFair(claim.algorithm, adjustments);
  if (claim === fairExists) return adjustments === 0 ? claim : fairScheduleExists(adjustments);
  throw new InputError(`--adjustments goes with the claim fair-exists or an algorithm, not with ${claim.name}`);
}

function namedClaim(options: ClaimOptions, shape: Shape): Claim {
  const own = 'own' in options ? algorithmIsFair(ownAllocator(algorithmOf(options.own))) : undefined;
  if (!own && options.claim === undefined) {
    throw new InputError(`give --claim (${CLAIM_NAMES.join(', ')}), or your own algorithm with --program or --module`);
  }
  const name = own?.name ?? oneOf('claim', options.claim, CLAIM_NAMES);
  const premises = repeatable('given', options.given);
  const claim = own ?? CLAIMS.find((each) => each.name === name);
  if (!claim) {
    if (premises.length === 0)
      throw new InputError('the claim implies needs --given, as in --given ef1 --require mms:1/3');
    const { define, partial, feasible } = options;
    const given = parseCriterion({ require: premises, define, partial, feasible });
    checkDataGiven(given, shape);
    return implies(criterionOver(shape, given));
  }
  if (premises.length > 0) throw new InputError(`--given goes with the claim implies, not with ${name}`);
  const builtIn = claim.algorithm?.builtIn;
  const refusal = (builtIn && refuseBundles(builtIn, shape)) ?? claim.refusal?.(shape);
  if (refusal !== undefined) throw new InputError(refusal);
  return claim;
}

/** Plain JSON that `claimFor` reads back, beside the criterion's `define`. */
export function claimToData({ name, given, algorithm, adjustments }: Claim): ClaimOptions & { own?: object } {
  const bound = adjustments !== undefined && { adjustments };
  if (algorithm?.own) return { claim: 'own', own: algorithm.own.identity, ...bound };
  return { claim: name, ...bound, ...(given && { given: fairnessIn(given).map(requirementToText) }) };
}
