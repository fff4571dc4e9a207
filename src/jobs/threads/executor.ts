import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import type { Dispatcher, Executor } from '../dispatcher.js';
import { BATCH_SECONDS, thisThread } from '../in-thread.js';
import { unlessAborted } from '../waiting.js';

/** A job that ends sooner never starts a thread. */
const ALONE_MS = 500;
/** A new thread runs cold, and slows this one, so it gains nothing on a job with less than this left. */
const WORTH_JOINING_SECONDS = 5;
/** The pace of uneven units can mislead, so after this many looks the others join anyway. */
const MOST_LOOKS = 8;

/** This thread works throughout, and up to `jobs` − 1 others join it if the job lasts. */
export function threadExecutor(jobs: number, warn: (sentence: string) => void): Executor {
  return async (dispatcher) => {
    const helpers = joinLater(dispatcher, jobs - 1, warn).catch((error) => {
      dispatcher.stop('a thread failed');
      throw error;
    });
    await allEnded([thisThread(dispatcher), helpers]);
  };
}

async function joinLater(dispatcher: Dispatcher, most: number, warn: (sentence: string) => void): Promise<void> {
  const { signal } = dispatcher.budget;
  if (most === 0) return;
  for (let look = 0; look < MOST_LOOKS; look++) {
    await setTimeout(ALONE_MS, undefined, { signal }).catch(() => {});
    // The first unit runs cold, so only an endless job is judged at the first look.
    if (
      (look > 0 || dispatcher.openUnits === Number.POSITIVE_INFINITY) &&
      dispatcher.secondsLeft > WORTH_JOINING_SECONDS
    )
      break;
  }
  const threads = dispatcher.job.splits ? most : Math.min(most, dispatcher.openUnits);
  if (dispatcher.ended || threads === 0) return;
  const { ThreadPool } = await import('./pool.js');
  const { spec } = dispatcher.job;
  const pool = new ThreadPool(threads);
  let warned = false;
  const lanes = allEnded(
    range(threads).map(async () => {
      try {
        await unlessAborted(signal, pool.prepare(spec));
      } catch (error) {
        if (!warned) warn(`A thread could not start (${messageOf(error)}), so the run goes on with fewer.`);
        warned = true;
        return;
      }
      await dispatcher.keepBusy(BATCH_SECONDS, (batch) => pool.run(spec, batch, signal));
    }),
  );
  // Closing comes first, since it is what ends a thread that does not stop by itself.
  await unlessAborted(signal, Promise.allSettled([lanes]));
  await pool.close();
  await lanes;
}

/** Like `Promise.all`, but a failure is thrown only when nothing is left running. */
async function allEnded(works: Promise<void>[]): Promise<void> {
  await Promise.allSettled(works);
  await Promise.all(works);
}
