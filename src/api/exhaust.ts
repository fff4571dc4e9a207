import type { JobSpec } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import { concludeExhaust, type ExhaustResult, exhaustSpec, planExhaust } from '../prove/grid/exhaust.js';
import type { GridOptions } from '../prove/grid/grid.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import type { JobKind } from './answer.js';

export interface ExhaustOptions extends RunOptions, GridOptions, JobOptions {}

export type { ExhaustResult };

export const exhaustKind: JobKind<JobSpec, ExhaustResult> = {
  plan: planExhaust,
  certifiable: () => false,
  conclude: async (spec, outcome) => ({ result: concludeExhaust(spec, outcome) }),
};

/** `onStart` hears what is asked, once the options are known to be valid. */
export async function runExhaust(
  options: ExhaustOptions,
  budget: Budget,
  onStart?: (spec: JobSpec) => void,
): Promise<{ result: ExhaustResult; spec: JobSpec }> {
  const spec = exhaustSpec(options);
  const run = runnerFor(options);
  onStart?.(spec);
  return { spec, result: concludeExhaust(spec, await run(planExhaust(spec), budget)) };
}

/** Checks a claim on every instance of a shape whose values lie on a grid. */
export function exhaust(options: ExhaustOptions): Promise<ExhaustResult | Unknown> {
  return orUnknown(async () => (await runExhaust(options, new Budget(options))).result);
}
