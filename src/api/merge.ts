import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import type { JobSpec } from '../jobs/job.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import type { Answer, CertificateOption } from './answer.js';
import { type JobResult, kindOf, planJob } from './job-kinds.js';
import { withOwnAlgorithm } from './own-algorithm.js';

export interface MergeOptions extends RunOptions, OwnAlgorithmOptions {
  /** Hears of what does not change the verdict, such as a count that is not complete. */
  onWarning?: (sentence: string) => void;
}

/** The result of the function that ran the shards, which `command` names. */
export type MergeResult = JobResult;

type Merged = Answer<MergeResult> & { spec: JobSpec; shards: number };

export function runMerge(
  files: readonly string[],
  options: MergeOptions & CertificateOption,
  budget: Budget,
): Promise<Merged> {
  return withOwnAlgorithm(options, budget, () => mergeFiles(files, options, budget));
}

async function mergeFiles(
  files: readonly string[],
  options: MergeOptions & CertificateOption,
  budget: Budget,
): Promise<Merged> {
  const { mergeShards } = await import('../jobs/merge.js');
  const { spec, outcome, shards } = await mergeShards(files, planJob, budget, options.onWarning ?? (() => {}));
  const kind = await kindOf(spec);
  if (options.certificate && !kind.certifiable(spec)) {
    throw new InputError('--certificate is for search and prove, on claims about fair allocations');
  }
  const answer = await kind.conclude(spec, outcome, budget);
  return { ...answer, result: { ...answer.result, command: spec.kind } as MergeResult, spec, shards };
}

/** The answer of a run, from the checkpoint files of its shards. */
export function merge(files: readonly string[], options: MergeOptions = {}): Promise<MergeResult | Unknown> {
  return orUnknown(async () => (await runMerge(files, options, new Budget(options))).result);
}
