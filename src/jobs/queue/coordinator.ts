import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue, Job as QueueJob } from 'bullmq';
import { Undecided } from '../../support/errors.js';
import { nestsTooDeeply, TOO_DEEP } from '../../support/limits.js';
import { quotedForShell } from '../../support/shell.js';
import { packageVersion } from '../../support/version.js';
import { type Batch, type BatchResult, nameOfWork, nothingDone } from '../batch.js';
import { type Dispatcher, FalseFind } from '../dispatcher.js';
import { unlessAborted, waitAtMost } from '../waiting.js';
import type { QueueAddress } from './address.js';
import { Attendance } from './attendance.js';
import { type Connection, connect } from './connection.js';
import { ALL_STATES, dropEvents, removeLeftovers } from './leftovers.js';
import { jobId, type Order, pulseKey, reply, resultOf, runOf } from './messages.js';

const BATCH_SECONDS = 1;
const POLL_MS = 50;
const PULSE_SECONDS = 30;
/** How long Redis may be away. */
const PATIENCE_SECONDS = 300;
const TIDY_MS = 200;
/** A batch may itself be what kills its workers. */
const MOST_LOSSES = 10;
const ATTEMPTS = 3;

type NewJobs = Parameters<Queue['addBulk']>[0];

/** The ids of a run's jobs, by what has become of them. */
interface Snapshot {
  known: Set<string>;
  held: string[];
  /** Taken by a worker whose lock has expired since. */
  abandoned: string[];
  finished: string[];
  heldForOtherRuns: boolean;
}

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
  private readonly attendance = new Attendance();
  private abandonedBefore: string[] = [];
  /** How often a batch was lost, by its first unit or its part. */
  private readonly losses = new Map<string, number>();
  /** The error that Redis is answering with, if any. */
  private failing?: string;
  private readonly said = new Set<string>();

  constructor(
    private readonly address: QueueAddress,
    private readonly connection: Connection,
    private readonly dispatcher: Dispatcher,
    private readonly warn: (sentence: string) => void,
  ) {
    this.queue = connection.queue;
  }

  async run(): Promise<void> {
    const { dispatcher } = this;
    await this.patiently(() => removeLeftovers(this.connection.redis, this.queue));
    while (!dispatcher.ended) {
      const { known, held, abandoned, finished, heldForOtherRuns } = await this.patiently(() => this.look());
      // Redis restarted without them, or they never arrived.
      for (const id of this.sent.keys()) if (!known.has(id)) await this.sendAgain(id);
      for (const id of finished) await this.collect(id);
      await this.takeBack(abandoned);
      const busy = held.length + finished.length;
      this.noteWorkers(busy > 0, heldForOtherRuns);
      // Every worker should find its next batch waiting, and so should a new one.
      await this.send(2 * busy + 2 - this.sent.size);
      if (!dispatcher.ended) await sleep(POLL_MS);
    }
  }

  get obstacle(): string | undefined {
    const queue = `the queue at ${this.address.shown}`;
    if (this.connection.redis.status !== 'ready') return `${queue} could not be reached`;
    if (this.failing) return `${queue} was reporting an error (${this.failing})`;
    return {
      starting: `no worker on ${queue} had taken any work yet`,
      served: undefined,
      'busy elsewhere': `the workers on ${queue} were busy with other runs`,
      'no worker': `no worker was on ${queue}`,
    }[this.attendance.state];
  }

  async close(): Promise<void> {
    const { redis } = this.connection;
    if (redis.status === 'ready') {
      await waitAtMost(TIDY_MS, Promise.all([redis.del(pulseKey(this.id)), removeLeftovers(redis, this.queue)]));
    }
    redis.disconnect();
  }

  private async look(): Promise<Snapshot> {
    const { queue } = this;
    const { redis } = this.connection;
    const isMine = (id: string): boolean => runOf(id) === this.id;
    const [all, active, finished, renewed] = await Promise.all([
      queue.getRanges(ALL_STATES, 0, -1),
      queue.getRanges(['active'], 0, -1),
      queue.getRanges(['completed', 'failed'], 0, -1),
      // A full Redis refuses SET but not EXPIRE, and it is collecting the results that makes room.
      redis.expire(pulseKey(this.id), PULSE_SECONDS),
      dropEvents(redis, queue),
    ]);
    if (!renewed) await redis.set(pulseKey(this.id), this.version, 'EX', PULSE_SECONDS);
    const locks = active.length > 0 ? await redis.mget(active.map((id) => `${queue.toKey(id)}:lock`)) : [];
    const held = active.filter((_, index) => locks[index] !== null);
    return {
      known: new Set(all.filter(isMine)),
      held: held.filter(isMine),
      abandoned: active.filter((id, index) => locks[index] === null && isMine(id)),
      finished: finished.filter(isMine),
      heldForOtherRuns: !held.every(isMine),
    };
  }

  private noteWorkers(serveThisRun: boolean, serveOtherRuns: boolean): void {
    this.attendance.observe(serveThisRun, serveOtherRuns);
    const { state } = this.attendance;
    const waiting = `Waiting for workers. Start some with: envyproof worker --queue ${quotedForShell(this.address.shown)}`;
    if (state === 'busy elsewhere') this.warnOnce('The workers are busy with other runs; waiting for a turn.');
    // It is news again each time that the last worker goes.
    if (state === 'no worker') this.warnOnce(waiting);
    else this.said.delete(waiting);
  }

  /** BullMQ leaves this to the other workers, and there may be none. */
  private async takeBack(abandoned: string[]): Promise<void> {
    // A job that finishes in the middle of a look seems abandoned, but only that once.
    const confirmed = abandoned.filter((id) => this.abandonedBefore.includes(id));
    this.abandonedBefore = abandoned;
    for (const id of confirmed) {
      if (!(await this.patiently(() => this.queue.remove(id))) || !this.sent.has(id)) continue;
      this.warnOnce('A worker stopped answering; its work is sent again.');
      await this.sendAgain(id);
    }
  }

  private async sendAgain(id: string): Promise<void> {
    const { first, part } = this.sent.get(id) as Batch;
    const name = nameOfWork(first, part);
    const losses = (this.losses.get(name) ?? 0) + 1;
    this.losses.set(name, losses);
    if (losses > MOST_LOSSES) throw this.failure(`the same work was lost ${losses} times, by its worker or by Redis`);
    await this.settle(id, nothingDone());
  }

  private failure(cause: string): Undecided {
    const { eviction } = this.connection;
    return new Undecided(eviction ? `${cause}; Redis may have dropped data, since ${eviction}` : cause);
  }

  private async collect(id: string): Promise<void> {
    const batch = this.sent.get(id);
    const job = batch && (await this.patiently(() => this.queue.getJob(id)));
    // What has been read is recorded, or will be sent again, whatever becomes of its removal.
    this.queue.remove(id).catch(() => {});
    if (!batch) return;
    // A job that Redis evicted comes back without its order, if at all.
    if (job?.finishedOn && job.data?.run === this.id) await this.settle(id, this.resultIn(job, batch));
    else await this.sendAgain(id);
  }

  private resultIn({ returnvalue, failedReason }: QueueJob, batch: Batch): BatchResult {
    if (!returnvalue && failedReason) {
      throw this.failure(`the workers could not finish a unit: ${this.connection.causeOf(failedReason)}`);
    }
    if (nestsTooDeeply(returnvalue)) throw this.failure(`a worker sent a result whose ${TOO_DEEP}`);
    const { data } = reply.safeParse(returnvalue);
    if (data && data.version !== this.version) {
      this.warnOnce(`A worker of envyproof ${data.version} was refused: this run needs ${this.version}.`);
      return nothingDone();
    }
    if (data?.declined) this.warnOnce('A worker declined: it must be started with the same --program or --module.');
    const result = data && (data.result === undefined ? nothingDone() : resultOf(data.result, batch));
    if (!result) throw this.failure('a worker sent a result that is not valid');
    return result;
  }

  private async settle(id: string, result: BatchResult): Promise<void> {
    const batch = this.sent.get(id) as Batch;
    this.sent.delete(id);
    await this.dispatcher.record(batch, result);
  }

  private async send(most: number): Promise<void> {
    const jobs: NewJobs = [];
    while (jobs.length < most) {
      const batch = this.dispatcher.take(BATCH_SECONDS);
      if (!batch) break;
      const id = jobId(this.id, this.serial++);
      const data: Order = { version: this.version, run: this.id, spec: this.dispatcher.job.spec, batch };
      this.sent.set(id, batch);
      jobs.push({ name: 'batch', data, opts: { attempts: ATTEMPTS, jobId: id } });
    }
    if (jobs.length === 0 || (await this.patiently(() => this.add(jobs)))) return;
    for (const { opts } of jobs) await this.settle(opts?.jobId as string, nothingDone());
  }

  /** False if Redis refuses while results wait: it may be full of them, so they are to be collected first. */
  private async add(jobs: NewJobs): Promise<boolean> {
    try {
      // Adding a job twice under one id adds it once.
      await this.queue.addBulk(jobs);
      return true;
    } catch (error) {
      if ((await this.look()).finished.length > 0) return false;
      throw error;
    }
  }

  /** Tries until Redis answers. Throws `Undecided` if the run ends first, or Redis stays away. */
  private async patiently<T>(command: () => Promise<T>): Promise<T> {
    const { dispatcher, connection, address } = this;
    const giveUp = (): void =>
      dispatcher.stop(
        `the queue at ${address.shown} has been out of use for ${PATIENCE_SECONDS} s (${this.failing ?? 'it does not answer'})`,
      );
    const timer = setTimeout(giveUp, PATIENCE_SECONDS * 1000);
    try {
      while (!dispatcher.ended) {
        try {
          const answer = await unlessAborted(
            dispatcher.budget.signal,
            command().then((value) => ({ value })),
          );
          if (!answer) continue;
          this.failing = undefined;
          return answer.value;
        } catch (error) {
          this.failing = connection.causeOf(error);
          this.warnOnce(`The queue at ${address.shown} reports an error (${this.failing}); trying again.`);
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
