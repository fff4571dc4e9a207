import { refuseProgramOnUnknowns } from '../algorithms/own/own-algorithm.js';
import type { SavedRun } from '../jobs/checkpoint-file.js';
import { type Job, type JobOutcome, type JobSpec, payloadsOf, type UnitResult } from '../jobs/job.js';
import { MISCOUNTED, recordedBasis } from '../jobs/recorded.js';
import type { CriterionOptions } from '../language/criterion.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import { type AnyInstanceData, instanceToData } from '../model/instance.js';
import type { ShapeOptions } from '../model/shape.js';
import type { ClaimOptions } from '../question/claims/table.js';
import type { RestrictionOptions } from '../question/restrictions.js';
import {
  counterAllocationOf,
  type FailingOutput,
  parseTarget,
  type Target,
  type TargetOptions,
  targetToData,
} from '../question/target.js';
import { confirmCounterexample } from '../search/plan-search.js';
import { shrinkCounterexample } from '../search/shrink/shrink.js';
import { ENGINES, type EngineName } from '../solve/engine.js';
import { type Budget, finish } from '../support/budget.js';
import { ensure, InputError, Undecided } from '../support/errors.js';
import type { Verdict } from '../support/verdict.js';
import { oneOf, wholeNumber } from '../support/words.js';
import { OverLimit } from '../verifier/core/limits.js';
import { bundleSearchUnit } from './all-values/bundle-search.js';
import { checkExpandable } from './all-values/limits.js';
import type { Method } from './all-values/plans.js';
import { releasedUnits } from './all-values/released.js';
import { counterexampleFound, type Evidence, type Units, unitsOf } from './all-values/units.js';
import { hasNoInstance } from './all-values/vacuous.js';
import { proveAlgorithm } from './symbolic/prove-algorithm.js';

export interface ProveQuestion extends ShapeOptions, CriterionOptions, ClaimOptions, RestrictionOptions {
  engine?: EngineName;
  /** False asks Z3 the claim's own question, with no symmetry and no other shortcut. */
  shortcuts?: boolean;
}

/** Which units a job has. Checkpoints of revision 2 have `splits`, and those of revision 1 have neither key. */
interface Revision {
  revision?: number;
  splits?: boolean;
}

const REVISION = 3;

export interface ProveSpec extends JobSpec, Method, Revision {
  kind: 'prove';
  target: TargetOptions;
}

export interface ProveResult<Data = AnyInstanceData> extends FailingOutput {
  verdict: Verdict;
  reason?: string;
  claim: string;
  /**
   * For a "yes": `verifier` if the verifier has checked every step in this run, `z3` if it rests on Z3 alone, and
   * `recorded` if some of it was taken on trust from a checkpoint, a shard or a worker.
   */
  basis?: 'verifier' | 'z3' | 'recorded';
  /** With `recorded`: what to run so that nothing is taken on trust. */
  howToCheck?: string;
  /** With a "yes": no instance of the shape meets the restrictions and is in the assumed classes. */
  vacuous?: boolean;
  /** How many cases the proof is split into, and how many of them are closed. */
  cubes: string;
  cubesClosed: string;
  instance?: Data;
}

/** The answer is about one shape, and about every counterexample of it. */
function targetOf(question: TargetOptions): Target {
  return parseTarget({ ...question, agents: wholeNumber('agents', question.agents, 1), tight: false });
}

function checkProvable({ claim, shape }: Target): void {
  if (claim.algorithm && shape.valuations)
    throw new InputError('an algorithm cannot be run on unknown bundle values; exhaust and search take --valuations');
  if (!claim.algorithm?.own || !('command' in claim.algorithm.own.identity)) return;
  refuseProgramOnUnknowns();
}

function checkProofsCanBeKept({ claim }: Target, shortcuts: boolean): void {
  if (claim.algorithm)
    throw new InputError(`no certificate can be made for ${claim.name}: an algorithm's proof rests on Z3 alone`);
  if (!shortcuts) throw new InputError('a certificate needs the shortcuts, which the verifier justifies');
}

export function proveSpec(question: ProveQuestion, keepProofs: boolean): ProveSpec {
  const { shortcuts = true } = question;
  const target = targetOf(question);
  const engine = oneOf('engine', question.engine ?? 'native', ENGINES);
  checkProvable(target);
  if (keepProofs) checkProofsCanBeKept(target, shortcuts);
  // Z3's proofs cannot be checked without trusting its rewriting, so certificates come from the native prover.
  const method: Method = { engine: keepProofs ? 'native' : engine, shortcuts, keepProofs };
  checkExpandable(target, method);
  return {
    kind: 'prove',
    target: targetToData(target),
    ...method,
    ...(!target.claim.algorithm && { revision: REVISION }),
  };
}

