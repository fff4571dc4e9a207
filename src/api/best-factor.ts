import type { Certificate } from '../certificate/certificate.js';
import {
  type BestFactorAnswer,
  type BestFactorListener,
  type BestFactorOptions,
  type BestFactorResult,
  bisect,
  ENDS,
  type End,
} from '../series/best-factor.js';
import type { Commands } from '../series/proof-series.js';
import type { Budget } from '../support/budget.js';
import { certificateOf } from './answer.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';
import { runProve } from './prove-shape.js';
import { runSearch } from './search.js';

export { ENDS };

export const SERIES_COMMANDS: Commands = { prove: runProve, search: runSearch };

export async function runBestFactor(
  given: BestFactorOptions | WithOwnAlgorithm<BestFactorOptions>,
  budget: Budget,
  listener: BestFactorListener = {},
): Promise<BestFactorAnswer> {
  // An instance on which a module hangs is added to `result`, where it must not pass for the counterexample.
  const { result, answer } = await withOwnAlgorithm(given, budget, async (options: BestFactorOptions) => {
    const answer = await bisect(SERIES_COMMANDS, options, budget, listener);
    return { answer, result: { verdict: answer.result.verdict, reason: answer.result.reason } };
  });
  return result.reason === undefined ? answer : { ...answer, result: { ...answer.result, reason: result.reason } };
}

export interface BracketCertificates {
  /** With `certificate`: one for each end, already verified. An end that is still 0 or 1 needs none. */
  certificates?: Partial<Record<End, Certificate>>;
  /** Why one of them is missing. The bracket stands without it. */
  certificateError?: string;
}

/** The library's result: the bracket, with its certificates if they are wanted. */
export async function bestFactor(
  options: BestFactorOptions | WithOwnAlgorithm<BestFactorOptions>,
  budget: Budget,
): Promise<BestFactorResult & BracketCertificates> {
  const { result, ends } = await runBestFactor(options, budget);
  if (!options.certificate) return result;
  const kept: BracketCertificates = { certificates: {} };
  for (const end of ENDS) {
    const { certificate, certificateError } = await certificateOf({ result, ...ends[end] });
    if (certificate) kept.certificates = { ...kept.certificates, [end]: certificate };
    if (certificateError !== undefined) kept.certificateError = certificateError;
  }
  return { ...result, ...kept };
}
