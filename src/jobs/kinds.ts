import type { ExhaustResult } from '../prove/grid/exhaust.js';
import type { ProveResult, ProveSpec } from '../prove/prove.js';
import type { SearchSpec } from '../search/plan-search.js';
import type { SearchResult } from '../search/search.js';
import type { Budget } from '../support/budget.js';
import { InputError, messageOf } from '../support/errors.js';
import { undecidedReason } from '../support/verdict.js';
import { oneOf } from '../support/words.js';
import type { Job, JobOutcome, JobSpec } from './job.js';

/** What the command that ran a job answers with `--json`, and which command that was. */
export type JobResult =
  | ({ command: 'search' } & SearchResult)
  | ({ command: 'exhaust' } & ExhaustResult)
  | ({ command: 'prove' } & ProveResult);

interface Kind {
  /** Goes up when a spec's units come to mean something else, so that old and new results are never mixed. */
  revision: number;
  plan(spec: JobSpec): Promise<Job>;
  conclude(spec: JobSpec, outcome: JobOutcome, budget: Budget): Promise<JobResult>;
}

const KINDS: Record<JobResult['command'], Kind> = {
  search: {
    revision: 1,
    plan: async (spec: SearchSpec) => (await import('../search/plan-search.js')).planSearch(spec),
    conclude: async (spec: SearchSpec, outcome, budget) => {
      const { concludeSearch } = await import('../search/search.js');
      return { ...(await concludeSearch(spec, outcome, budget)), command: 'search' };
    },
  },
  exhaust: {
    revision: 1,
    plan: async (spec) => (await import('../prove/grid/exhaust.js')).planExhaust(spec),
    conclude: async (spec, outcome) => {
      const { concludeExhaust } = await import('../prove/grid/exhaust.js');
      return { ...concludeExhaust(spec, outcome), command: 'exhaust' };
    },
  },
  prove: {
    revision: 1,
    plan: async (spec: ProveSpec) => (await import('../prove/prove.js')).planProve(spec),
    conclude: async (spec: ProveSpec, outcome, budget) => {
      const { concludeProve } = await import('../prove/prove.js');
      return { ...(await concludeProve(spec, outcome, budget)), command: 'prove' };
    },
  },
};

export function kindOf(spec: JobSpec): Kind {
  return KINDS[oneOf('the kind of job', spec.kind, Object.keys(KINDS) as JobResult['command'][])];
}

/** The job of a spec from another thread, a file or a queue. */
export async function planJob(spec: JobSpec): Promise<Job> {
  try {
    return await kindOf(spec).plan(spec);
  } catch (error) {
    if (undecidedReason(error) !== undefined) throw error;
    throw new InputError(`its job is not valid: ${messageOf(error)}`);
  }
}
