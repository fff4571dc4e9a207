import type { AnyInstance, Instance } from '../../model/instance.js';
import type { Claim } from '../../question/claims/claim.js';
import type { Target } from '../../question/target.js';
import { hasFeasible } from '../../solve/decide.js';
import type { Budget } from '../../support/budget.js';
import { orUnknown } from '../../support/verdict.js';
import { hasScorer } from '../score/choose.js';
import { shrinkBundles } from './bundles.js';
import { dropParts } from './drop.js';
import { lowerStages, lowerValues, makeWhole } from './lower.js';
import { lowerCaps } from './lower-caps.js';
import { SmallestCounterexample } from './smallest.js';

export interface Shrunk<Small = Instance> {
  instance: Small;
  /** False when the budget ended first. The instance is a confirmed counterexample either way. */
  finished: boolean;
}

interface Shrinking {
  seed: number;
  drop: boolean;
}

/** Makes a counterexample's values small and whole. With `drop`, it may also lose agents, items and rounds. */
export function shrinkCounterexample(
  target: Target,
  instance: Instance,
  how: Shrinking,
  budget: Budget,
): Promise<Shrunk>;
export function shrinkCounterexample(
  target: Target,
  instance: AnyInstance,
  how: Shrinking,
  budget: Budget,
): Promise<Shrunk<AnyInstance>>;
export async function shrinkCounterexample(
  asked: Target,
  instance: AnyInstance,
  { seed, drop }: Shrinking,
  budget: Budget,
): Promise<Shrunk<AnyInstance>> {
  const start = await orUnknown(async () => ({ feasible: await hasFeasible(instance, asked.criterion, budget) }));
  if ('reason' in start) return { instance, finished: false };
  const target = start.feasible ? keepingFeasible(asked) : asked;
  if (instance.bundleValues) return shrinkBundles(target, instance, drop, budget);
  const best = new SmallestCounterexample(target, instance, budget);
  const stopped = await orUnknown(async () => {
    for (let size = Number.POSITIVE_INFINITY; size > sizeOf(best.instance); ) {
      if (drop) await dropParts(best);
      size = sizeOf(best.instance);
      await makeWhole(best);
      if (target.claim.adjustments) await lowerStages(best);
      else if (hasScorer(target)) await lowerCaps(best, seed);
      await lowerValues(best);
      // Lowered values may have made more items needless.
      if (drop) await dropParts(best);
    }
  });
  return { instance: best.instance, finished: stopped === undefined };
}

/** Where nothing is feasible, nothing is fair either, but that says nothing about fairness. */
function keepingFeasible(target: Target): Target {
  const holds: Claim['holds'] = async (...given) =>
    (await target.claim.holds(...given)) || !(await hasFeasible(...given));
  return { ...target, claim: { ...target.claim, holds } };
}

function sizeOf({ agents, items }: Instance): number {
  return agents.length + items.length;
}
