import { setImmediate } from 'node:timers/promises';
import type { Budget, Task } from '../../support/budget.js';

/** Sizes bound the work, so a page is the same on every machine. This only catches what they miss. */
const LONGEST_MS = 10_000;
/** What the page may take once the command's budget is spent: the answer is lost if the command lingers. */
const OVERTIME_MS = 80;
const HURRY_BELOW_SECONDS = 1;
const HURRIED_SHARE = 1 / 20;
const SLICE_MS = 15;

/** The time and the room that a page may use. Unlike a budget it never throws: figures stop early, and say so. */
export class Allowance {
  private deadline: number;

  constructor(
    private readonly budget: Budget,
    private readonly sections: number,
  ) {
    this.deadline = performance.now() + Math.min(LONGEST_MS, Math.max(0, budget.secondsLeft * 1000) + OVERTIME_MS);
  }

  get spent(): boolean {
    return performance.now() > this.deadline;
  }

  /** One section's part of a limit on the whole page. */
  part(limit: number): number {
    const hurried = this.budget.stopReason !== undefined || this.budget.secondsLeft < HURRY_BELOW_SECONDS;
    return Math.ceil((limit / this.sections) * (hurried ? HURRIED_SHARE : 1));
  }

  /** Runs a task that watches `spent` itself, letting an interruption through. */
  async run<T>(task: Task<T>): Promise<T> {
    for (let lastPause = performance.now(); ; ) {
      const step = task.next();
      if (step.done) return step.value;
      if (performance.now() - lastPause < SLICE_MS) continue;
      await setImmediate();
      lastPause = performance.now();
      if (this.budget.stopReason !== undefined) this.deadline = Math.min(this.deadline, lastPause + OVERTIME_MS);
    }
  }

  /** The task's result, or undefined if time runs out first. */
  *attempt<T>(task: Task<T>): Task<T | undefined> {
    while (!this.spent) {
      const step = task.next();
      if (step.done) return step.value;
      yield;
    }
    return undefined;
  }
}
