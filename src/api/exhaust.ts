import type { JobOutcome, JobSpec } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import type { Instance } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { concludeExhaust, type ExhaustResult, exhaustSpec, planExhaust } from '../prove/grid/exhaust.js';
import { type GridOptions, gridOfSpec } from '../prove/grid/grid.js';
import { meetsRestrictions, parseRestrictions, type RestrictionOptions } from '../question/restrictions.js';
import { counterAllocationOf } from '../question/target.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import type { JobKind } from './answer.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

export interface ExhaustOptions extends RunOptions, GridOptions, JobOptions {}

export type { ExhaustResult };

/**
 * Programs may hand the options of `search` to `exhaust`, which goes through the whole grid all the same. A "yes" then
 * covers the narrower question too, but a counterexample that those options rule out would be a wrong "no".
 */
function refuseIfRuledOut(counterexample: Instance, options: RestrictionOptions & { tight?: boolean }): void {
  const { identicalBatches, positive, maxValue, agentTypes, itemTypes, tight } = options;
  const refusal = (key: string): InputError => new InputError(`exhaust does not take the option ${key}; search does`);
  for (const [key, value] of Object.entries({ identicalBatches, positive, maxValue, agentTypes, itemTypes })) {
    if (!meetsRestrictions(counterexample, parseRestrictions({ [key]: value }, counterexample))) throw refusal(key);
  }
  if (tight) throw refusal('tight');
}

async function conclude(spec: JobSpec, outcome: JobOutcome, budget: Budget): Promise<{ result: ExhaustResult }> {
  const result = concludeExhaust(spec, outcome);
  if (!result.instance) return { result };
  const shown = await counterAllocationOf(gridOfSpec(spec), instanceFromData(result.instance), budget);
  return { result: { ...result, ...shown } };
}

export const exhaustKind: JobKind<JobSpec, ExhaustResult> = {
  plan: planExhaust,
  certifiable: () => false,
  conclude,
};

/** `onStart` hears what is asked, once the options are known to be valid. */
export function runExhaust(
  given: ExhaustOptions | WithOwnAlgorithm<ExhaustOptions>,
  budget: Budget,
  onStart?: (spec: JobSpec) => void,
): Promise<{ result: ExhaustResult; spec: JobSpec }> {
  return withOwnAlgorithm(given, budget, async (options: ExhaustOptions) => {
    const spec = exhaustSpec(options);
    const run = runnerFor(options);
    onStart?.(spec);
    const { result } = await conclude(spec, await run(planExhaust(spec), budget), budget);
    if (result.instance) refuseIfRuledOut(instanceFromData(result.instance), options);
    return { spec, result };
  });
}

/** Checks a claim on every instance of a shape whose values lie on a grid. */
export function exhaust(options: ExhaustOptions | WithOwnAlgorithm<ExhaustOptions>): Promise<ExhaustResult | Unknown> {
  return orUnknown(async () => (await runExhaust(options, new Budget(options))).result);
}
