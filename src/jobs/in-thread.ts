import { runBatch } from './batch.js';
import { CompletedUnits, outcomeOf } from './completed-units.js';
import { Dispatcher, type Executor } from './dispatcher.js';
import type { Runner } from './job.js';

/** Long enough to hide the cost of a message, short enough for progress and checkpoints to keep up. */
export const BATCH_SECONDS = 0.5;

export const thisThread: Executor = (dispatcher) =>
  dispatcher.keepBusy(BATCH_SECONDS, (batch) => runBatch(dispatcher.job, batch, dispatcher.budget));

/** Runs the units one after another in this thread. */
export const runInThread: Runner = async (job, budget) => {
  const completed = new CompletedUnits(job.units);
  return outcomeOf([completed], await new Dispatcher(job, completed, budget).run(thisThread), false);
};
