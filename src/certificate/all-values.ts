import { type JobOutcome, payloadsOf } from '../jobs/job.js';
import { isRecord } from '../model/instance-data.js';
import { type ProveResult, type ProveSpec, proofUnits } from '../prove/prove.js';
import { parseTarget } from '../question/target.js';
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
  const payloads = payloadsOf(outcome);
  const restsOnZ3 = payloads.some((each) => isRecord(each) && 'restsOnZ3' in each);
  const gathered = !restsOnZ3 && proofUnits(target, spec).gather?.(payloads);
  if (!gathered) throw new Undecided('a part of the proof rests on Z3 alone');
  return sealCases(gathered.heading, gathered.cases, budget);
}
