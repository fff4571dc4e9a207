import { setImmediate } from 'node:timers/promises';
import { InputError, Undecided } from './errors.js';

export interface Progress {
  /** What is being done, in words. */
  message: string;
  /** The share finished, from 0 to 1, where that is known. */
  fraction?: number;
  secondsLeft?: number;
}

export interface RunOptions {
  /** Aborting ends the work with the verdict "unknown". */
  signal?: AbortSignal;
  /** In seconds. */
  timeout?: number;
  onProgress?: (progress: Progress) => void;
}

/** A long computation that yields every millisecond or so, which lets it be stopped. */
export type Task<T> = Generator<void, T, void>;

const SLICE_MS = 15;
const LAST_WORD_SECONDS = 0.3;

/** The time that a computation may use, and its line back to the caller. */
export class Budget {
  /** Fires on an interruption or at the deadline, for work that waits instead of computing. */
  readonly signal: AbortSignal;
  private readonly deadline: number;
  private lastPause = performance.now();

  constructor(
    private readonly options: RunOptions = {},
    readonly duringLongStep?: () => void,
  ) {
    const timeoutMs = (options.timeout ?? Number.POSITIVE_INFINITY) * 1000;
    if (Number.isNaN(timeoutMs)) throw new InputError('timeout must be a number of seconds');
    this.deadline = performance.now() + timeoutMs;
    const signals = options.signal ? [options.signal] : [];
    // Timers overflow at 2^31 ms; past that, polling the deadline is enough.
    if (timeoutMs < 2 ** 31) signals.push(timer(timeoutMs));
    this.signal = signals.length === 1 ? signals[0] : AbortSignal.any(signals);
  }

  /** Why the work must stop, or undefined while it may go on. */
  get stopReason(): string | undefined {
    if (this.signal.aborted)
      return this.signal.reason instanceof Undecided ? this.signal.reason.message : 'interrupted';
    return performance.now() >= this.deadline ? OUT_OF_TIME : undefined;
  }

  get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  /** A budget that ends with this one, or after `seconds` if that is sooner. */
  limitedTo(seconds: number): Budget {
    return new Budget(
      { ...this.options, signal: this.signal, timeout: Math.min(seconds, this.secondsLeft) },
      this.duringLongStep,
    );
  }

  /** A budget that ends with this one, or when the signal fires if that is sooner. */
  until(signal: AbortSignal, onProgress = this.options.onProgress): Budget {
    return new Budget({ signal: AbortSignal.any([this.signal, signal]), timeout: this.secondsLeft, onProgress });
  }

  /** This budget or, if it is all but spent, a moment more: enough to confirm a small result that is already found. */
  withLastWord(): Budget {
    return this.secondsLeft > LAST_WORD_SECONDS && !this.stopReason ? this : new Budget({ timeout: LAST_WORD_SECONDS });
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  /** Lets timers and signals through now and then. Throws `Undecided` once the budget is spent. */
  async pause(): Promise<void> {
    if (performance.now() - this.lastPause > SLICE_MS) {
      await setImmediate();
      this.lastPause = performance.now();
    }
    const reason = this.stopReason;
    if (reason !== undefined) throw new Undecided(reason);
  }

  async run<T>(task: Task<T>): Promise<T> {
    await this.pause();
    for (;;) {
      const step = this.stepOf(task);
      if (step.done) return step.value;
      if (performance.now() - this.lastPause > SLICE_MS) await this.pause();
    }
  }

  private stepOf<T>(task: Task<T>): IteratorResult<void, T> {
    running = this;
    try {
      return task.next();
    } finally {
      running = undefined;
    }
  }
}

let running: Budget | undefined;
let calls = 0;

/** For code inside a task that cannot yield, such as one long formula: throws `Undecided` once the task's time is up. */
export function stopIfSpent(): void {
  calls = (calls + 1) & 0x3fff;
  if (calls !== 0) return;
  running?.duringLongStep?.();
  const reason = running?.stopReason;
  if (reason !== undefined) throw new Undecided(reason);
}

export const OUT_OF_TIME = 'the time limit was reached';

function timer(milliseconds: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Undecided(OUT_OF_TIME)), Math.max(0, milliseconds)).unref();
  return controller.signal;
}

/** Runs a task to its end without pausing: for work known to be short. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
