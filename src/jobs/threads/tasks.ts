import type { MessagePort } from 'node:worker_threads';
import { Budget } from '../../support/budget.js';
import { runCleanUps } from '../../support/clean-up.js';
import { InputError } from '../../support/errors.js';
import { type Batch, type BatchResult, runBatch } from '../batch.js';
import type { Job, JobSpec, Planner } from '../job.js';

export interface Order {
  spec: JobSpec;
  batch: Batch;
  /** Any message here stops the batch. */
  stop: MessagePort;
}

/** An `InputError`, which would lose its class on the way between threads. */
export interface Refusal {
  refused: string;
}

/** A queue's worker may serve several runs in turn, and a job builds tables that are worth keeping. */
const KEPT_JOBS = 4;

/** What a thread of the pool can be asked to do. The thread's entry file exports each under its name. */
export function threadTasks(plan: Planner): {
  prepare(spec: JobSpec): Promise<void>;
  run(order: Order): Promise<BatchResult | Refusal>;
  cleanUp(): Promise<void>;
} {
  const jobs = new Map<string, Job>();

  async function jobOf(spec: JobSpec): Promise<Job> {
    const key = JSON.stringify(spec);
    const job = jobs.get(key) ?? (await plan(spec));
    jobs.delete(key);
    jobs.set(key, job);
    if (jobs.size > KEPT_JOBS) jobs.delete([...jobs.keys()][0]);
    return job;
  }

  async function prepare(spec: JobSpec): Promise<void> {
    await jobOf(spec);
  }

  async function run({ spec, batch, stop }: Order): Promise<BatchResult | Refusal> {
    const stopping = new AbortController();
    stop.once('message', () => stopping.abort());
    try {
      const job = await jobOf(spec);
      if (batch.first + (batch.count - 1) * batch.step >= job.units) return { refused: 'the job has no such unit' };
      return await runBatch(job, batch, new Budget({ signal: stopping.signal }));
    } catch (error) {
      if (error instanceof InputError) return { refused: error.message };
      throw error;
    } finally {
      stop.close();
    }
  }

  return { prepare, run, cleanUp: runCleanUps };
}
