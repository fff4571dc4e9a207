import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { threadLimits } from '../../support/address-space.js';
import { InputError } from '../../support/errors.js';
import { builtFile } from '../../support/paths.js';
import { whileEndingThreads } from '../../support/thread-ending.js';
import { type Batch, type BatchResult, nothingDone } from '../batch.js';
import type { JobSpec } from '../job.js';
import { onAbort, waitAtMost } from '../waiting.js';
import type { Order, Refusal } from './tasks.js';

/** How long threads get to hand over their results and end their solvers. Ctrl-C must leave time for a checkpoint. */
const WIND_DOWN_MS = 200;

/** Threads that run batches of any job. */
export class ThreadPool {
  private readonly piscina: Piscina;
  private readonly running = new Set<Promise<unknown>>();
  private used = false;
  private closed = false;

  constructor(threads: number) {
    this.piscina = new Piscina({
      // The build makes this from the file that hands `threadTasks` its planner.
      filename: builtFile('bundles/pool.cjs'),
      minThreads: threads,
      maxThreads: threads,
      // A thread blocked between batches could not end its idle solver.
      atomics: 'disabled',
      // The host program's own flags, such as --input-type, are not for these threads.
      execArgv: [],
      resourceLimits: threadLimits(),
      recordTiming: false,
    });
    // An idle thread that dies holds no work, and is replaced.
    this.piscina.on('error', () => {});
  }

  /** Resolves when one more thread has loaded the job, so that no batch waits for a thread to start. */
  prepare(spec: JobSpec): Promise<void> {
    return this.piscina.run(spec, { name: 'prepare' });
  }

  /** The signal asks the thread to stop its unit. Terminating it instead would leave its solver unreaped. */
  async run(spec: JobSpec, batch: Batch, signal: AbortSignal): Promise<BatchResult> {
    const { port1, port2 } = new MessageChannel();
    const withdraw = onAbort(signal, () => port1.postMessage('stop'));
    const order: Order = { spec, batch, stop: port2 };
    const task: Promise<BatchResult | Refusal> = this.piscina.run(order, { name: 'run', transferList: [port2] });
    this.used = true;
    this.running.add(task);
    try {
      const result = await task;
      if ('refused' in result) throw new InputError(result.refused);
      return result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') return nothingDone('memory ran out');
      if (this.closed) return nothingDone();
      throw error;
    } finally {
      this.running.delete(task);
      withdraw();
      port1.close();
    }
  }

  /** Call it after the signals of all running batches have fired. */
  async close(): Promise<void> {
    if (this.used) await waitAtMost(WIND_DOWN_MS, this.windDown());
    this.closed = true;
    await whileEndingThreads(() => this.piscina.destroy());
  }

  private async windDown(): Promise<void> {
    await Promise.allSettled(this.running);
    if (this.closed) return;
    // All threads are idle now, so each gets one of these.
    await Promise.all(this.piscina.threads.map(() => this.piscina.run(undefined, { name: 'cleanUp' })));
  }
}
