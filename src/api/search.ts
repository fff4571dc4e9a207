import { certifyFind, checkCertifiable } from '../certificate/find.js';
import { type JobOptions, runnerFor, seedFor } from '../jobs/options.js';
import type { InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { parseTarget } from '../question/target.js';
import { type SearchQuestion, searchSpec } from '../search/plan-search.js';
import { runSearch, type SearchResult } from '../search/search.js';
import { type ShrinkQuestion, type ShrinkResult, shrinkInstance } from '../search/shrink/request.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { type CertificateOption, type Certified, certified } from './certified.js';

export interface SearchOptions extends RunOptions, SearchQuestion, JobOptions, CertificateOption {
  seed?: number | string;
}

export interface ShrinkOptions extends RunOptions, ShrinkQuestion {}

/** Is there a counterexample of this shape? Annealing goes on until it finds one, so give a timeout or a signal. */
export function search(options: SearchOptions): Promise<(SearchResult & Certified) | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    const spec = searchSpec(options, await seedFor(options));
    const target = parseTarget(spec.target);
    if (options.certificate) checkCertifiable(target);
    const result = await runSearch(spec, runnerFor(options), budget);
    return {
      ...result,
      ...(await certified(options.certificate && result.verdict === 'yes', () => certifyFind(target, result, budget))),
    };
  });
}

/** Is this a counterexample, and how small can it be made? */
export function shrink(instance: InstanceData, options: ShrinkOptions): Promise<ShrinkResult | Unknown> {
  return orUnknown(() => shrinkInstance(instanceFromData(instance), options, new Budget(options)));
}
