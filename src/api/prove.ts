import { certifyProof } from '../certificate/all-values.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import { type ProveQuestion, type ProveResult, proveSpec, runProve } from '../prove/prove.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { type CertificateOption, type Certified, certified } from './certified.js';

export interface ProveOptions extends RunOptions, ProveQuestion, JobOptions, CertificateOption {}

/** Does the claim hold for all non-negative real values of this shape? */
export function prove(options: ProveOptions): Promise<(ProveResult & Certified) | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    const spec = proveSpec(options, options.certificate ?? false);
    const { result, outcome } = await runProve(spec, runnerFor(options), budget);
    const wanted = options.certificate && result.verdict !== 'unknown';
    return { ...result, ...(await certified(wanted, () => certifyProof(spec, outcome, budget, result))) };
  });
}
