// The ways to prove a claim for all values. All but the last prove more than the claim says, and are quicker for it.

import type { Requirement } from '../../language/criterion.js';
import { allows, type ShortcutName } from '../../language/shortcuts.js';
import { traitsOf } from '../../language/traits.js';
import { bundlesToModel } from '../../model/bundle-values.js';
import { areAlike } from '../../model/data.js';
import { type AnyInstance, makeInstance } from '../../model/instance.js';
import { ONE } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { type BundleUnknowns, partsOf } from '../../question/bundle-unknowns.js';
import { blocksOf, definitionsOf } from '../../question/domain.js';
import { isRestricted } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import type { Techniques } from '../../smt/linear-solver.js';
import { MOST_SUMMED_UNKNOWNS } from '../../smt/sums.js';
import { sum } from '../../support/lists.js';
import { byFavourites, type Case, countedFromOne, type Ranked } from './cases.js';
import { type Group, groupsOf, withFirstItemsApart } from './groups.js';
import { allocationClasses } from './premises.js';
import { mayOrder, requirementsWithShares } from './shares.js';

export interface Method {
  engine: 'native' | 'z3';
  shortcuts: boolean;
  /** Hand each case's proof over, for a certificate. */
  keepProofs: boolean;
}

/** One way to prove the whole claim, by cases. */
export interface Plan {
  /** Tells it from the claim's other plans, in checkpoints too. */
  name: string;
  /** The question whose values are the unknowns. */
  posed: Target;
  /**
   * `stated`: the user's values, with their restrictions. `discounted`: any values, already discounted.
   * `general-position`: such values, all positive and with no ties.
   */
  unknowns: 'stated' | 'discounted' | 'general-position';
  /** Agent 1 likes each in descending order. The cases rank the first. */
  groups: readonly Group[];
  /** A group that spans several windows. Only the allocations that pass those outright may be used. */
  apart?: Group;
  /** The requirements whose shares are further unknowns. */
  shares: readonly Requirement[];
  /** Every agent likes the groups as agent 1 does, so no case ranks them. */
  ordered?: boolean;
  /** Each case supposes that one allocation is fair or, for `implies`, that it meets what is given and is not fair. */
  premise: boolean;
  /** It supposes that the claim holds on every shorter horizon. */
  tight: boolean;
  /** For a search: only the bundle values of a symmetric family. To refute those proves nothing. */
  family?: BundleUnknowns;
}

export function planOf(
  posed: Target,
  unknowns: Plan['unknowns'],
  groups: readonly Group[],
  rest: Partial<Plan> = {},
): Plan {
  const { apart, ordered, premise = false, tight = false } = rest;
  const words = [unknowns, apart && 'apart', ordered && 'ordered', premise && 'premise', tight && 'tight'];
  const name = words.filter(Boolean).join(' ');
  return { name, posed, unknowns, groups, apart, shares: [], premise, tight, ...rest };
}

/** Discounting only multiplies each item by a positive number, so a claim about all values needs no δ. */
export const unrestricted = (target: Target): Target => ({
  ...target,
  shape: { ...target.shape, delta: ONE },
  restrictions: {},
});

/** The largest group first, since ranking it removes the most symmetry. */
const bySize = (groups: readonly Group[]): Group[] =>
  groups.filter((group) => group.length > 1).sort((left, right) => right.length - left.length);

function plansOver(posed: Target, unknowns: Plan['unknowns']): Plan[] {
  const groups = bySize(groupsOf(posed));
  if (posed.claim.given) return [planOf(posed, unknowns, groups, { premise: true })];
  const joined = withFirstItemsApart(posed);
  const shares = unknowns === 'general-position' ? requirementsWithShares(posed) : [];
  const plain = planOf(posed, unknowns, groups, { shares, ordered: mayOrder(posed, groups, shares) });
  if (!joined) return [plain];
  const apart = planOf(posed, unknowns, bySize(joined), { apart: joined[0], shares });
  // An item that is worth nothing to someone need not go to an agent of its own.
  return unknowns === 'general-position' || posed.restrictions.positive ? [apart] : [apart, plain];
}

