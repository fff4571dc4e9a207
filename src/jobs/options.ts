import { runInThread } from './in-thread.js';
import type { Runner } from './job.js';

/** How the units of `search`, `exhaust` and `prove` are run. The answer does not depend on it. */
export interface JobOptions {
  jobs?: number;
}

export function runnerFor(_options: JobOptions): Runner {
  return runInThread;
}