/** A checkpoint of an earlier revision goes on with the cases that it was started with. */
export function specToResume<Spec extends JobSpec & { target: TargetOptions }>(spec: Spec, saved?: SavedRun): Spec {
  if (parseTarget(spec.target).claim.algorithm) return spec;
  if (!saved || saved.revision >= REVISION) return { ...spec, revision: REVISION };
  const { revision: _, ...earlier } = spec;
  return { ...earlier, ...(saved.revision === 2 && { splits: true }) } as Spec;
}

/** The complete decision of a target over all values. */
export function proofUnits(target: Target, method: Method & Revision): Units {
  if (!target.claim.algorithm)
    return (method.revision === REVISION || target.shape.valuations ? unitsOf : releasedUnits)(target, method);
  const run = async (_index: number, budget: Budget): Promise<UnitResult> => {
    const { counterexample } = await proveAlgorithm(target, budget);
    return counterexample ? counterexampleFound(counterexample) : { work: '1', payload: { restsOnZ3: true } };
  };
  return { count: 1, cases: 1, run };
}

export function jobOf(spec: JobSpec & Revision, target: Target, units: Units): Job {
  checkProvable(target);
  if (spec.revision !== undefined && spec.revision !== REVISION) throw new InputError('it needs a later envyproof');
  return {
    spec,
    revision: spec.revision ?? (spec.splits ? 2 : 1),
    splits: !target.claim.algorithm,
    units: units.count,
    runUnit: (index, budget, part) =>
      units.run(index, budget, part).catch((error: unknown) => {
        throw error instanceof OverLimit
          ? new Undecided(`the verifier would not check a case: ${error.message}`)
          : error;
      }),
    confirm: (data, budget) => confirmCounterexample(target, data, budget),
    describeWork: (work) => `${work} of ${units.cases} cases done`,
  };
}

export function planProve(spec: ProveSpec): Job {
  const target = parseTarget(spec.target);
  oneOf('engine', spec.engine, ENGINES);
  if (target.tight || target.family) throw new InputError('it has restrictions that prove does not take');
  // Otherwise the recorded proofs of some other claim about this shape would be verified in this claim's name.
  if (spec.keepProofs) checkProofsCanBeKept(target, spec.shortcuts);
  return jobOf(spec, target, proofUnits(target, spec));
}

export const BY_Z3: Method = { engine: 'z3', shortcuts: true, keepProofs: false };

/** The job of a search that leaves it to Z3, and so can also find that there is no counterexample. */
export function planSearchByZ3(spec: JobSpec & Revision, target: Target): Job {
  checkExpandable(target, BY_Z3);
  return jobOf(spec, target, proofUnits(target, { ...BY_Z3, revision: spec.revision }));
}

/** The job of a search among bundle values. */
export function planBundleSearch(spec: JobSpec, target: Target): Job {
  checkExpandable(target, { engine: 'native', shortcuts: true });
  return {
    spec,
    revision: 1,
    units: Number.POSITIVE_INFINITY,
    runUnit: (index, budget) => bundleSearchUnit(target, index, budget),
    confirm: (data, budget) => confirmCounterexample(target, data, budget),
    describeWork: (work) => `${work} families of values tried`,
  };
}

const KEEP_PROOFS =
  'Or run it afresh with --certificate, on every shard: the proofs are then kept, and the verifier checks them at the end.';

export async function concludeProve(spec: ProveSpec, outcome: JobOutcome, budget: Budget): Promise<ProveResult> {
  const target = parseTarget(spec.target);
  const units = proofUnits(target, spec);
  const { cases } = units;
  const about = { claim: target.claim.name, cubes: String(cases), cubesClosed: String(outcome.work) };
  if (outcome.counterexample) {
    const { instance } = await shrinkCounterexample(
      target,
      anyInstanceFromData(outcome.counterexample),
      { seed: 0, drop: false },
      budget,
    );
    const allocation = await counterAllocationOf(target, instance, budget);
    return { verdict: 'no', ...about, instance: instanceToData(instance), ...allocation };
  }
  if (outcome.status !== 'complete') return { verdict: 'unknown', reason: outcome.reason, ...about };
  const yes = { verdict: 'yes', ...((await hasNoInstance(target, budget)) && { vacuous: true }) } as const;
  if (outcome.recorded) {
    if (outcome.work !== BigInt(cases)) return { verdict: 'unknown', reason: MISCOUNTED, ...about, cubesClosed: '0' };
    return {
      ...yes,
      ...recordedBasis(!target.claim.algorithm && !spec.keepProofs ? KEEP_PROOFS : undefined),
      ...about,
    };
  }
  ensure(outcome.work === BigInt(cases), 'every case is closed');
  if (payloadsOf(outcome).some((payload) => 'restsOnZ3' in (payload as Evidence)))
    return { ...yes, basis: 'z3', ...about };
  if (units.checkCover) finish(units.checkCover());
  return { ...yes, basis: 'verifier', ...about };
}
