import type { AnyInstanceData } from '../model/instance.js';
import type { Budget } from '../support/budget.js';

/** A job as plain JSON. With the package's version it fixes every unit, on any machine. */
export interface JobSpec {
  kind: string;
  [key: string]: unknown;
}

/** What one unit found, as plain JSON. It depends on the spec and the unit's index alone. */
export interface UnitResult {
  /** How much it covered (instances, evaluations or cases), as a decimal integer. The amounts are added up. */
  work: string;
  /** Ends the job, once every earlier unit is done. */
  counterexample?: AnyInstanceData;
  /** Anything else that the job needs at the end, such as a piece of a proof. Leave it out when there is nothing. */
  payload?: unknown;
  /**
   * The unit ran long and is not done: each of these must be run in its place, and may be split in turn.
   * The unit's `work` is counted once all of them are done, and their own is not.
   * A lone part is the rest of the unit. `work` is then what is covered so far, and the rest's own includes it.
   */
  parts?: unknown[];
}

/** The merged results of the units that are done, up to the first that has a counterexample. */
export interface JobOutcome {
  /** `found`: a counterexample; `complete`: all units are done and none has one; `stopped`: neither. */
  status: 'found' | 'complete' | 'stopped';
  /** Why the job stopped early. */
  reason?: string;
  /** How many units were merged. */
  units: number;
  work: bigint;
  /** Some of them were not run here, but taken on trust from a checkpoint, a shard or a queue's worker. */
  recorded: boolean;
  counterexample?: AnyInstanceData;
  payloads: { unit: number; payload: unknown }[];
}

/** All payloads in order. That of a unit which was split is the list of its parts' payloads. */
export function payloadsOf({ payloads }: JobOutcome): unknown[] {
  return payloads.flatMap(({ payload }) => payload);
}

/** A long computation, split into independent and deterministic units of up to about a second each, where it can be. */
export interface Job {
  spec: JobSpec;
  /** Goes up when a spec's units come to mean something else, so that old and new results are never mixed. */
  revision: number;
  /** Infinity for a search that only time ends. */
  units: number;
  /** Whether units can split into parts, so that there may be work for more threads than there are units. */
  splits?: boolean;
  /** Runs a unit, or a part of it. Throws `Undecided` when the budget ends first. */
  runUnit(index: number, budget: Budget, part?: unknown): Promise<UnitResult>;
  /** Re-checks exactly that a unit's find has the shape asked for and refutes the claim. */
  confirm(counterexample: AnyInstanceData, budget: Budget): Promise<boolean>;
  /** The progress so far, in words. */
  describeWork(work: bigint): string;
}

/** Makes the job of a spec from another thread, a file or a queue. A spec that is not valid is an `InputError`. */
export type Planner = (spec: JobSpec) => Promise<Job>;

/** Runs a job's units somewhere: in this thread, a pool, a queue, or not at all when shards hold the results. */
export type Runner = (job: Job, budget: Budget) => Promise<JobOutcome>;
