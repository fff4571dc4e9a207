import { type JobResult, kindOf } from '../jobs/kinds.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface MergeOptions extends RunOptions {
  /** Hears of what does not change the verdict, such as a count that is not complete. */
  onWarning?: (sentence: string) => void;
}

/** The result of the function that ran the shards, which `command` names. */
export type MergeResult = JobResult;

/** The answer of a run, from the checkpoint files of its shards. */
export function merge(files: readonly string[], options: MergeOptions = {}): Promise<MergeResult | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    const { mergeShards } = await import('../jobs/merge.js');
    const { spec, outcome } = await mergeShards(files, budget, options.onWarning ?? (() => {}));
    return kindOf(spec).conclude(spec, outcome, budget);
  });
}
