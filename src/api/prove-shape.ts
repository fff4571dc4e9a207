import { certifyProof } from '../certificate/all-values.js';
import { type Certificate, RejectedProof } from '../certificate/certificate.js';
import { type JobOptions, runnerFor, savedRunFor } from '../jobs/options.js';
import type { WithItems } from '../model/batch-shapes.js';
import { PROVE } from '../options/claims.js';
import {
  concludeProve,
  type ProveQuestion,
  type ProveResult,
  type ProveSpec,
  planProve,
  proveSpec,
  specToResume,
} from '../prove/prove.js';
import { withOwnAlgorithmNamed } from '../question/flags.js';
import { parseTarget, type Target } from '../question/target.js';
import { cutsOf, proveEveryShape } from '../series/every-shape.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import { safe } from '../support/words.js';
import type { Answer, CertificateOption, JobKind } from './answer.js';
import { warnOfCounterexample } from './nothing-feasible.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

export interface ProveOptions extends RunOptions, ProveQuestion, JobOptions, CertificateOption {}

/** The recorded proofs are at hand, so they need not be trusted. The certificate is made on the way. */
async function verifyRecorded(
  recorded: ProveResult,
  certify: () => Promise<Certificate>,
): Promise<Answer<ProveResult>> {
  const { basis: _basis, howToCheck: _howToCheck, ...result } = recorded;
  try {
    const made = await orUnknown(certify);
    if ('reason' in made) return { result: recorded, certify: () => Promise.reject(new Undecided(made.reason)) };
    return { result: { ...result, basis: 'verifier' }, certify: async () => made };
  } catch (error) {
    if (!(error instanceof RejectedProof)) throw error;
    const reason = `the verifier rejects the proof recorded by a checkpoint, a shard or a worker (${safe(error.fault)})`;
    return { result: { ...result, verdict: 'unknown', reason, cubesClosed: '0' } };
  }
}

export const proveKind: JobKind<ProveSpec, ProveResult> = {
  declaration: PROVE,
  optionsOf: (spec) => withOwnAlgorithmNamed({ ...spec, kind: undefined, ...spec.target }),
  plan: planProve,
  certifiable: (spec) => !parseTarget(spec.target).claim.algorithm,
  async conclude(spec, outcome, budget) {
    const result = await concludeProve(spec, outcome, budget);
    if (result.verdict === 'unknown') return { result };
    const certify = (): Promise<Certificate> => certifyProof(spec, outcome, budget, result);
    return result.basis === 'recorded' && spec.keepProofs ? verifyRecorded(result, certify) : { result, certify };
  },
};

type Proved = Answer<ProveResult> & { target: Target };

async function proveShape(options: ProveOptions, budget: Budget, onStart?: (target: Target) => void): Promise<Proved> {
  const asked = proveSpec(options, options.certificate ?? false);
  const run = runnerFor(options);
  const spec = specToResume(asked, await savedRunFor(options));
  const target = parseTarget(spec.target);
  onStart?.(target);
  const answer = await proveKind.conclude(spec, await run(planProve(spec), budget), budget);
  await warnOfCounterexample(answer.result, target.criterion, options, budget);
  return { target, ...answer };
}

type ForShapes = ProveOptions | WithItems<ProveOptions>;

/** `onStart` hears what is asked, once the options are known to be valid. With `items`, it hears of the first shape. */
export function runProve(
  given: ForShapes | WithOwnAlgorithm<ProveOptions> | WithOwnAlgorithm<WithItems<ProveOptions>>,
  budget: Budget,
  onStart?: (target: Target) => void,
): Promise<Proved> {
  return withOwnAlgorithm(given as ForShapes, budget, (options: ForShapes) => {
    if (options.batches !== undefined) return proveShape(options, budget, onStart);
    return proveEveryShape(cutsOf(options), (batches) =>
      proveShape({ ...options, batches }, budget, batches.every((size) => size === 1) ? onStart : undefined),
    );
  });
}
