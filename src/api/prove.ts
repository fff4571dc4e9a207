import type { ProveResult } from '../prove/prove.js';
import type { BestFactorOptions, BestFactorResult } from '../series/best-factor.js';
import { Budget } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import type { AllRoundsOptions, AllRoundsResult } from './all-rounds.js';
import { type Certified, withCertificate } from './answer.js';
import type { BracketCertificates } from './best-factor.js';
import type { WithOwnAlgorithm } from './own-algorithm.js';
import { type ProveOptions, runProve } from './prove-shape.js';

export { type ProveOptions, runProve };

export function isForAllRounds(options: object): options is { rounds: 'all' } {
  const { rounds, types } = options as Partial<AllRoundsOptions>;
  return rounds !== undefined || types !== undefined;
}

export function isForBestFactor(options: object): options is { bestAlpha: true } {
  const { bestAlpha, tolerance } = options as Partial<BestFactorOptions>;
  return Boolean(bestAlpha) || tolerance !== undefined;
}

/** Does the claim hold for every number of rounds, with these values or types of item? */
export function prove(options: AllRoundsOptions): Promise<(AllRoundsResult & Certified) | Unknown>;
/** Is the shape's best factor bracketed within the tolerance? */
export function prove(
  options: BestFactorOptions | WithOwnAlgorithm<BestFactorOptions>,
): Promise<(BestFactorResult & BracketCertificates) | Unknown>;
/** Does the claim hold for all non-negative real values of this shape? */
export function prove(
  options: ProveOptions | WithOwnAlgorithm<ProveOptions>,
): Promise<(ProveResult & Certified) | Unknown>;
export function prove(
  options:
    | ProveOptions
    | WithOwnAlgorithm<ProveOptions>
    | AllRoundsOptions
    | BestFactorOptions
    | WithOwnAlgorithm<BestFactorOptions>,
): Promise<((ProveResult | AllRoundsResult | BestFactorResult) & Certified) | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    if (isForAllRounds(options))
      return withCertificate(await (await import('./all-rounds.js')).runAllRounds(options, budget), options);
    if (isForBestFactor(options)) return (await import('./best-factor.js')).bestFactor(options, budget);
    return withCertificate(await runProve(options, budget), options);
  });
}
