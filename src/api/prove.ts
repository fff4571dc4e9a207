import type { BundleInstanceData, InstanceData } from '../model/instance.js';
import { PROVE } from '../options/claims.js';
import type { ProveResult } from '../prove/prove.js';
import type { BestFactorOptions, BestFactorResult } from '../series/best-factor.js';
import type { AllRoundsOptions, AllRoundsResult } from './all-rounds.js';
import { type Certified, withCertificate } from './answer.js';
import type { BracketCertificates } from './best-factor.js';
import { type Answered, answered } from './call.js';
import type { OverBundles } from './found-results.js';
import type { WithOwnAlgorithm } from './own-algorithm.js';
import { type ProveOptions, runProve } from './prove-shape.js';

export { type ProveOptions, runProve };

type ForShapes = Parameters<typeof runProve>[0];
type ForBestFactor = BestFactorOptions | WithOwnAlgorithm<BestFactorOptions>;

export function isForAllRounds(options: object): options is { rounds: 'all' } {
  return (options as Partial<AllRoundsOptions>).rounds !== undefined;
}

export function isForBestFactor(options: object): options is { bestAlpha: true } {
  return Boolean((options as Partial<BestFactorOptions>).bestAlpha);
}

/** Does the claim hold for every number of rounds, with these values or types of item? */
export function prove(options: AllRoundsOptions): Answered<AllRoundsResult & Certified>;
/** Is the shape's best factor bracketed within the tolerance? */
export function prove(options: ForBestFactor): Answered<BestFactorResult & BracketCertificates>;
/** Does the claim hold for all non-negative real values of this shape? */
export function prove(options: ForShapes & OverBundles): Answered<ProveResult<BundleInstanceData> & Certified>;
export function prove(options: ForShapes): Answered<ProveResult<InstanceData> & Certified>;
export function prove(
  options: ForShapes | AllRoundsOptions | ForBestFactor,
): Answered<(ProveResult | AllRoundsResult | BestFactorResult) & Certified> {
  return answered(PROVE, options, async (asked, { budget }) => {
    if (isForAllRounds(asked))
      return withCertificate(await (await import('./all-rounds.js')).runAllRounds(asked, budget), asked);
    if (isForBestFactor(asked)) return (await import('./best-factor.js')).bestFactor(asked, budget);
    return withCertificate(await runProve(asked, budget), asked);
  });
}
