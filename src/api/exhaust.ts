import type { JobOutcome, JobSpec } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import type { BundleInstanceData, InstanceData } from '../model/instance.js';
import { EXHAUST } from '../options/claims.js';
import { concludeExhaust, type ExhaustResult, exhaustSpec, planExhaust } from '../prove/grid/exhaust.js';
import { type GridOptions, gridOfSpec } from '../prove/grid/grid.js';
import { withOwnAlgorithmNamed } from '../question/flags.js';
import { counterAllocationOf } from '../question/target.js';
import type { Budget, RunOptions } from '../support/budget.js';
import type { JobKind } from './answer.js';
import { type Answered, answered } from './call.js';
import type { OverBundles } from './found-results.js';
import { warnOfCounterexample } from './nothing-feasible.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

export interface ExhaustOptions extends RunOptions, GridOptions, JobOptions {
  /** With `items`: only the shape with all of them in one batch. */
  static?: boolean;
}

type ForExhaust = ExhaustOptions | WithOwnAlgorithm<ExhaustOptions>;

async function conclude(spec: JobSpec, outcome: JobOutcome, budget: Budget): Promise<{ result: ExhaustResult }> {
  const result = concludeExhaust(spec, outcome);
  if (!result.instance) return { result };
  const shown = await counterAllocationOf(gridOfSpec(spec), anyInstanceFromData(result.instance), budget);
  return { result: { ...result, ...shown } };
}

export const exhaustKind: JobKind<JobSpec, ExhaustResult> = {
  declaration: EXHAUST,
  optionsOf: ({ grid }) => withOwnAlgorithmNamed(grid as object),
  plan: planExhaust,
  certifiable: () => false,
  conclude,
};

/** `onStart` hears what is asked, once the options are known to be valid. */
export function runExhaust(
  given: ForExhaust,
  budget: Budget,
  onStart?: (spec: JobSpec) => void,
): Promise<{ result: ExhaustResult; spec: JobSpec }> {
  return withOwnAlgorithm(given, budget, async (options: ExhaustOptions) => {
    const spec = exhaustSpec(options);
    const run = runnerFor(options);
    onStart?.(spec);
    const { result } = await conclude(spec, await run(planExhaust(spec), budget), budget);
    await warnOfCounterexample(result, gridOfSpec(spec).criterion, options, budget);
    return { spec, result };
  });
}

/** Checks a claim on every instance of a shape whose values lie on a grid. */
export function exhaust(options: ForExhaust & OverBundles): Answered<ExhaustResult<BundleInstanceData>>;
export function exhaust(options: ForExhaust): Answered<ExhaustResult<InstanceData>>;
export function exhaust(options: ForExhaust): Answered<ExhaustResult> {
  return answered(EXHAUST, options, async (asked, { budget }) => (await runExhaust(asked, budget)).result);
}
