import type { Certificate } from '../certificate/certificate.js';
import { isCertifiable } from '../certificate/counterexample.js';
import type { BundleInstanceData, InstanceData } from '../model/instance.js';
import { THRESHOLD } from '../options/claims.js';
import { settleRows } from '../series/threshold.js';
import type { ThresholdListener, ThresholdOptions, ThresholdResult } from '../series/threshold-run.js';
import type { Budget } from '../support/budget.js';
import { certificateOf } from './answer.js';
import { SERIES_COMMANDS } from './best-factor.js';
import { type Answered, answered } from './call.js';
import type { OverBundles } from './found-results.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

type ForThreshold = ThresholdOptions | WithOwnAlgorithm<ThresholdOptions>;

export async function runThreshold(
  given: ForThreshold,
  budget: Budget,
  listener: ThresholdListener = {},
): Promise<ThresholdResult> {
  const { result } = await withOwnAlgorithm(given, budget, async (options: ThresholdOptions) => ({
    result: await settleRows(SERIES_COMMANDS, options, budget, listener),
  }));
  return result;
}

export interface ThresholdCertificates {
  /** With `certificate`: those of the sizes that were decided, already verified, under names such as `3-agents-7-rounds`. */
  certificates?: Record<string, Certificate>;
  /** Why one of them is missing. The table stands without it. */
  certificateError?: string;
}

/** Is the first number of rounds at which the claim fails settled? It may never be, so give a limit or a signal. */
export function threshold(
  options: ForThreshold & OverBundles,
): Answered<ThresholdResult<BundleInstanceData> & ThresholdCertificates>;
export function threshold(options: ForThreshold): Answered<ThresholdResult<InstanceData> & ThresholdCertificates>;
export function threshold(options: ForThreshold): Answered<ThresholdResult & ThresholdCertificates> {
  return answered(THRESHOLD, options, async (asked, { budget }) => {
    if (!asked.certificate) return runThreshold(asked, budget);
    const kept: ThresholdCertificates = { certificates: {} };
    const result = await runThreshold(asked, budget, {
      async onStart({ claim }) {
        if (!isCertifiable(claim)) kept.certificateError = NO_CERTIFICATES;
      },
      async onDecided(size) {
        const { certificate, certificateError } = await certificateOf(size);
        if (certificate) kept.certificates = { ...kept.certificates, [size.name]: certificate };
        if (certificateError !== undefined) kept.certificateError = certificateError;
      },
    });
    return { ...result, ...kept };
  });
}

export const NO_CERTIFICATES = 'a claim about an algorithm has no certificates';
