import type { JobOutcome } from '../jobs/job.js';
import { isRecord } from '../model/instance-data.js';
import { shapeToData } from '../model/shape.js';
import type { ProveResult, ProveSpec } from '../prove/prove.js';
import { certifiedClaim } from '../prove/reals/cube-proof.js';
import { claimIfFair } from '../prove/reals/if-fair.js';
import { obligationOf } from '../prove/reals/obligation.js';
import type { Evidence } from '../prove/reals/units.js';
import { parseTarget } from '../question/target.js';
import type { Budget } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import { type Certificate, seal } from './certificate.js';
import { certifyFind } from './find.js';

/** One certificate for a finished `prove`: the cubes' proofs joined, or that of the counterexample in `result`. */
export async function certifyProof(
  spec: ProveSpec,
  outcome: JobOutcome,
  budget: Budget,
  result?: ProveResult,
): Promise<Certificate> {
  const target = parseTarget(spec.target);
  const instance = result?.instance ?? outcome.counterexample;
  if (instance) return certifyFind(target, { instance }, budget);
  if (outcome.status !== 'complete') throw new Undecided('the proof is not finished');
  if (!spec.keepProofs) throw new Undecided('the proof was run without --certificate, so its steps were not kept');
  const sealed = (claim: string, proof: object): Promise<Certificate> =>
    seal(claim, target.criterion, { shape: shapeToData(target.shape) }, proof, budget);
  // Recorded payloads can hold anything. The verifier finds whatever is wrong with them, or missing.
  const evidence = outcome.payloads.map(({ payload }) => payload).filter(isRecord) as Evidence[];
  // Such a proof covers the whole claim, whichever cube called for it.
  const whole = evidence.find((each) => 'ifFair' in each);
  if (whole) return sealed(claimIfFair(target), { cubes: whole.ifFair });
  const cubes = evidence.map((each) => {
    if ('restsOnZ3' in each) throw new Undecided('a part of the proof rests on Z3 alone');
    return 'proof' in each ? each.proof : null;
  });
  return sealed(certifiedClaim(target), { ranked: obligationOf(target, true).ranked, cubes });
}
