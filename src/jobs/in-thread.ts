import { runBatch } from './batch.js';
import type { Runner } from './job.js';
import { Ledger, outcomeOf } from './ledger.js';
import { type Crew, Schedule } from './schedule.js';

/** Long enough to hide the cost of a message, short enough for progress and checkpoints to keep up. */
export const BATCH_SECONDS = 0.5;

export const thisThread: Crew = (schedule) =>
  schedule.keepBusy(BATCH_SECONDS, (batch) => runBatch(schedule.job, batch, schedule.budget));

/** Runs the units one after another in this thread. */
export const runInThread: Runner = async (job, budget) => {
  const ledger = new Ledger(job.units);
  return outcomeOf([ledger], await new Schedule(job, ledger, budget).run(thisThread));
};
