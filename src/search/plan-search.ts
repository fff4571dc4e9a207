import type { Job, JobSpec } from '../jobs/job.js';
import { checkHasBestFactor } from '../language/fairness.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import type { AnyInstanceData, Instance } from '../model/instance.js';
import { hasShape, parseTarget, refutes, type Target, type TargetOptions, targetToData } from '../question/target.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { oneOf, wholeNumber } from '../support/words.js';
import { annealUnit, lowFactorUnit } from './anneal/units.js';
import { atDelta, checkSearchableAtEveryDelta, deltaOfAttempt } from './every-delta.js';

export const SEARCH_ENGINES = ['anneal', 'z3'] as const;

export interface SearchQuestion extends TargetOptions {
  engine?: (typeof SEARCH_ENGINES)[number];
  /** Keep searching for instances whose best factor α is lower, until time runs out. */
  bestAlpha?: boolean;
  /** False keeps the values as they were found. */
  shrink?: boolean;
  /** Have Z3 look for the least maximum value. */
  minimize?: boolean;
}

export interface SearchSpec extends JobSpec {
  kind: 'search';
  target: TargetOptions;
  engine: (typeof SEARCH_ENGINES)[number];
  seed: number;
  bestAlpha: boolean;
  shrink: boolean;
  minimize: boolean;
  /** Any δ will do, and that of the target plays no part. */
  everyDelta?: true;
}

export function searchSpec(
  question: SearchQuestion & Pick<SearchSpec, 'everyDelta'>,
  seed: number | string,
): SearchSpec {
  const target = parseTarget(question);
  const { bestAlpha = false, shrink = true, minimize = false } = question;
  const engine = oneOf('engine', question.engine ?? 'anneal', SEARCH_ENGINES);
  const hasFactor = target.claim.ending === 'any' || target.claim.algorithm !== undefined;
  if (bestAlpha && (!hasFactor || target.family || target.tight || engine === 'z3' || minimize)) {
    throw new InputError(
      'best-alpha is for annealing on fair-exists or on an algorithm, and does not go with agents all, tight or minimize',
    );
  }
  if (bestAlpha) checkHasBestFactor(target.criterion, target.shape.kind);
  if (bestAlpha && target.claim.algorithm && target.criterion.requirements.length > 1) {
    throw new InputError(
      "best-alpha for an algorithm takes one requirement, since no other changes its output's factor",
    );
  }
  if (minimize && !shrink)
    throw new InputError('minimize starts from a shrunk instance, so it does not go with no-shrink');
  if (minimize) checkMinimizable(target);
  if (engine === 'z3' && target.tight && target.claim.adjustments)
    throw new InputError('the z3 engine does not take --tight with --adjustments; use anneal');
  if (engine === 'z3' && target.family) {
    throw new InputError('the z3 engine does not take agents all; use anneal');
  }
  if (target.shape.valuations && (bestAlpha || minimize || question.everyDelta)) {
    const flag = bestAlpha ? '--best-alpha' : minimize ? '--minimize' : '--delta all';
    throw new InputError(
      `${flag} needs additive values, so it does not go with --valuations ${target.shape.valuations}`,
    );
  }
  if (question.everyDelta) {
    if (engine === 'z3' || bestAlpha || minimize) throw new InputError('--delta all is for plain annealing');
    checkSearchableAtEveryDelta(target);
  }
  return {
    kind: 'search',
    target: targetToData(target),
    engine,
    seed: wholeNumber('seed', seed, 0),
    bestAlpha,
    shrink,
    minimize,
    ...(question.everyDelta && { everyDelta: true }),
  };
}

/** Looks for a counterexample of the same shape with the least maximum value. `minimal`: no smaller one exists. */
export type Minimizer = (
  target: Target,
  start: Instance,
  seed: number,
  budget: Budget,
) => Promise<{ instance: Instance; minimal: boolean }>;

export function checkMinimizable({ claim, family }: Target): void {
  if (family || !claim.ending)
    throw new InputError('minimize is for claims about the fair allocations of one instance');
}

/** Whether data from anywhere is a counterexample of exactly the shape asked for. */
export async function confirmCounterexample(target: Target, data: AnyInstanceData, budget: Budget): Promise<boolean> {
  const instance = anyInstanceFromData(data);
  return hasShape(instance, target.shape) && refutes(target, instance, budget);
}

/** What this counterexample has to refute. */
export function targetOf(spec: SearchSpec, found: AnyInstanceData): Target {
  const target = parseTarget(spec.target);
  return spec.everyDelta ? atDelta(target, anyInstanceFromData(found).delta) : target;
}

/** Whether a solver looks through families of bundle values, so that no instances are tried one by one. */
export const isForBundleSolver = ({ shape, claim }: Target): boolean =>
  shape.valuations !== undefined && !claim.algorithm;

export function planAnnealing(spec: SearchSpec, target: Target): Job {
  const seed = wholeNumber('seed', spec.seed, 0);
  const unit = spec.bestAlpha ? lowFactorUnit : annealUnit;
  return {
    spec,
    revision: 1,
    units: Number.POSITIVE_INFINITY,
    runUnit: (index, budget) =>
      unit(spec.everyDelta ? atDelta(target, deltaOfAttempt(seed, index)) : target, seed, index, budget),
    confirm: (data, budget) => confirmCounterexample(targetOf(spec, data), data, budget),
    describeWork: (work) => `${work.toLocaleString('en')} instances tried`,
  };
}
