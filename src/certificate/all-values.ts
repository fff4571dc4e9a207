import { type JobOutcome, payloadsOf } from '../jobs/job.js';
import { isRecord } from '../model/instance-data.js';
import { shapeToData } from '../model/shape.js';
import { needsDefinitions } from '../prove/general/scope.js';
import { claimFromDefinitions, statedFairness, statedShape } from '../prove/general/statement.js';
import type { ProveResult, ProveSpec } from '../prove/prove.js';
import { certifiedClaim } from '../prove/reals/case-proof.js';
import { claimIfFair } from '../prove/reals/if-fair.js';
import { obligationOf } from '../prove/reals/obligation.js';
import { rankedIn } from '../prove/reals/ranked-cases.js';
import { blocksOf } from '../question/domain.js';
import { parseTarget, type Target } from '../question/target.js';
import type { Budget } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import type { Certificate } from './certificate.js';
import { certifyCounterexample } from './counterexample.js';
import { sealCases } from './long.js';

/** One certificate for a finished `prove`: the cases' proofs joined, or that of the counterexample in `result`. */
export async function certifyProof(
  spec: ProveSpec,
  outcome: JobOutcome,
  budget: Budget,
  result?: ProveResult,
): Promise<Certificate> {
  const target = parseTarget(spec.target);
  const instance = result?.instance ?? outcome.counterexample;
  if (instance) return certifyCounterexample(target, { instance }, budget);
  if (outcome.status !== 'complete') throw new Undecided('the proof is not finished');
  if (!spec.keepProofs) throw new Undecided('the proof was run without --certificate, so its steps were not kept');
  // Recorded payloads can hold anything. The verifier finds whatever is wrong with them, or missing.
  const payloads = payloadsOf(outcome).filter(isRecord);
  if (payloads.some((each) => 'restsOnZ3' in each)) throw new Undecided('a part of the proof rests on Z3 alone');
  if (needsDefinitions(target, spec)) return certifyFromDefinitions(target, payloads, budget);
  const sealed = (claim: string, otherKeys: object, key: 'cases' | 'cubes', cases: unknown[]): Promise<Certificate> =>
    sealCases(claim, target.criterion, shapeToData(target.shape), otherKeys, key, cases, budget);
  // Such a proof covers the whole claim, whichever case called for it.
  const whole = payloads.find((each) => 'ifFair' in each);
  if (whole) return sealed(claimIfFair(target), {}, 'cubes', [whole.ifFair].flat());
  const obligation = obligationOf(target, true);
  const cases = payloads.map(({ proof }) => proof);
  return spec.splits
    ? sealed(certifiedClaim(target), { sorted: obligation.swappable }, 'cases', cases)
    : sealed(certifiedClaim(target), { ranked: rankedIn(obligation) }, 'cubes', cases);
}

function certifyFromDefinitions(
  target: Target,
  payloads: Record<string, unknown>[],
  budget: Budget,
): Promise<Certificate> {
  // The cases with a premise cover the whole claim, whichever case called for them.
  const withPremise = payloads.some((each) => each.withPremise === true);
  const cases = payloads.filter((each) => each.withPremise === withPremise).flatMap((each) => each.cases);
  const claim = claimFromDefinitions(target, withPremise);
  return sealCases(
    claim,
    statedFairness(target),
    statedShape(target),
    { blocks: blocksOf(target) },
    'cases',
    cases,
    budget,
  );
}
