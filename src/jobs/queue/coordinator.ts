import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobType, Queue, Job as QueueJob } from 'bullmq';
import { Undecided } from '../../support/errors.js';
import { packageVersion } from '../../support/version.js';
import { type Batch, type BatchResult, nothingDone } from '../batch.js';
import { type Dispatcher, FalseFind } from '../dispatcher.js';
import { unlessAborted, waitAtMost } from '../waiting.js';
import type { QueueAddress } from './address.js';
import { type Connection, connect } from './connection.js';
import { type Order, pulseKey, QUEUE_NAME, reply, resultOf } from './messages.js';

const BATCH_SECONDS = 1;
const POLL_MS = 50;
const PULSE_SECONDS = 30;
/** How long Redis may be away. */
const PATIENCE_SECONDS = 300;
const NO_WORKER_MS = 3000;
const TIDY_MS = 200;
/** A killed run leaves results behind, which Redis should not keep for ever. */
const KEPT = { age: 3600 };
const JOB_OPTIONS = { attempts: 3, removeOnComplete: KEPT, removeOnFail: KEPT };
const STATES: JobType[] = ['waiting', 'active', 'delayed', 'completed', 'failed'];

/** Has the workers of a queue run the dispatcher's batches. */
export async function coordinate(
  address: QueueAddress,
  dispatcher: Dispatcher,
  warn: (sentence: string) => void,
): Promise<void> {
  let coordinator: Coordinator | undefined;
  try {
    coordinator = new Coordinator(address, await connect(address, dispatcher.budget, warn), dispatcher, warn);
    await coordinator.run();
  } catch (error) {
    if (error instanceof FalseFind) dispatcher.stop('a worker sent a counterexample that does not refute the claim');
    else if (error instanceof Undecided) dispatcher.stop(error.message);
    else throw error;
  } finally {
    dispatcher.obstacle = coordinator ? coordinator.obstacle : `connecting to the queue at ${address.shown}`;
    await coordinator?.close();
  }
}

/** It reads the state of its jobs rather than listen for events, so there is nothing that it could miss. */
class Coordinator {
  private readonly id = randomUUID();
  private readonly version = packageVersion();
  private readonly queue: Queue;
  /** The batches that are out, by the ids of their BullMQ jobs. */
  private readonly sent = new Map<string, Batch>();
  private serial = 0;
  private unattended = true;
  private lastBusy = performance.now();
  private readonly said = new Set<string>();

  constructor(
    private readonly address: QueueAddress,
    private readonly connection: Connection,
    private readonly dispatcher: Dispatcher,
    private readonly warn: (sentence: string) => void,
  ) {
    this.queue = new connection.bullmq.Queue(QUEUE_NAME, connection.options);
    // A failure also fails the command that met it, and is dealt with there.
    this.queue.on('error', () => {});
  }

  async run(): Promise<void> {
    const { dispatcher } = this;
    while (!dispatcher.ended) {
      const { known, active, finished } = await this.patiently(() => this.look());
      // Redis restarted without them, or they never arrived.
      for (const id of this.sent.keys()) if (!known.has(id)) await this.settle(id, nothingDone());
      for (const id of finished) await this.collect(id);
      const busy = active + finished.length;
      this.unattended = busy === 0;
      if (busy > 0) this.lastBusy = performance.now();
      else if (performance.now() - this.lastBusy > NO_WORKER_MS) {
        this.warnOnce(`Waiting for workers. Start some with: envyproof worker --queue ${this.address.shown}`);
      }
      // Every worker should find its next batch waiting, and so should a new one.
      await this.send(2 * busy + 2 - this.sent.size);
      if (!dispatcher.ended) await sleep(POLL_MS);
    }
  }

  get obstacle(): string | undefined {
    if (this.connection.redis.status !== 'ready') return `the queue at ${this.address.shown} could not be reached`;
    return this.unattended ? `no worker was on the queue at ${this.address.shown}` : undefined;
  }

