import { availableParallelism } from 'node:os';
import { threadsThatFit } from '../support/address-space.js';
import { InputError } from '../support/errors.js';
import { freshSeed } from '../support/random.js';
import { wholeNumber } from '../support/words.js';
import type { Checkpoint } from './checkpoint.js';
import type { SavedRun } from './checkpoint-file.js';
import { CompletedUnits, outcomeOf } from './completed-units.js';
import { Dispatcher, type Executor } from './dispatcher.js';
import type { Runner } from './job.js';
import { parseAddress } from './queue/address.js';
import { formatShard, parseShard, type Shard, WHOLE } from './shard.js';
import { threadExecutor } from './threads/executor.js';
import { onAbort } from './waiting.js';

/** How the units of `search`, `exhaust` and `prove` are run. The answer does not depend on it. */
export interface JobOptions {
  /** How many threads work at once; one for each core by default. */
  jobs?: number;
  /** A file that keeps the results so far. A run with the same options resumes it. */
  checkpoint?: string;
  /** `I/N`, with I from 1: run only that part of the job, into `checkpoint`, for `merge` to read. */
  shard?: string;
  /** A `redis://` or `rediss://` address. The units are run by `envyproof worker` processes that watch it. */
  queue?: string;
  /** Hears of what does not change the answer, such as a resumed run or a checkpoint that could not be written. */
  onWarning?: (sentence: string) => void;
}

const MOST_JOBS = 1024;

export function parseJobs(jobs: number | string | undefined, warn?: (sentence: string) => void): number {
  const wanted = jobs === undefined ? availableParallelism() : wholeNumber('jobs', jobs, 1, MOST_JOBS);
  const threads = Math.min(wanted, threadsThatFit());
  if (threads < wanted) warn?.(`Using ${threads} of ${wanted} threads: ulimit -v leaves no room for more.`);
  return threads;
}

function executorFor({ jobs, queue }: JobOptions, warn: (sentence: string) => void): Executor {
  if (queue === undefined) return threadExecutor(parseJobs(jobs, warn), warn);
  if (jobs !== undefined) throw new InputError('with a queue the workers do the work, so give --jobs to each of them');
  const address = parseAddress(queue);
  return async (dispatcher) => (await import('./queue/coordinator.js')).coordinate(address, dispatcher, warn);
}

function shardFor({ shard, checkpoint }: JobOptions): Shard {
  const parsed = shard === undefined ? WHOLE : parseShard(shard);
  if (parsed.count > 1 && checkpoint === undefined) {
    throw new InputError(
      'a shard needs a checkpoint file for its results, as in --shard 2/8 --checkpoint shard-2.json',
    );
  }
  return parsed;
}

export function runnerFor(options: JobOptions): Runner {
  const { checkpoint: path, onWarning: warn = () => {} } = options;
  if (path !== undefined && (typeof path !== 'string' || path === '')) {
    throw new InputError('checkpoint must be the name of a file');
  }
  const shard = shardFor(options);
  const executor = executorFor(options, warn);
  return async (job, budget) => {
    const checkpoint =
      path === undefined
        ? undefined
        : await (await import('./checkpoint.js')).Checkpoint.open(path, job, shard, budget, warn);
    const completed = checkpoint?.completed ?? new CompletedUnits(job.units);
    const recorded = completed.done > 0 || completed.splitUnits.length > 0 || options.queue !== undefined;
    const dispatcher = new Dispatcher(job, completed, budget);
    dispatcher.onRecord = () => checkpoint?.saveSoon();
    // After Ctrl-C time is short, so saving does not wait for the workers to stop.
    onAbort(dispatcher.budget.signal, () => void checkpoint?.save());
    const reason = await dispatcher.run(executor).finally(() => checkpoint?.save());
    return outcomeOf([completed], checkpoint && shard.count > 1 ? shardReason(checkpoint, reason) : reason, recorded);
  };
}

function shardReason({ completed, failure }: Checkpoint, reason: string): string {
  const name = `shard ${formatShard(completed.shard)}`;
  if (failure) return `the results of ${name} were not saved: ${failure}`;
  if (!completed.finished) return `${name} is not finished: ${reason}`;
  return `${name} is done. For the answer, run "envyproof merge" on the checkpoints of all ${completed.shard.count} shards`;
}

/** The seed of a search: the one given, else that of the checkpoint to be resumed, else a fresh one. */
export async function seedFor(options: JobOptions & { seed?: number | string }): Promise<number | string> {
  if (options.seed !== undefined) return options.seed;
  if (shardFor(options).count > 1) throw new InputError('the shards of a search need one --seed, the same for all');
  const saved = await savedRunFor(options);
  return saved && typeof saved.spec.seed === 'number' ? saved.spec.seed : freshSeed();
}

/** The run that these options would resume, if any. */
export async function savedRunFor({ checkpoint }: JobOptions): Promise<SavedRun | undefined> {
  return checkpoint ? (await import('./checkpoint.js')).findSavedRun(checkpoint) : undefined;
}
