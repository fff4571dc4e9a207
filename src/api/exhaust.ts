import type { JobOutcome, JobSpec } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import { instanceFromData } from '../model/instance-data.js';
import { concludeExhaust, type ExhaustResult, exhaustSpec, planExhaust } from '../prove/grid/exhaust.js';
import { type GridOptions, gridOfSpec } from '../prove/grid/grid.js';
import { counterAllocationOf } from '../question/target.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import type { JobKind } from './answer.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

export interface ExhaustOptions extends RunOptions, GridOptions, JobOptions {}

export type { ExhaustResult };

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
    // Programs may hand the options of `search` to `exhaust`. A "yes" covers `tight` too, but a "no" may not.
    if (result.instance && (options as { tight?: boolean }).tight)
      throw new InputError('exhaust does not take the option tight; search does');
    return { spec, result };
  });
}

/** Checks a claim on every instance of a shape whose values lie on a grid. */
export function exhaust(options: ExhaustOptions | WithOwnAlgorithm<ExhaustOptions>): Promise<ExhaustResult | Unknown> {
  return orUnknown(async () => (await runExhaust(options, new Budget(options))).result);
}
