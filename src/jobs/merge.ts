import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { checkSavedRun, readCheckpoint, type SavedRun } from './checkpoint-file.js';
import { type CompletedUnits, lowestFind, outcomeOf } from './completed-units.js';
import { Dispatcher } from './dispatcher.js';
import { thisThread } from './in-thread.js';
import type { Job, JobOutcome, JobSpec, Planner } from './job.js';
import { formatShard } from './shard.js';

/** The most time that is spent on making a count exact when the verdict is known. */
const RECOUNT_SECONDS = 60;

/** A job's outcome, from the checkpoints of its shards. The files are only read. */
export async function mergeShards(
  paths: readonly string[],
  plan: Planner,
  budget: Budget,
  warn: (sentence: string) => void,
): Promise<{ spec: JobSpec; outcome: JobOutcome; shards: number }> {
  if (!Array.isArray(paths) || paths.length === 0) throw new InputError('merge needs a list of checkpoint files');
  const shards = new Map<number, SavedRun>();
  const first = await readCheckpoint(paths[0]);
  const job = await plan(first.spec).catch((error) => {
    throw error instanceof InputError ? new InputError(`${first.path}: ${error.message}`) : error;
  });
  for (const [position, path] of paths.entries()) {
    await budget.pause();
    const saved = position === 0 ? first : await readCheckpoint(path);
    await checkSavedRun(saved, job, budget, warn);
    const { shard } = saved.completed;
    const clash = shard.count === first.completed.shard.count ? shards.get(shard.index) : first;
    if (clash) {
      throw new InputError(
        `${path} holds shard ${formatShard(shard)}, and ${clash.path} holds shard ${formatShard(clash.completed.shard)}: ` +
          'give each shard of one split once',
      );
    }
    shards.set(shard.index, saved);
  }
  const parts = [...shards.values()].map(({ completed }) => completed);
  const find = lowestFind(parts);
  if (find) await countUpTo(find.unit, job, parts, budget);
  const outcome = outcomeOf(parts, whatIsLacking(parts), true);
  if (find && outcome.units <= find.unit) {
    warn(
      'The counterexample is confirmed, but not all the work before it was counted. ' +
        'A single run would count more, and might find another one first.',
    );
  }
  return { spec: job.spec, outcome, shards: first.completed.shard.count };
}

/** Other shards ran on past the find. Where one added up work from both sides of it, the earlier part is run again. */
async function countUpTo(unit: number, job: Job, parts: CompletedUnits[], budget: Budget): Promise<void> {
  const time = budget.limitedTo(Math.min(RECOUNT_SECONDS, budget.secondsLeft / 2));
  for (const completed of parts)
    await new Dispatcher(job, completed, time, completed.forgetAfter(unit)).run(thisThread);
}

function whatIsLacking(parts: CompletedUnits[]): string {
  const [{ shard, units }] = parts;
  const given = new Set(parts.map((part) => part.shard.index));
  const missing = range(shard.count)
    .map((index) => index + 1)
    .filter((index) => !given.has(index));
  const unfinished = parts.filter(({ finished }) => !finished).map((part) => part.shard.index);
  const clause = (indexes: number[], state: string): string[] => {
    if (indexes.length === 0) return [];
    const more = indexes.length > 10 ? ` and ${indexes.length - 10} more` : '';
    const listed = `${indexes.slice(0, 10).join(', ')}${more} of ${shard.count}`;
    return [indexes.length === 1 ? `shard ${listed} is ${state}` : `shards ${listed} are ${state}`];
  };
  return [
    ...clause(missing, 'missing'),
    ...(Number.isFinite(units)
      ? clause(
          unfinished.sort((left, right) => left - right),
          'not finished',
        )
      : ['no counterexample has been found so far']),
  ].join(', and ');
}
