import type { JobType, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { pulseKey, runOf } from './messages.js';

export const ALL_STATES: JobType[] = ['waiting', 'active', 'delayed', 'completed', 'failed'];

export async function isOver(redis: Redis, run: string): Promise<boolean> {
  return (await redis.exists(pulseKey(run))) === 0;
}

/** BullMQ copies every result, proofs and all, into a stream of events. We never read it, and it cannot be turned off. */
export function dropEvents(redis: Redis, queue: Queue): Promise<number> {
  return redis.del(queue.keys.events);
}

/** Removes the batches and results of runs that are over. One that a worker still holds is left for the next time. */
export async function removeLeftovers(redis: Redis, queue: Queue): Promise<void> {
  const ids = await queue.getRanges(ALL_STATES, 0, -1);
  const runs = [...new Set(ids.map(runOf))].filter((run) => run !== undefined);
  await Promise.all(
    runs.map(async (run) => {
      if (await isOver(redis, run))
        await Promise.all(ids.filter((id) => runOf(id) === run).map((id) => queue.remove(id)));
    }),
  );
  await dropEvents(redis, queue);
}
