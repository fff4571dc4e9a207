import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { whyNotServed } from '../algorithms/own/named.js';
import { parseJobs } from '../jobs/options.js';
import { parseAddress } from '../jobs/queue/address.js';
import type { Budget } from '../support/budget.js';
import type { Unknown } from '../support/verdict.js';
import { withOwnAlgorithm } from './own-algorithm.js';

export interface WorkerOptions extends OwnAlgorithmOptions {
  queue: string;
  jobs?: number | string;
  onWarning(sentence: string): void;
}

/** Works for the runs on a queue until the budget is spent. `onReady` is given the address without its password. */
export async function runWorker(
  options: WorkerOptions,
  budget: Budget,
  onReady: (address: string, threads: number) => void,
): Promise<Unknown & { units: string }> {
  const address = parseAddress(options.queue);
  const threads = parseJobs(options.jobs, options.onWarning);
  const { serve } = await import('../jobs/queue/worker.js');
  const { result } = await withOwnAlgorithm(options, budget, async () => {
    const units = await serve(address, threads, budget, {
      onReady: () => onReady(address.shown, threads),
      warn: options.onWarning,
      whyDeclined: whyNotServed(),
    });
    return {
      result: { verdict: 'unknown', reason: budget.stopReason ?? 'interrupted', units: String(units) } as const,
    };
  });
  return result;
}
