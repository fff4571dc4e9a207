import type { AnyInstanceData } from '../model/instance.js';
import type { Budget } from '../support/budget.js';
import { undecidedReason } from '../support/verdict.js';
import type { Job, JobOutcome } from './job.js';

/** The units `first`, `first + step`, ..., sent together so that tiny units do not drown in messages. */
export interface Batch {
  first: number;
  step: number;
  count: number;
  /** No further unit is started after this long. */
  seconds: number;
  /** Run only this part of the one unit. */
  part?: unknown;
}

/** Tells the parts of a unit apart, and is the same whenever the same work is sent again. */
export const nameOfWork = (unit: number, part: unknown): string => JSON.stringify([unit, part]);

/** The merged results of the first `done` units of a batch. */
export interface BatchResult {
  done: number;
  work: string;
  payloads: JobOutcome['payloads'];
  /** Found by the last of them. */
  counterexample?: AnyInstanceData;
  /** The next unit ran long, and gave these parts instead of a result. */
  split?: { work: string; parts: unknown[] };
  /** Why the next unit was left undecided. */
  stopped?: string;
  seconds: number;
}

export function nothingDone(stopped?: string): BatchResult {
  return { done: 0, work: '0', payloads: [], stopped, seconds: 0 };
}

export async function runBatch(job: Job, batch: Batch, budget: Budget): Promise<BatchResult> {
  const started = performance.now();
  const result = nothingDone();
  let total = 0n;
  try {
    while (result.done < batch.count && result.seconds < batch.seconds && !result.counterexample) {
      await budget.pause();
      const unit = batch.first + result.done * batch.step;
      const { work, counterexample, payload, parts } = await job.runUnit(unit, budget, batch.part);
      if (parts) {
        result.split = { work, parts };
        break;
      }
      total += BigInt(work);
      if (payload !== undefined) result.payloads.push({ unit, payload });
      result.counterexample = counterexample;
      result.done++;
      result.seconds = (performance.now() - started) / 1000;
    }
  } catch (error) {
    result.stopped = undecidedReason(error);
    if (result.stopped === undefined) throw error;
  }
  return { ...result, work: String(total) };
}
