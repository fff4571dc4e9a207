import type { UnitResult } from '../../jobs/job.js';
import { needsLinearProgram } from '../../language/criterion.js';
import { type InstanceData, instanceToData } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational } from '../../model/rational.js';
import { fairExists } from '../../question/claims/fair-exists.js';
import { refutes, type Target } from '../../question/target.js';
import { bestAlpha } from '../../solve/best-alpha.js';
import type { Budget } from '../../support/budget.js';
import { sum } from '../../support/lists.js';
import { Random } from '../../support/random.js';
import { algorithmUnit } from '../algorithm/anneal.js';
import { hasScorer } from '../score/choose.js';
import { drawWitnesses } from '../witnesses/draw.js';
import { Annealer } from './annealer.js';
import { attempt, lowerAlpha } from './attempt.js';
import { type Chain, chainFor } from './chained.js';
import { isAboutRemovalRule } from './plan.js';
import { randomPlan } from './random-plan.js';
import { sampleBundles } from './sample-bundles.js';
import { sample } from './sampler.js';

// One unit of a search is one attempt from fresh values, fixed by the seed and the unit's index.

const SAMPLED_VALUES = 20_000;
const FEW_SAMPLED_VALUES = 1000;
/** How often an attempt stops to solve linear programs. */
const STOPS = 40;
const MOST_WORK = 4e7;
/** With adjustments, one unit in so many anneals the whole shape, which is slow. The others chain copies. */
const DIRECT_EVERY = 7;

/** Larger shapes need longer attempts, and every second, fourth, ... attempt is longer still. */
function workOf({ shape, family }: Target, index: number): number {
  const extraItems = Math.max(0, sum(shape.batches) - shape.agents - 5);
  const base = Math.min(5e5 * 5 ** Math.max(shape.agents - 3, family ? 2 : 0) * 1.5 ** extraItems, MOST_WORK / 4);
  return Math.min(base * Math.sqrt((index + 1) & -(index + 1)), MOST_WORK);
}

/** An attempt on one batch makes all its planned moves, which can take seconds, unless it is to be `brief`. */
export async function annealUnit(
  target: Target,
  seed: number,
  index: number,
  budget: Budget,
  { brief = false } = {},
): Promise<UnitResult> {
  const random = new Random(seed, index);
  const { algorithm } = target.claim;
  if (target.shape.valuations) return sampleUnit(target, random, budget);
  if (algorithm) return algorithmUnit(target, algorithm, { random, index, bestAlpha: false }, budget);
  if (!hasScorer(target)) return unscoredUnit(target, random, index, budget);
  const chain = target.claim.adjustments && index % DIRECT_EVERY < DIRECT_EVERY - 1 && chainFor(target, index % 3 < 2);
  if (chain) return chainUnit(target, chain, seed, index, budget);
  const plan = randomPlan(target, random);
  if (!plan) return sampleUnit(target, random, budget);
  const { candidate, scorer, instance } = plan;
  const annealer = new Annealer(candidate, scorer, random, budget);
  const found = (await attempt(annealer, plan, random, plan.moves && !brief ? MOST_WORK : workOf(target, index)))
    ? instance()
    : await drawWitnesses(target, random, scorer.work, budget);
  // Some instances have too many allocations to score, and can still be decided exactly.
  if (!found && annealer.score === Number.POSITIVE_INFINITY && !isAboutRemovalRule(target))
    return sampleUnit(target, random, budget);
  const work = String(annealer.evaluations);
  return found && (await refutes(target, found, budget)) ? { work, counterexample: instanceToData(found) } : { work };
}

/**
 * No scorer solves a linear program. But values that leave few allocations under the other requirements are the
 * likeliest to fail them all, so those are annealed, and put to the whole question now and then.
 */
async function unscoredUnit(target: Target, random: Random, index: number, budget: Budget): Promise<UnitResult> {
  const { claim, criterion, shape } = target;
  const requirements = criterion.requirements.filter((each) => !needsLinearProgram(each, shape.kind));
  const isGuided = index % 3 > 0 && claim.name === fairExists.name && requirements.some(({ feasible }) => !feasible);
  const plan =
    isGuided &&
    randomPlan({ ...target, claim: fairExists, criterion: { ...criterion, requirements }, tight: false }, random);
  if (!plan) return sampleUnit(target, random, budget, FEW_SAMPLED_VALUES);
  const annealer = new Annealer(plan.candidate, plan.scorer, random, budget);
  plan.candidate.randomize(random);
  const temperature = 0.02 * 10 ** random.fraction();
  for (let tried = 1; ; tried++) {
    const isDone = await annealer.run(
      plan.objective,
      temperature,
      Number.POSITIVE_INFINITY,
      workOf(target, index) / STOPS,
    );
    const instance = plan.instance();
    if (await refutes(target, instance, budget))
      return { work: String(tried), counterexample: instanceToData(instance) };
    if (isDone || tried === STOPS) return { work: String(tried) };
  }
}

async function chainUnit(
  target: Target,
  chain: Chain,
  seed: number,
  index: number,
  budget: Budget,
): Promise<UnitResult> {
  const { work, counterexample } = await annealUnit(chain.link, seed, index, budget);
  const found = counterexample && chain.of(instanceFromData(counterexample));
  return found && (await refutes(target, found, budget)) ? { work, counterexample: instanceToData(found) } : { work };
}

async function sampleUnit(
  target: Target,
  random: Random,
  budget: Budget,
  values = SAMPLED_VALUES,
): Promise<UnitResult> {
  const { shape } = target;
  const entries = shape.valuations ? 2 ** sum(shape.batches) : sum(shape.batches);
  const samples = Math.ceil(values / (shape.agents * entries));
  for (let tried = 1; tried <= samples; tried++) {
    await budget.pause();
    const instance = (shape.valuations ? sampleBundles : sample)(target, random);
    if (await refutes(target, instance, budget))
      return { work: String(tried), counterexample: instanceToData(instance) };
  }
  return { work: String(samples) };
}

export interface LowFactor {
  alpha: string;
  instance: InstanceData;
}

/** Finds a counterexample, drives its best factor down, and hands over the exact factor as its payload. */
export async function lowFactorUnit(target: Target, seed: number, index: number, budget: Budget): Promise<UnitResult> {
  const random = new Random(seed, index);
  const { algorithm } = target.claim;
  if (algorithm) return algorithmUnit(target, algorithm, { random, index, bestAlpha: true }, budget);
  const plan = randomPlan(target, random, true);
  if (!plan) return { work: '0' };
  const { candidate, scorer, objective, instance } = plan;
  const annealer = new Annealer(candidate, scorer, random, budget);
  const work = workOf(target, index);
  if (!(await attempt(annealer, plan, random, work))) return { work: String(annealer.evaluations) };
  await lowerAlpha(annealer, objective, random, work / 2);
  const found = instance();
  if (!(await refutes(target, found, budget))) return { work: String(annealer.evaluations) };
  const { alpha } = await bestAlpha(found, target.criterion, budget);
  const payload: LowFactor = { alpha: formatRational(alpha), instance: instanceToData(found) };
  return { work: String(annealer.evaluations), payload };
}