/** In order: if one meets values that it cannot rule out, and they are no counterexample, the next is tried. */
export function plansFor(target: Target, { engine, shortcuts }: Method): Plan[] {
  const { claim, criterion, shape, tight } = target;
  const restricted = isRestricted(target.restrictions);
  const plans: Plan[] = [];
  if (!shortcuts) plans.push(planOf(target, 'stated', [], { premise: claim.given !== undefined }));
  else if (restricted && engine === 'z3') plans.push(...plansOver(target, 'stated'));
  else {
    const canMove = !claim.given && shape.kind !== 'mixed' && allows(criterion, shape.kind, 'general-position');
    const free = plansOver(unrestricted(target), canMove ? 'general-position' : 'discounted');
    plans.push(...(restricted ? [free[0], ...plansOver(target, 'stated')] : free));
  }
  if (tight) return [...plans, planOf(target, 'stated', [], { tight })];
  if (claim.given || claim.name === 'fair-exists') return plans;
  // Values with no fair allocation do not refute "if a fair allocation exists, ...".
  return [...plans, planOf(target, 'stated', shortcuts ? bySize(groupsOf(target)) : [], { premise: true })];
}

export const blocksIn = ({ posed, family }: Plan): number => (family ? 1 : blocksOf(posed));

/** Whether every inequality of the plan compares two unknowns. */
export function isOrdinal({ posed: { shape, criterion }, unknowns }: Plan): boolean {
  const hasFactor = criterion.requirements.some(({ factor }) => !factor.equals(ONE));
  if (!shape.valuations || unknowns !== 'general-position' || partsOf(shape).length > 1 || hasFactor) return false;
  return allows(criterion, shape.kind, 'bundle-order');
}

export function techniquesFor(plan: Plan): Techniques {
  const { criterion, shape } = plan.posed;
  // A share stands for all of its partitions, and is worth a variable.
  const eachWithoutShare = criterion.requirements
    .filter((requirement) => !plan.shares.includes(requirement))
    .map((requirement) => ({ ...criterion, requirements: [requirement] }));
  const someAllows = (name: ShortcutName): boolean => eachWithoutShare.some((each) => allows(each, shape.kind, name));
  const hasSmallBlocks =
    plan.shares.length === 0 && blocksIn(plan) === shape.agents && sum(shape.batches) <= MOST_SUMMED_UNKNOWNS;
  return {
    implied: allows(criterion, shape.kind, 'implied-inequalities'),
    lazy: someAllows('long-failures'),
    ordinal: isOrdinal(plan),
    summed: plan.unknowns === 'general-position' && hasSmallBlocks && someAllows('summed-inequalities'),
  };
}

/** Values of the plan's question, as values of the user's. */
export function asStated({ shape }: Target, { unknowns }: Plan, instance: AnyInstance): AnyInstance {
  if (unknowns === 'stated') return instance;
  return instance.bundleValues ? bundlesToModel(instance, shape) : makeInstance(toModel(instance, shape).values, shape);
}

/** A premise uses up the symmetry, so its paths rank nothing. */
export function rankedIn({ posed, groups, ordered, premise }: Plan): Ranked {
  const { shape, criterion } = posed;
  const weightsTell =
    shape.weights?.some((weight, _, [first]) => !weight.equals(first)) &&
    definitionsOf(posed).some((definition) => traitsOf(definition).usesWeights);
  return {
    items: countedFromOne((!premise && !ordered && groups[0]) || []),
    agents: shape.agents,
    agentsAlike: !weightsTell && areAlike(shape.data, 'agent') && allows(criterion, shape.kind, 'agent-symmetry'),
  };
}

export function firstCases(plan: Plan, { shortcuts }: Method): Case[] {
  const { posed, groups, premise } = plan;
  const { shape, criterion } = posed;
  if (premise) {
    const renameAgents = shortcuts && allows(criterion, shape.kind, 'agent-symmetry');
    return allocationClasses(posed, groups, renameAgents).map((owners) => ({ owners: countedFromOne(owners) }));
  }
  const ranked = rankedIn(plan);
  // A short shape is proved at once, and more cases would only repeat the work. So would cases that no symmetry thins.
  if (sum(shape.batches) < shape.agents + 2 || !ranked.agentsAlike) return [{ path: [] }];
  return byFavourites(ranked).map((path) => ({ path }));
}
