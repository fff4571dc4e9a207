import type { Budget } from '../../support/budget.js';
import { Undecided } from '../../support/errors.js';

/** A computation that now and then yields how much work it has just done. A unit is some ten nanoseconds. */
export type Work<T> = Generator<number, T, void>;

/** About a millisecond. */
export const WORK_BETWEEN_PAUSES = 100_000;

/** One method of settling a question. */
export interface Method<T> {
  work: Work<T> | AsyncGenerator<number, T, void>;
  /** Its part of the time, relative to the others'. */
  share: number;
  /** It starts once a method with the share 1 would have done this much work. */
  after?: number;
  /** It never ends by itself unless it succeeds, so it is not left to run alone. */
  auxiliary?: boolean;
}

/**
 * Runs the methods by turns until one has an answer. Turns go by counted work, so every run gives the same answer.
 * A method that gives up leaves the others running.
 */
export async function interleave<T>(methods: readonly Method<T>[], budget: Budget): Promise<T> {
  let running = methods.map((method) => ({ ...method, clock: method.after ?? 0 }));
  for (;;) {
    await budget.pause();
    const next = running.reduce((earliest, method) => (method.clock < earliest.clock ? method : earliest));
    try {
      const step = await next.work.next();
      if (step.done) return step.value;
      next.clock += step.value / next.share;
    } catch (error) {
      running = running.filter((method) => method !== next);
      if (!(error instanceof Undecided) || running.every(({ auxiliary }) => auxiliary)) throw error;
    }
  }
}
