import { setMaxListeners } from 'node:events';
import type { Budget } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { nestsTooDeeply, TOO_DEEP } from '../../support/limits.js';
import { packageVersion } from '../../support/version.js';
import { counted } from '../../support/words.js';
import type { BatchResult } from '../batch.js';
import type { JobSpec } from '../job.js';
import { ThreadPool } from '../threads/pool.js';
import { onAbort, waitAtMost } from '../waiting.js';
import type { QueueAddress } from './address.js';
import { connect } from './connection.js';
import { isOver, removeLeftovers } from './leftovers.js';
import { envelope, type Order, order, QUEUE_NAME, type Reply } from './messages.js';

/** Units run in other threads, so this one renews its locks on time, and they can be short. */
const STALLING = { lockDuration: 10_000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 10 };
const RETRY_MS = 500;
const STAND_ASIDE_MS = 2000;
const WATCH_MS = 1000;
const TIDY_EVERY_MS = 2000;
const LEAVE_MS = 300;

export interface WorkerEvents {
  onReady(): void;
  warn(sentence: string): void;
  /** Why this worker must leave a job to others, if it must. */
  whyDeclined(spec: JobSpec): string | undefined;
}

/** Runs batches from a queue until the budget is spent. Returns how many units that came to. */
export async function serve(
  address: QueueAddress,
  threads: number,
  budget: Budget,
  { onReady, warn, whyDeclined }: WorkerEvents,
): Promise<number> {
  const { bullmq, redis, queue, eviction, options, causeOf } = await connect(address, budget, warn);
  const version = packageVersion();
  const pool = new ThreadPool(threads);
  const leaving = new AbortController();
  setMaxListeners(0, leaving.signal);
  let otherVersion: string | undefined;
  let units = 0;
  let declinedRun: string | undefined;

  /** A batch that is cut short gives what it has, and its run sends the rest to someone else. */
  async function runOrder({ run, spec, batch }: Order, lockLost?: AbortSignal): Promise<BatchResult> {
    const stopping = new AbortController();
    const stop = (): void => stopping.abort();
    const withdraw = onAbort(leaving.signal, stop);
    lockLost?.addEventListener('abort', stop);
    const watch = setInterval(() => isOver(redis, run).then((over) => over && stop(), stop), WATCH_MS);
    try {
      const { stopped, ...result } = await pool.run(spec, batch, stopping.signal);
      // Failing the job is what makes BullMQ try it again.
      if (stopped !== undefined && result.done === 0 && !stopping.signal.aborted) throw new Error(stopped);
      units += result.done;
      budget.report({ message: `${counted(units, 'unit')} of work done` });
      return result;
    } finally {
      clearInterval(watch);
      withdraw();
    }
  }

  async function answer(data: unknown, lockLost?: AbortSignal): Promise<Reply> {
    const sender = envelope.safeParse(data).data;
    if (sender && (await isOver(redis, sender.run))) return { version };
    if (sender && sender.version !== version) {
      otherVersion = sender.version;
      leaving.abort();
    }
    if (leaving.signal.aborted) return { version };
    if (nestsTooDeeply(data)) throw new bullmq.UnrecoverableError(`the message's ${TOO_DEEP}`);
    const valid = order.safeParse(data).data;
    if (!valid) {
      const cause =
        !sender && eviction ? `Redis may have dropped it, since ${eviction}` : 'the message is not a request for work';
      throw new bullmq.UnrecoverableError(cause);
    }
    const obstacle = whyDeclined(valid.spec);
    if (obstacle === undefined) return { version, result: await runOrder(valid, lockLost) };
    if (declinedRun !== valid.run) warn(`A run is left to other workers: ${obstacle}.`);
    declinedRun = valid.run;
    // The batch is sent again at once, and would keep coming back here if this worker did not stand aside.
    await worker.pause(true);
    setTimeout(() => leaving.signal.aborted || worker.resume(), STAND_ASIDE_MS).unref();
    return { version, declined: true };
  }

  const worker = new bullmq.Worker(QUEUE_NAME, (job, _token, signal) => answer(job.data, signal), {
    ...options,
    ...STALLING,
    concurrency: threads,
    runRetryDelay: RETRY_MS,
  });
  worker.on('failed', (_job, error) => warn(`A request for work failed: ${causeOf(error)}.`));
  worker.on('lockRenewalFailed', (ids) => {
    for (const id of ids) worker.cancelJob(id);
  });
  let lastError = '';
  worker.on('error', (error) => {
    // A lost connection has been reported already, and so have the jobs that went with it.
    const cause = causeOf(error);
    if (redis.status !== 'ready' || cause === lastError || /ECONN|EPIPE|lock|Missing key/.test(cause)) return;
    lastError = cause;
    warn(`The queue at ${address.shown} reports an error (${cause}).`);
  });
  // A run cannot remove what is finished after its end, or anything at all if it was killed.
  const tidy = async (): Promise<void> => {
    if (redis.status === 'ready') await removeLeftovers(redis, queue).catch(() => {});
  };
  const tidying = setInterval(tidy, TIDY_EVERY_MS);
  onReady();

  const withdraw = onAbort(budget.signal, () => leaving.abort());
  await new Promise<void>((resolve) => onAbort(leaving.signal, resolve));
  withdraw();
  clearInterval(tidying);
  await Promise.all([waitAtMost(LEAVE_MS, worker.close().then(tidy)), pool.close()]);
  redis.disconnect();
  if (otherVersion === undefined) return units;
  throw new InputError(`this worker is envyproof ${version}, but the run on ${address.shown} needs ${otherVersion}`);
}
