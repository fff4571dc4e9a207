import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { BATCH_SECONDS, thisThread } from '../in-thread.js';
import type { Crew, Schedule } from '../schedule.js';
import { unlessAborted } from '../waiting.js';

/** A job that ends sooner never starts a thread. */
const ALONE_MS = 500;
/** A new thread runs cold, and slows this one, so it gains nothing on a job with less than this left. */
const WORTH_JOINING_SECONDS = 5;
/** The pace of uneven units can mislead, so after this many looks the others join anyway. */
const MOST_LOOKS = 8;

/** This thread works throughout, and up to `jobs` − 1 others join it if the job lasts. */
export function threadCrew(jobs: number, warn: (sentence: string) => void): Crew {
  return async (schedule) => {
    const helpers = joinLater(schedule, jobs - 1, warn).catch((error) => {
      schedule.stop('a thread failed');
      throw error;
    });
    await allEnded([thisThread(schedule), helpers]);
  };
}

async function joinLater(schedule: Schedule, most: number, warn: (sentence: string) => void): Promise<void> {
  const { signal } = schedule.budget;
  if (most === 0) return;
  for (let look = 0; look < MOST_LOOKS; look++) {
    await setTimeout(ALONE_MS, undefined, { signal }).catch(() => {});
    // The first unit runs cold, so only an endless job is judged at the first look.
    if ((look > 0 || schedule.openUnits === Number.POSITIVE_INFINITY) && schedule.secondsLeft > WORTH_JOINING_SECONDS)
      break;
  }
  const threads = Math.min(most, schedule.openUnits);
  if (schedule.ended || threads === 0) return;
  const { ThreadPool } = await import('./pool.js');
  const { spec } = schedule.job;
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
      await schedule.keepBusy(BATCH_SECONDS, (batch) => pool.run(spec, batch, signal));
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
