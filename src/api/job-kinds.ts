import type { Job, JobSpec } from '../jobs/job.js';
import type { AnyInstanceData } from '../model/instance.js';
import type { ExhaustResult } from '../prove/grid/exhaust.js';
import type { ProveResult } from '../prove/prove.js';
import type { SearchResult } from '../search/search.js';
import { InputError, messageOf } from '../support/errors.js';
import { undecidedReason } from '../support/verdict.js';
import { oneOf } from '../support/words.js';
import type { JobKind } from './answer.js';

/** What the command that ran a job answers with `--json`, and which command that was. */
export type JobResult<Data = AnyInstanceData> =
  | ({ command: 'search' } & SearchResult<Data>)
  | ({ command: 'exhaust' } & ExhaustResult<Data>)
  | ({ command: 'prove' } & ProveResult<Data>);

type AnyKind = JobKind<JobSpec, SearchResult | ExhaustResult | ProveResult>;

/** A thread loads only the kind that it is asked to run. */
const KINDS: Record<JobResult['command'], () => Promise<AnyKind>> = {
  search: async () => (await import('./search.js')).searchKind,
  exhaust: async () => (await import('./exhaust.js')).exhaustKind,
  prove: async () => (await import('./prove-shape.js')).proveKind,
};

export function kindOf(spec: JobSpec): Promise<AnyKind> {
  return KINDS[oneOf('the kind of job', spec.kind, Object.keys(KINDS) as JobResult['command'][])]();
}

/** The job of a spec from another thread, a file or a queue. */
export async function planJob(spec: JobSpec): Promise<Job> {
  try {
    return await (await kindOf(spec)).plan(spec);
  } catch (error) {
    if (undecidedReason(error) !== undefined) throw error;
    throw new InputError(`its job is not valid: ${messageOf(error)}`);
  }
}
