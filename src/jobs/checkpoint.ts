import { stat } from 'node:fs/promises';
import type { Budget } from '../support/budget.js';
import { InputError, messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files/write.js';
import { checkSavedRun, formatCheckpoint, readCheckpoint, type SavedRun } from './checkpoint-file.js';
import { CompletedUnits } from './completed-units.js';
import type { Job } from './job.js';
import { formatShard, type Shard } from './shard.js';

const INTERVAL_MS = 1000;
/** A file with large proofs in it is written less often, so that it takes no more than this share of the time. */
const SHARE_OF_TIME = 0.05;

/** The run that a checkpoint holds, or undefined if the file is not there yet. */
export async function findSavedRun(path: string): Promise<SavedRun | undefined> {
  const file = await stat(path).catch(() => undefined);
  if (path === '-' || (file && !file.isFile())) throw new InputError(`${path}: a checkpoint must be an ordinary file`);
  return file && readCheckpoint(path);
}

/** Keeps a file up to date with the completed units. */
export class Checkpoint {
  /** Why the file is behind, if the latest write failed. */
  failure?: string;
  private behind = false;
  private timer?: NodeJS.Timeout;
  private writing: Promise<void> = Promise.resolve();
  private interval = INTERVAL_MS;

  private constructor(
    private readonly path: string,
    private readonly job: Job,
    readonly completed: CompletedUnits,
    private readonly warn: (sentence: string) => void,
  ) {}

  /** Takes up the file's results, or starts the file. One that is refused is left as it is. */
  static async open(
    path: string,
    job: Job,
    shard: Shard,
    budget: Budget,
    warn: (sentence: string) => void,
  ): Promise<Checkpoint> {
    const saved = await findSavedRun(path);
    const completed = saved?.completed ?? new CompletedUnits(job.units, shard);
    if (saved) await checkSavedRun(saved, job, budget, warn);
    if (formatShard(completed.shard) !== formatShard(shard)) {
      throw new InputError(
        `${path}: this is the checkpoint of shard ${formatShard(completed.shard)}, not ${formatShard(shard)}`,
      );
    }
    // A long run should learn now that it cannot be saved.
    if (!saved || !completed.finished) await writeAtomically(path, formatCheckpoint(job, completed));
    if (saved) {
      warn(
        `${completed.finished ? `${path} holds the finished run` : `Resuming ${path}`}: ${job.describeWork(completed.work)}.`,
      );
    }
    return new Checkpoint(path, job, completed, warn);
  }

  saveSoon(): void {
    this.behind = true;
    this.timer ??= setTimeout(() => void this.save(), this.interval);
  }

  /** A failure is reported, and the next call tries again: a full disk must not cost the answer. */
  save(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.writing = this.writing.then(() => (this.behind ? this.write() : undefined));
    return this.writing;
  }

  private async write(): Promise<void> {
    this.behind = false;
    try {
      const started = performance.now();
      const text = formatCheckpoint(this.job, this.completed);
      this.interval = Math.max(INTERVAL_MS, (performance.now() - started) / SHARE_OF_TIME);
      await writeAtomically(this.path, text);
      if (this.failure) this.warn(`${this.path} is being saved again.`);
      this.failure = undefined;
    } catch (error) {
      this.behind = true;
      if (!this.failure) this.warn(`The checkpoint was not saved: ${messageOf(error)}. The answer is not affected.`);
      this.failure = messageOf(error);
    }
  }
}
