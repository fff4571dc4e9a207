import type { JobOutcome } from '../jobs/job.js';
import { isRecord } from '../model/instance-data.js';
import { shapeToData } from '../model/shape.js';
import { blocksOf, claimFromDefinitions, statedFairness, statedShape } from '../prove/general/statement.js';
import { needsDefinitions } from '../prove/general/units.js';
import type { ProveResult, ProveSpec } from '../prove/prove.js';
import { certifiedClaim } from '../prove/reals/cube-proof.js';
import { claimIfFair } from '../prove/reals/if-fair.js';
import { obligationOf } from '../prove/reals/obligation.js';
import type { Evidence } from '../prove/reals/units.js';
import { parseTarget, type Target } from '../question/target.js';
import type { Budget } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import { type Certificate, seal } from './certificate.js';
import { certifyCounterexample } from './counterexample.js';

/** One certificate for a finished `prove`: the cubes' proofs joined, or that of the counterexample in `result`. */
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
  const payloads = outcome.payloads.map(({ payload }) => payload).filter(isRecord);
  if (payloads.some((each) => 'restsOnZ3' in each)) throw new Undecided('a part of the proof rests on Z3 alone');
  if (needsDefinitions(target, spec))
    return certifyFromDefinitions(
      target,
      payloads.flatMap(({ cases }) => cases),
      budget,
    );
  const sealed = (claim: string, proof: object): Promise<Certificate> =>
    seal(claim, target.criterion, { shape: shapeToData(target.shape) }, proof, budget);
  const evidence = payloads as Evidence[];
  // Such a proof covers the whole claim, whichever cube called for it.
  const whole = evidence.find((each) => 'ifFair' in each);
  if (whole) return sealed(claimIfFair(target), { cubes: whole.ifFair });
  const cubes = evidence.map((each) => ('proof' in each ? each.proof : null));
  return sealed(certifiedClaim(target), { ranked: obligationOf(target, true).ranked, cubes });
}

function certifyFromDefinitions(target: Target, cases: unknown[], budget: Budget): Promise<Certificate> {
  const withPremise = cases.some((each) => isRecord(each) && 'owners' in each);
  const proof = { blocks: blocksOf(target), cases };
  return seal(
    claimFromDefinitions(target, withPremise),
    statedFairness(target),
    { shape: statedShape(target) },
    proof,
    budget,
  );
}
