import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import type { JobSpec } from '../jobs/job.js';
import type { AnyInstanceData, InstanceData } from '../model/instance.js';
import { MERGE } from '../options/claims.js';
import type { Inquiry } from '../options/inquiry.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { type Answer, type CertificateOption, type Certified, withCertificate } from './answer.js';
import { type Answered, answered, type CommonOptions } from './call.js';
import { type JobResult, kindOf, planJob } from './job-kinds.js';
import { withOwnAlgorithm } from './own-algorithm.js';

export interface MergeOptions extends CommonOptions, OwnAlgorithmOptions, CertificateOption {}

/** The result of the function that ran the shards, which `command` names. */
/** The shards do not tell the compiler whether they are about bundle values. Where they may be, name the type of the data. */
export type MergeResult<Data = InstanceData> = JobResult<Data>;

type Merged = Answer<JobResult> & { spec: JobSpec; shards: number };

export function runMerge(
  files: readonly string[],
  options: MergeOptions,
  budget: Budget,
  inquiry: Inquiry,
): Promise<Merged> {
  return withOwnAlgorithm(options, budget, () => mergeFiles(files, options, budget, inquiry));
}

async function mergeFiles(
  files: readonly string[],
  options: MergeOptions,
  budget: Budget,
  inquiry: Inquiry,
): Promise<Merged> {
  const { mergeShards } = await import('../jobs/merge.js');
  const { spec, outcome, shards } = await mergeShards(files, planJob, budget, options.onWarning ?? (() => {}));
  const kind = await kindOf(spec);
  inquiry.adopt(kind.declaration, kind.optionsOf(spec));
  if (options.certificate && !kind.certifiable(spec)) {
    throw new InputError('--certificate is for search and prove, on claims about fair allocations');
  }
  const answer = await kind.conclude(spec, outcome, budget);
  return { ...answer, result: { ...answer.result, command: spec.kind } as JobResult, spec, shards };
}

/** The answer of a run, from the checkpoint files of its shards. */
export function merge<Data extends AnyInstanceData = InstanceData>(
  files: readonly string[],
  options?: MergeOptions,
): Answered<MergeResult<Data> & Certified>;
export function merge(files: readonly string[], options: MergeOptions = {}): Answered<JobResult & Certified> {
  return answered(MERGE, options, async (asked, { budget, inquiry }) =>
    withCertificate(await runMerge(files, asked, budget, inquiry), asked),
  );
}
