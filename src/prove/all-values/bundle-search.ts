// The search for a counterexample with bundle values. There are too many of them to anneal, so the solver looks: in
// small symmetric families first, and then among all values. Each pass through these allows more work than the last.

import type { UnitResult } from '../../jobs/job.js';
import { type AnyInstance, instanceToData } from '../../model/instance.js';
import { isRestricted } from '../../question/restrictions.js';
import { refutes, type Target } from '../../question/target.js';
import { respacings } from '../../search/shrink/bundle-levels.js';
import type { Budget } from '../../support/budget.js';
import { allocationsFor, CaseSearch } from './case-search.js';
import { asStated, firstCases, type Method, type Plan, planOf, plansFor, unrestricted } from './plans.js';
import { familiesOf, sizeOf, unknownsOf } from './symmetric-families.js';

const METHOD: Method = { engine: 'native', shortcuts: true, keepProofs: false };
const FAMILIES_TRIED = 48;
const FIRST_WORK = 1_500_000;
const MOST_WORK = 200_000_000;
/** With ties or restrictions, the simplex takes the place of the order of bundles, and is slower by about this much. */
const COST_OF_TIES = 4;

/** The instance or, for bundle values, one with the same order of bundles that is in the assumed classes. */
export async function counterexampleLike(
  target: Target,
  instance: AnyInstance,
  budget: Budget,
): Promise<AnyInstance | undefined> {
  const others = instance.bundleValues && isRestricted(target.restrictions) ? respacings(instance) : [];
  for (const each of [instance, ...others]) if (await refutes(target, each, budget)) return each;
  return undefined;
}

function attemptsOn(target: Target): (() => Plan)[] {
  const { shape, restrictions, claim } = target;
  // The solver can suppose only that shorter horizons have good allocations. With schedules, each find is tested.
  const tight = target.tight && !claim.adjustments;
  const plans = plansFor({ ...target, tight }, METHOD);
  const needsTies = isRestricted(restrictions) || plans[0].unknowns !== 'general-position';
  const inFamilies = (claim.given || restrictions.identicalBatches ? [] : familiesOf(shape, restrictions)).flatMap(
    (family) => {
      const size = sizeOf(family, shape.agents);
      const over = (posed: Target, unknowns: Plan['unknowns']) => (): Plan =>
        planOf(posed, unknowns, [], {
          tight: tight && unknowns === 'stated',
          family: unknownsOf(family, shape, restrictions.agentTypes),
        });
      return [
        ...(shape.kind === 'mixed' ? [] : [{ size, plan: over(unrestricted(target), 'general-position') }]),
        ...(needsTies ? [{ size: COST_OF_TIES * size, plan: over(target, 'stated') }] : []),
      ];
    },
  );
  return [
    ...inFamilies
      .sort((left, right) => left.size - right.size)
      .slice(0, FAMILIES_TRIED)
      .map(({ plan }) => plan),
    ...plans.map((plan) => () => plan),
  ];
}

/** One attempt, which is fixed by its index. */
export async function bundleSearchUnit(target: Target, index: number, budget: Budget): Promise<UnitResult> {
  const attempts = attemptsOn(target);
  const plan = attempts[index % attempts.length]();
  const allocations = allocationsFor(plan);
  let work = Math.min(FIRST_WORK * 4 ** Math.floor(index / attempts.length), MOST_WORK);
  for (const given of plan.premise ? firstCases(plan, METHOD) : [{}]) {
    const search = new CaseSearch(plan, given, allocations, budget);
    const outcome = await search.runUntil(work);
    const found =
      outcome &&
      'instance' in outcome &&
      (await counterexampleLike(target, asStated(target, plan, outcome.instance), budget));
    if (found) return { work: '1', counterexample: instanceToData(found) };
    work -= search.work;
    if (work <= 0) break;
  }
  return { work: '1' };
}
