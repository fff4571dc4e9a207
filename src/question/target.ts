import { criterionOver, hasValuations } from '../language/bundle-meanings.js';
import {
  type Criterion,
  type CriterionOptions,
  checkDefinedForShape,
  criterionToData,
  isPlainEf1,
  parseCriterion,
} from '../language/criterion.js';
import { type AllocationData, allocated } from '../model/allocation.js';
import { requireAdditive } from '../model/bundle-values.js';
import { cutOff, memberOf, smallestMember } from '../model/family.js';
import { type AnyInstance, windowRounds } from '../model/instance.js';
import { type ScheduleData, withAdjustments } from '../model/schedule.js';
import {
  parseBatches,
  parseShape,
  type SettingOptions,
  type Shape,
  shapeToData,
  type ValuationOptions,
} from '../model/shape.js';
import { firstWindows } from '../solve/explain.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import type { Claim } from './claims/claim.js';
import { type ClaimOptions, claimFor, claimToData } from './claims/table.js';
import {
  meetsRestrictions,
  parseRestrictions,
  type RestrictionOptions,
  type Restrictions,
  restrictionsToData,
} from './restrictions.js';

export interface TargetOptions
  extends SettingOptions,
    ValuationOptions,
    CriterionOptions,
    RestrictionOptions,
    ClaimOptions {
  /** `all` asks for a family, whose smallest member has these batches. */
  agents: number | 'all';
  batches: readonly number[] | string;
  /** The claim must still hold on every shorter horizon. */
  tight?: boolean;
}

/** What counts as a counterexample. */
export interface Target {
  claim: Claim;
  /** For a family, the shape of its pattern. */
  shape: Shape;
  criterion: Criterion;
  restrictions: Restrictions;
  tight: boolean;
  family: boolean;
}

export function parseTarget(options: TargetOptions): Target {
  const family = options.agents === 'all';
  if (family && options.weights !== undefined) throw new InputError('agents all: weights need a number of agents');
  if (family && options.data !== undefined) throw new InputError('agents all: --data needs a number of agents');
  const shape = family ? patternShape(options) : parseShape({ ...options, agents: options.agents as number });
  if (family && shape.valuations) throw new InputError('agents all: the cut-off argument needs additive values');
  const target = {
    claim: claimFor(options, shape),
    shape,
    criterion: criterionOver(shape, parseCriterion(options)),
    restrictions: parseRestrictions(options, shape),
    tight: options.tight ?? false,
    family,
  };
  checkDefinedForShape(target.criterion, shape);
  if (target.tight && (family || target.claim.algorithm || target.claim.given)) {
    throw new InputError('tight is for claims about the fair allocations of one instance');
  }
  if (!family) return target;
  if (target.claim.adjustments !== undefined)
    throw new InputError('agents all: --adjustments needs a number of agents');
  if (
    target.claim.ending !== 'any' ||
    shape.kind !== 'goods' ||
    !isPlainEf1(target.criterion) ||
    options.identicalBatches ||
    target.restrictions.classes
  ) {
    throw new InputError(
      'agents all: the cut-off argument is for fair-exists, with goods under plain EF1 and batches that may differ, in no class',
    );
  }
  return { ...target, restrictions: parseRestrictions({ ...options, positive: true }, shape) };
}

/** The smallest member has as many agents as its first window has goods. The pattern adds the repeated good. */
function patternShape(options: TargetOptions): Shape {
  const batches = parseBatches(options.batches);
  const first = windowRounds({ model: parseShape({ ...options, agents: 1 }).model, batches })[0];
  const agents = first.end - first.start;
  if (agents < 2) {
    throw new InputError(
      'agents all: the batch that counts first holds one good for each agent of the smallest member, ' +
        'as in --batches 1x5,3 (future model) or --batches 3,1x5 --model cumulative',
    );
  }
  return parseShape({ ...options, agents, batches: batches.with(first.number - 1, agents + 1) });
}

/** Plain JSON that `parseTarget` reads back. */
export function targetToData({ claim, shape, criterion, restrictions, tight, family }: Target): TargetOptions {
  const [first] = windowRounds(shape);
  return {
    ...claimToData(claim),
    ...shapeToData(shape),
    ...(family && { agents: 'all', batches: shape.batches.with(first.number - 1, shape.agents) }),
    ...criterionToData(criterion),
    ...restrictionsToData(restrictions),
    tight,
  };
}

export function hasShape(instance: AnyInstance, { valuations, ...shape }: Shape): boolean {
  const stated = shapeToData({ ...instance, agents: instance.agents.length });
  return !instance.bundleValues === !valuations && JSON.stringify(stated) === JSON.stringify(shapeToData(shape));
}

/** Decides exactly whether the instance, of whatever shape, refutes the claim in the way asked for. */
export async function refutes(target: Target, instance: AnyInstance, budget: Budget): Promise<boolean> {
  const { claim, criterion } = target;
  if (!hasValuations(instance, target.shape) || !meetsRestrictions(instance, target.restrictions)) return false;
  if (target.family) {
    const pattern = requireAdditive(instance, '--agents all');
    for (let agents = smallestMember(pattern); agents <= cutOff(pattern); agents++) {
      if (await claim.holds(memberOf(pattern, agents), criterion, budget)) return false;
    }
    return true;
  }
  if (await claim.holds(instance, criterion, budget)) return false;
  for (let rounds = instance.batches.length - 1; target.tight && rounds > 0; rounds--) {
    if (!(await claim.holds(firstWindows(instance, rounds), criterion, budget))) return false;
  }
  return true;
}

/** What shows that a counterexample to `implies`, or to an algorithm's claim, is one. */
export interface FailingOutput {
  /** For `implies`, it meets what is given and is not fair. For an algorithm, it is its output when all items count. */
  allocation?: AllocationData;
  /** With `partial`: the items that it gives to nobody. */
  unallocated?: string[];
  /** If the algorithm answers with a schedule. */
  adjustments?: string;
  schedule?: ScheduleData;
}

/** It is left out only if time runs out first. */
export async function counterAllocationOf(
  { claim, criterion }: Pick<Target, 'claim' | 'criterion'>,
  instance: AnyInstance,
  budget: Budget,
): Promise<FailingOutput> {
  const time = budget.withLastWord();
  const shown = await orUnknown(async (): Promise<FailingOutput> => {
    const owners = await claim.counterAllocation?.(instance, criterion, time);
    if (!owners) return {};
    const schedule = (await claim.algorithm?.output(instance, time))?.schedule;
    return { ...allocated(instance, owners, criterion), ...(schedule && withAdjustments(instance, schedule)) };
  });
  return 'reason' in shown ? {} : shown;
}
