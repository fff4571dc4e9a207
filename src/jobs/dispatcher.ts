import { setMaxListeners } from 'node:events';
import type { AnyInstanceData } from '../model/instance.js';
import { Budget } from '../support/budget.js';
import { AlgorithmError, InputError, Undecided } from '../support/errors.js';
import { sum } from '../support/lists.js';
import { orUnknown } from '../support/verdict.js';
import { type Batch, type BatchResult, nameOfWork } from './batch.js';
import type { CompletedUnits, Stretch } from './completed-units.js';
import type { Job } from './job.js';
import { placeOf, unitAt } from './shard.js';
import type { Part } from './split-unit.js';
import { onAbort } from './waiting.js';

/** A unit's counterexample failed the re-check. Who is to blame depends on where it came from. */
export class FalseFind extends Error {
  override message = 'a self-check failed: a counterexample refutes the claim';
}

/** Whether data from anywhere, even data that is no instance at all, is a counterexample to the job. */
export async function isCounterexample(job: Job, data: AnyInstanceData, budget: Budget): Promise<boolean> {
  try {
    return await job.confirm(data, budget);
  } catch (error) {
    if (error instanceof InputError && !(error instanceof AlgorithmError)) return false;
    throw error;
  }
}

/** Takes batches from a dispatcher and records their results, until it ends. */
export type Executor = (dispatcher: Dispatcher) => Promise<void>;

/** One run: hands out the lowest open units in batches, records their results, and knows when to end. */
export class Dispatcher {
  /** For the units. It is spent when the run ends, for whatever cause. */
  readonly budget: Budget;
  /** Called when more units are completed. */
  onRecord?: () => void;
  /** What held the work up. It is added to the reason if the caller ends the run. */
  obstacle?: string;
  private readonly ending = new AbortController();
  private out = 0;
  /** The batches that are out and hold a part of a unit. */
  private readonly partsOut = new Map<Batch, Part>();
  private latest = { done: 0, seconds: 0 };
  private readonly failedOnce = new Set<string>();
  private sleepers: (() => void)[] = [];
  private readonly start: { time: number; done: number };

  constructor(
    readonly job: Job,
    private readonly completed: CompletedUnits,
    private readonly caller: Budget,
    private open: Stretch[] = completed.gaps(),
  ) {
    setMaxListeners(0, this.ending.signal);
    // A lone unit is the only one that knows how far the job is.
    const onProgress = job.units === 1 && !job.splits ? caller.report.bind(caller) : undefined;
    this.budget = new Budget({ signal: this.ending.signal, onProgress });
    this.start = { time: performance.now(), done: completed.progress };
  }

  get ended(): boolean {
    const reason = this.caller.stopReason;
    if (reason !== undefined) this.stop(reason);
    return this.ending.signal.aborted;
  }

  /** How many units nobody has taken yet. */
  get openUnits(): number {
    return sum(this.open.map(({ from, to }) => to - from));
  }

  /** At the pace so far. Not finite while that is unknown, or for a job with no end. */
  get secondsLeft(): number {
    const { progress: done, needed } = this.completed;
    return ((needed - done) * (performance.now() - this.start.time)) / 1000 / (done - this.start.done);
  }

  /** Returns why the run ended. */
  async run(executor: Executor): Promise<string> {
    const withdraw = onAbort(this.caller.signal, () => this.ended);
    try {
      this.review();
      if (!this.ended) await executor(this);
      const reason = this.budget.stopReason ?? 'the work was stopped';
      return this.obstacle && reason === this.caller.stopReason ? `${reason} while ${this.obstacle}` : reason;
    } finally {
      withdraw();
      this.stop('the run has ended');
    }
  }

  stop(reason: string): void {
    this.ending.abort(new Undecided(reason));
    this.wake();
  }

  /** A batch that should take about `seconds`, or undefined if nothing is open just now. */
  take(seconds: number): Batch | undefined {
    if (this.ended) return undefined;
    const part = this.takePart(seconds);
    const [stretch] = this.open;
    if (part || !stretch) return part;
    const { done, seconds: took } = this.latest;
    // Batches grow with what is known of the pace, and shrink towards the end so that all finish together.
    const wanted = Math.min(8 * done, (done * seconds) / (took || 1e-6), this.openUnits / (4 * (this.out + 1)));
    const count = Math.min(Math.max(1, Math.floor(wanted)), stretch.to - stretch.from);
    const first = unitAt(this.completed.shard, stretch.from);
    stretch.from += count;
    if (stretch.from === stretch.to) this.open.shift();
    this.out++;
    return { first, step: this.completed.shard.count, count, seconds };
  }

  private takePart(seconds: number): Batch | undefined {
    const taken = new Set(this.partsOut.values());
    for (const { unit, open } of this.completed.splitUnits) {
      const part = open.find((each) => !taken.has(each));
      if (!part) continue;
      const batch = { first: unit, step: this.completed.shard.count, count: 1, seconds, part: part.part };
      this.partsOut.set(batch, part);
      this.out++;
      return batch;
    }
    return undefined;
  }

  /** Enters what was done of a batch, and opens the rest again. A unit or part left undecided twice ends the run. */
  async record(batch: Batch, result: BatchResult): Promise<void> {
    const { job, completed } = this;
    const { counterexample, done, stopped } = result;
    const from = placeOf(completed.shard, batch.first);
    if (counterexample && from < completed.needed) {
      const confirmed = await orUnknown(() => isCounterexample(job, counterexample, this.budget));
      if (confirmed === false) throw new FalseFind();
      if (confirmed !== true) return this.stop(confirmed.reason);
    }
    const part = this.partsOut.get(batch);
    if (part) completed.addPart(batch.first, part, result);
    else this.recordUnits(from, batch, result);
    this.partsOut.delete(batch);
    this.out--;
    if (done > 0 || result.split) this.onRecord?.();
    this.open = this.open
      .map((stretch) => ({ from: stretch.from, to: Math.min(stretch.to, completed.needed) }))
      .filter((stretch) => stretch.from < stretch.to)
      .sort((left, right) => left.from - right.from);
    if (stopped !== undefined && from + done < completed.needed) {
      const name = nameOfWork(batch.first + done * batch.step, batch.part);
      if (this.failedOnce.has(name)) this.stop(stopped);
      this.failedOnce.add(name);
    }
    this.review();
  }

  private recordUnits(from: number, { count }: Batch, result: BatchResult): void {
    const { done, split } = result;
    this.completed.add(from, result);
    if (split) this.completed.addSplit(from + done, split);
    if (done > 0) this.latest = result;
    this.open.push({ from: from + done + (split ? 1 : 0), to: from + count });
  }

  /** Keeps one worker busy until the run ends. */
  async keepBusy(seconds: number, execute: (batch: Batch) => Promise<BatchResult>): Promise<void> {
    try {
      while (!this.ended) {
        const batch = this.take(seconds);
        if (batch) await this.record(batch, await execute(batch));
        else if (!this.ended) await new Promise<void>((resolve) => this.sleepers.push(resolve));
      }
    } finally {
      this.stop('a unit failed');
    }
  }

  private review(): void {
    const { done, needed, work, progress, splitUnits } = this.completed;
    if (done === needed || (this.open.length === 0 && this.out === 0 && splitUnits.length === 0))
      this.stop('its units are done');
    const { secondsLeft } = this;
    this.caller.report({
      message: this.job.describeWork(work),
      ...(Number.isFinite(needed) && needed > 0 && { fraction: progress / needed }),
      ...(Number.isFinite(secondsLeft) && { secondsLeft }),
    });
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.sleepers.splice(0)) resolve();
  }
}
