import { isCounterexample } from '../jobs/dispatcher.js';
import type { JobOutcome } from '../jobs/job.js';
import { recordedBasis } from '../jobs/recorded.js';
import { alphaOf, withFactor } from '../language/criterion.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import { memberOf, smallestMember } from '../model/family.js';
import { type AnyInstanceData, type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { formatRational, parseRational, type Rational } from '../model/rational.js';
import { reduce } from '../model/reduction.js';
import { formatBatches, parseBatches } from '../model/shape.js';
import { asFlags } from '../question/flags.js';
import { counterAllocationOf, type FailingOutput, parseTarget, type Target } from '../question/target.js';
import { bestAlpha, justAbove } from '../solve/best-alpha.js';
import { answerEveryDelta, type EveryDelta } from '../solve/every-delta/answer.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { orUnknown, type Verdict } from '../support/verdict.js';
import { factorOfAlgorithm, withFactorAtMost } from './algorithm/factor.js';
import { withMostAdjustments } from './algorithm/most-adjustments.js';
import type { LowFactor } from './anneal/units.js';
import { isForBundleSolver, type Minimizer, planAnnealing, type SearchSpec, targetOf } from './plan-search.js';
import { shrinkCounterexample } from './shrink/shrink.js';
import { largestValue } from './shrink/smallest.js';

export interface SearchResult<Data = AnyInstanceData> extends FailingOutput, Partial<EveryDelta> {
  verdict: Verdict;
  /** Why the verdict is "unknown". */
  reason?: string;
  /** With "no": `z3` if Z3 closed every case in this run, `recorded` if some were taken on trust. */
  basis?: 'z3' | 'recorded';
  /** With `recorded`: what to run so that nothing is taken on trust. */
  howToCheck?: string;
  claim: string;
  seed: string;
  /** The command that finds the same instance again. */
  replay: string;
  /** Instances scored by the annealer, before shrinking. */
  evaluations?: string;
  /** For a family, its smallest member. */
  instance?: Data;
  pattern?: InstanceData;
  maxValue?: string;
  /** False when time ran out while shrinking. */
  shrunk?: boolean;
  /** With `minimize`: whether Z3 has proved that no smaller maximum will do. */
  minimal?: boolean;
  /** With `bestAlpha`: the instance's exact best factor. */
  alpha?: string;
}

/** A search for low factors never ends by itself. */
const LOW_FACTOR_SECONDS = 60;

/** The part of the budget that the search itself may use. */
export function timeToSearch({ bestAlpha }: SearchSpec, budget: Budget): Budget {
  const left = budget.secondsLeft;
  if (!bestAlpha) return budget;
  return budget.limitedTo(Number.isFinite(left) ? left - Math.min(left / 4, 60) : LOW_FACTOR_SECONDS);
}

/** The answer, from the units' results alone. Time that runs out from here on only leaves the counterexample less polished. */
export async function concludeSearch(
  spec: SearchSpec,
  outcome: JobOutcome,
  minimize: Minimizer,
  budget: Budget,
  replay: string,
): Promise<SearchResult> {
  const target = parseTarget(spec.target);
  const about = {
    claim: target.claim.name,
    seed: String(spec.seed),
    replay,
    ...(spec.engine === 'anneal' && !isForBundleSolver(target) && { evaluations: String(outcome.work) }),
  };
  const lowest = spec.bestAlpha ? lowestFactorIn(outcome) : undefined;
  if (lowest !== undefined && !(await isCounterexample(planAnnealing(spec, target), lowest, budget.withLastWord()))) {
    ensure(outcome.recorded, 'the instance with the lowest factor refutes the claim');
    const reason = 'a counterexample recorded by a checkpoint, a shard or a worker does not refute the claim';
    return { verdict: 'unknown', reason, ...about };
  }
  const given = spec.bestAlpha ? lowest : outcome.counterexample;
  if (!given) {
    if (outcome.status !== 'complete') return { verdict: 'unknown', reason: outcome.reason, ...about };
    return { verdict: 'no', ...(outcome.recorded ? recordedBasis() : { basis: 'z3' }), ...about };
  }
  if (given.bundleValues) {
    const found = anyInstanceFromData(given);
    const small = spec.shrink && (await shrinkCounterexample(target, found, { seed: spec.seed, drop: false }, budget));
    const instance = small ? small.instance : found;
    return {
      verdict: 'yes',
      ...about,
      instance: instanceToData({ ...instance, source: replay }),
      ...(await counterAllocationOf(target, instance, budget)),
      maxValue: formatRational(largestValue(instance)),
      ...(small && { shrunk: small.finished }),
    };
  }
  const worst = await withMostAdjustments(
    targetOf(spec, given),
    instanceFromData(given),
    spec.seed,
    budget.limitedTo(budget.secondsLeft * 0.7),
  );
  const found = spec.bestAlpha
    ? await polishKeepingFactor(spec, target, worst.instance, budget)
    : await polish(spec, worst.target, worst.instance, budget, spec.minimize ? minimize : undefined);
  const { instance, ...facts } = found;
  const source = about.replay;
  const shown = target.family ? memberOf(instance, smallestMember(instance)) : instance;
  return {
    verdict: 'yes',
    ...about,
    instance: instanceToData({ ...shown, source }),
    ...(target.family && { pattern: instanceToData({ ...instance, source }) }),
    ...(await counterAllocationOf(target, instance, budget)),
    maxValue: formatRational(largestValue(instance)),
    ...facts,
    ...(spec.everyDelta && (await deltasOf(instance, target, budget))),
  };
}

/** They are left out if time runs out first. */
async function deltasOf(instance: Instance, { criterion }: Target, budget: Budget): Promise<EveryDelta | undefined> {
  const deltas = await orUnknown(() => answerEveryDelta(instance, criterion, budget.withLastWord()));
  return 'reason' in deltas ? undefined : deltas;
}

type Polished = { instance: Instance } & Pick<SearchResult, 'shrunk' | 'minimal' | 'alpha'>;

async function polish(
  spec: SearchSpec,
  target: Target,
  found: Instance,
  budget: Budget,
  minimize?: Minimizer,
): Promise<Polished> {
  if (!spec.shrink) return { instance: found };
  const { instance, finished } = await shrinkCounterexample(target, found, { seed: spec.seed, drop: false }, budget);
  return { instance, ...(await minimize?.(target, instance, spec.seed, budget)), shrunk: finished };
}

/** The instance whose payload claims the lowest factor. A payload that is not well-formed is passed over. */
function lowestFactorIn({ payloads }: JobOutcome): InstanceData | undefined {
  const claimed = payloads
    .map(({ payload }) => payload as LowFactor | null)
    .filter((each): each is LowFactor => typeof each?.alpha === 'string' && /^\d+(\/[1-9]\d*)?$/.test(each.alpha));
  if (claimed.length === 0) return undefined;
  return claimed.reduce((low, each) => (parseRational(each.alpha).lt(parseRational(low.alpha)) ? each : low)).instance;
}

function withFactorJustAbove(target: Target, alpha: Rational, instance: Instance): Target {
  const ceiling = justAbove(alpha, reduce(instance), target.criterion);
  return ceiling.lt(alphaOf(target.criterion))
    ? { ...target, criterion: withFactor(target.criterion, ceiling) }
    : target;
}

async function polishKeepingFactor(
  spec: SearchSpec,
  target: Target,
  instance: Instance,
  budget: Budget,
): Promise<Polished> {
  const factorOf = async (instance: Instance, time: Budget): Promise<Rational> =>
    target.claim.algorithm
      ? factorOfAlgorithm(target, instance, time)
      : (await bestAlpha(instance, target.criterion, time)).alpha;
  const alpha = await factorOf(instance, budget.withLastWord());
  // Shrinking must not raise the factor.
  const stricter = target.claim.algorithm
    ? withFactorAtMost(target, alpha)
    : withFactorJustAbove(target, alpha, instance);
  const polished = await orUnknown(async () => {
    const small = await polish(spec, stricter, instance, budget.limitedTo(budget.secondsLeft * 0.8));
    return { ...small, alpha: formatRational(await factorOf(small.instance, budget)) };
  });
  return 'instance' in polished && parseRational(polished.alpha).lte(alpha)
    ? polished
    : { instance, alpha: formatRational(alpha), shrunk: false };
}

export function replayCommand(
  { target, engine, seed, bestAlpha, shrink, minimize, everyDelta }: SearchSpec,
  define = target.define,
): string {
  const flags = asFlags({
    ...target,
    ...(everyDelta && { delta: 'all' }),
    define,
    batches: formatBatches(parseBatches(target.batches)),
    values: target.values?.toString(),
    engine: engine === 'anneal' ? undefined : engine,
    bestAlpha,
    noShrink: !shrink,
    minimize,
    seed,
  });
  return ['envyproof search', ...flags].join(' ');
}