  async close(): Promise<void> {
    const { redis } = this.connection;
    if (redis.status === 'ready') {
      const removals = [...this.sent.keys()].map((id) => this.queue.remove(id));
      await waitAtMost(TIDY_MS, Promise.allSettled([redis.del(pulseKey(this.id)), ...removals]));
    }
    redis.disconnect();
  }

  private async look(): Promise<{ known: Set<string>; active: number; finished: string[] }> {
    const mine = async (states: JobType[]): Promise<string[]> =>
      (await this.queue.getRanges(states, 0, -1)).filter((id) => id.startsWith(this.id));
    const [known, active, finished] = await Promise.all([
      mine(STATES),
      mine(['active']),
      mine(['completed', 'failed']),
      this.connection.redis.set(pulseKey(this.id), this.version, 'EX', PULSE_SECONDS),
    ]);
    return { known: new Set(known), active: active.length, finished };
  }

  private async collect(id: string): Promise<void> {
    const batch = this.sent.get(id);
    const job = batch && (await this.patiently(() => this.queue.getJob(id)));
    // What has been read is recorded, or will be sent again, whatever becomes of its removal.
    this.queue.remove(id).catch(() => {});
    if (batch) await this.settle(id, job?.finishedOn ? this.resultIn(job, batch) : nothingDone());
  }

  private resultIn({ returnvalue, failedReason }: QueueJob, batch: Batch): BatchResult {
    if (!returnvalue && failedReason) {
      throw new Undecided(`the workers could not finish a unit: ${this.connection.causeOf(failedReason)}`);
    }
    const { data } = reply.safeParse(returnvalue);
    if (data && data.version !== this.version) {
      this.warnOnce(`A worker of envyproof ${data.version} was refused: this run needs ${this.version}.`);
      return nothingDone();
    }
    const result = data && (data.result === undefined ? nothingDone() : resultOf(data.result, batch));
    if (!result) throw new Undecided('a worker sent a result that is not valid');
    return result;
  }

  private async settle(id: string, result: BatchResult): Promise<void> {
    const batch = this.sent.get(id) as Batch;
    this.sent.delete(id);
    await this.dispatcher.record(batch, result);
  }

  private async send(most: number): Promise<void> {
    const jobs: Parameters<Queue['addBulk']>[0] = [];
    while (jobs.length < most) {
      const batch = this.dispatcher.take(BATCH_SECONDS);
      if (!batch) break;
      const jobId = `${this.id}-${this.serial++}`;
      const data: Order = { version: this.version, run: this.id, spec: this.dispatcher.job.spec, batch };
      this.sent.set(jobId, batch);
      jobs.push({ name: 'batch', data, opts: { ...JOB_OPTIONS, jobId } });
    }
    // Adding a job twice under one id adds it once.
    if (jobs.length > 0) await this.patiently(() => this.queue.addBulk(jobs));
  }

  /** Tries until Redis answers. Throws `Undecided` if the run ends first, or Redis stays away. */
  private async patiently<T>(command: () => Promise<T>): Promise<T> {
    const { dispatcher, connection, address } = this;
    let cause = 'it does not answer';
    const giveUp = (): void =>
      dispatcher.stop(`the queue at ${address.shown} has been out of use for ${PATIENCE_SECONDS} s (${cause})`);
    const timer = setTimeout(giveUp, PATIENCE_SECONDS * 1000);
    try {
      while (!dispatcher.ended) {
        try {
          const answer = await unlessAborted(
            dispatcher.budget.signal,
            command().then((value) => ({ value })),
          );
          if (answer) return answer.value;
        } catch (error) {
          cause = connection.causeOf(error);
          this.warnOnce(`The queue at ${address.shown} reports an error (${cause}); trying again.`);
          await sleep(POLL_MS);
        }
      }
    } finally {
      clearTimeout(timer);
    }
    throw new Undecided('the run has ended');
  }

  private warnOnce(sentence: string): void {
    if (!this.said.has(sentence)) this.warn(sentence);
    this.said.add(sentence);
  }
}
