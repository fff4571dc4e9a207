import { type JobOptions, runnerFor } from '../jobs/options.js';
import { concludeExhaust, type ExhaustResult, exhaustSpec, planExhaust } from '../prove/grid/exhaust.js';
import type { GridOptions } from '../prove/grid/grid.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface ExhaustOptions extends RunOptions, GridOptions, JobOptions {}

export type { ExhaustResult };

/** Checks a claim on every instance of a shape whose values lie on a grid. */
export function exhaust(options: ExhaustOptions): Promise<ExhaustResult | Unknown> {
  return orUnknown(async () => {
    const spec = exhaustSpec(options);
    return concludeExhaust(spec, await runnerFor(options)(planExhaust(spec), new Budget(options)));
  });
}
