import { type AnyInstance, type AnyInstanceData, instanceToData } from '../../model/instance.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import type { Budget } from '../../support/budget.js';
import { AlgorithmError, InputError, Undecided } from '../../support/errors.js';
import { safe } from '../../support/words.js';
import { LIMITS } from './limits.js';

/** What a job's spec says of a user's algorithm. It is only ever compared with what the command line named. */
export type Identity =
  { command: string; scriptChecksum: string; filesChecksum?: string } | { moduleName: string; moduleChecksum: string };

/** A user's program or module, as one thread runs it. */
export interface OwnAlgorithm {
  identity: Identity;
  /** What an answer assumes of it, if that rests on recorded work. */
  assumption?: string;
  /** How many answers of each sort it has given in this thread. */
  answered: { allocations: number; nulls: number };
  /** The output for each instance, or undefined for one outside the algorithm's domain. */
  allocate(instances: Iterable<AnyInstance>, budget: Budget): Promise<(AllocationOrSchedule | undefined)[]>;
  /** Ends whatever it has started. */
  close(): Promise<void>;
}

/** How long an algorithm is waited for. */
export interface Waiting {
  /** For one instance. */
  seconds: number;
  /** The end of the run's own time, as `Date.now` counts. */
  deadline: number;
  /** Hears of an instance that was left without an answer. */
  onUnanswered(unanswered: { reason: string; instance: AnyInstanceData }): void;
  /** Hears that an instance was outside the algorithm's domain, once for each thread. */
  onFirstNull(): void;
}

/** Stands as the option `module` for a function that another process runs. */
export interface RunsElsewhere {
  takeUp(waiting: Waiting): OwnAlgorithm;
}

export const runsElsewhere = (module: unknown): module is RunsElsewhere =>
  typeof module === 'function' && 'takeUp' in module;

export function countAnswer({ answered }: OwnAlgorithm, waiting: Waiting, isNull: boolean): void {
  if (!isNull) answered.allocations++;
  else if (answered.nulls++ === 0) waiting.onFirstNull();
}

export const nameOf = (identity: Identity): string =>
  safe('command' in identity ? identity.command : identity.moduleName);

export function describeIdentity(identity: Identity): string {
  return 'command' in identity ? `the program \`${nameOf(identity)}\`` : nameOf(identity);
}

export function instanceLine(instance: AnyInstance): string {
  return JSON.stringify(instanceToData({ ...instance, note: undefined, source: undefined }));
}

function shownInstance(instance: AnyInstance): string {
  const line = safe(instanceLine(instance));
  return line.length > LIMITS.shownCharacters ? `${line.slice(0, LIMITS.shownCharacters)}...` : line;
}

/** Bad input, shown with the instance that caused it. */
export function faultOn(
  identity: Identity,
  instance: AnyInstance,
  fault: string,
  ...details: string[]
): AlgorithmError {
  const lines = [`${describeIdentity(identity)} ${fault}`, `The instance: ${shownInstance(instance)}`, ...details];
  return new AlgorithmError(lines.join('\n'));
}

export function differentAnswers(identity: Identity, instance: AnyInstance): AlgorithmError {
  return faultOn(identity, instance, 'gave two different answers for one instance', DEPEND_ON_THE_INSTANCE);
}

export function refuseProgramOnUnknowns(): never {
  throw new InputError(
    'a program cannot be run on unknown values; write the algorithm as a --module, or use exhaust or search',
  );
}

export function changedSinceStart(identity: Identity): AlgorithmError {
  return new AlgorithmError(`${describeIdentity(identity)} has been changed since this command started`);
}

export const DEPEND_ON_THE_INSTANCE =
  'Its answer must depend on the instance alone: keep no state between calls, and give any random generator the same seed each time.';

/** An instance that has been waited for this long when time runs out is likely to be the cause. */
const SUSPICIOUS_SECONDS = 0.25;

/** Why the wait for an answer ended. `stopReason` is given if it was the run's own time that ran out. */
export function unanswered(
  identity: Identity,
  waiting: Waiting,
  instance: AnyInstance,
  { seconds, stopReason, advice = '' }: { seconds: number; stopReason?: string; advice?: string },
): Undecided {
  if (stopReason !== undefined && seconds < SUSPICIOUS_SECONDS) return new Undecided(stopReason);
  const silence = `${describeIdentity(identity)} gave no answer in ${Number(seconds.toFixed(1))} s`;
  const cause = stopReason === undefined ? `${silence} (--answer-timeout)` : `${stopReason}, and ${silence}`;
  const reason = `${cause}. ${advice}The instance: ${shownInstance(instance)}`;
  waiting.onUnanswered({ reason, instance: instanceToData(instance) });
  return new Undecided(reason);
}
