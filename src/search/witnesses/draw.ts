// Annealing cannot find finely balanced values. A linear solver can, once it is told by which witnesses allocations fail.

import { TRUE } from '../../language/conditions.js';
import { alphaOf, definitionOf, type Requirement } from '../../language/criterion.js';
import { allows } from '../../language/shortcuts.js';
import type { Owners } from '../../model/allocation.js';
import { type Instance, windowRounds } from '../../model/instance.js';
import { ZERO } from '../../model/rational.js';
import { reduce, restoreOwners } from '../../model/reduction.js';
import { embedded } from '../../question/embed.js';
import { OpenShape } from '../../question/open-shape.js';
import { allowsValue } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { windowSizes } from '../anneal/plan.js';
import { AllocationWalk, checksByRound } from '../score/allocation-walk.js';
import { canSolveForValues, solveForValues } from './solve-values.js';
import { type LargeRange, largeRangesIn, Witnesses } from './witnesses.js';

/** Each step of the solver walks the allocations, so a larger shape is cut down to this many. */
const MOST_ALLOCATIONS = 1e5;
const ALLOCATIONS_A_STEP = 8;

/** Makes draws of about `work` steps in all. What it finds has the target's shape, and is yet to be confirmed. */
export async function drawWitnesses(
  asked: Target,
  random: Random,
  work: number,
  budget: Budget,
): Promise<Instance | undefined> {
  if (!canSolveForValues(asked) || !allows(asked.criterion, asked.shape.kind, 'drawn-witnesses')) return undefined;
  const { target: weaker, ranges } = witnessedPart(asked);
  const target = ranges.length > 0 && withFewItems(weaker, random);
  if (!target) return undefined;
  const workOfADraw = 4e4 + 15 * target.shape.agents ** sum(target.shape.batches);
  for (let draws = work / workOfADraw + random.fraction(); draws >= 1; draws--) {
    const found = await drawOnce(target, ranges, random, budget);
    if (found) return embedded(found, asked.shape);
  }
  return undefined;
}

/** The target with only those requirements that fail by witnesses or have no need of any. That asks for less. */
function witnessedPart(target: Target): { target: Target; ranges: LargeRange[] } {
  const { criterion, shape } = target;
  const rangesOf = (requirement: Requirement): LargeRange[] =>
    largeRangesIn(definitionOf(requirement, shape.kind).formula);
  const requirements = criterion.requirements.filter((each) => rangesOf(each).every(({ witnessed }) => witnessed));
  return { target: { ...target, criterion: { ...criterion, requirements } }, ranges: requirements.flatMap(rangesOf) };
}

/** The target for its first items in window order, if the others may be worth nothing. */
function withFewItems(target: Target, random: Random): Target | undefined {
  const { shape, restrictions } = target;
  const most = Math.floor(Math.log(MOST_ALLOCATIONS) / Math.log(Math.max(shape.agents, 2)));
  const sizes = windowSizes(target);
  if (restrictions.identicalBatches || !allowsValue(restrictions, ZERO)) return sum(sizes) <= most ? target : undefined;
  const count = Math.max(1, most - random.below(2));
  const used = sizes
    .map((size, round) => Math.min(size, count - sum(sizes.slice(0, round))))
    .filter((size) => size > 0);
  return { ...target, shape: { ...shape, batches: shape.model === 'future' ? used.reverse() : used } };
}

function drawOnce(target: Target, ranges: LargeRange[], random: Random, budget: Budget): Promise<Instance | undefined> {
  const { shape, restrictions } = target;
  const items = windowRounds(shape).flatMap(({ start, end }) => range(end).slice(start));
  const witnesses = new Witnesses(shape.agents, items, ranges, random);
  const open = new OpenShape(shape, restrictions.identicalBatches, {
    decisive: (frame, over) => witnesses.members(frame, over),
  });
  return solveForValues(target, open, TRUE, fairestUnder(witnesses, target), budget);
}

/**
 * Finds a few of the allocations that no witness makes fail. Those come first in which most agents have a part of
 * their own witness, since these can fail in the fewest ways. Among them, the fairest come first.
 */
function fairestUnder(witnesses: Witnesses, target: Target): (instance: Instance) => Promise<Owners[]> {
  const { shape, criterion } = target;
  const [agents, positions] = [range(shape.agents), range(sum(shape.batches))];
  const ends = windowSizes(target).map((_, round, sizes) => sum(sizes.slice(0, round + 1)));
  const layout = { rowOf: agents, columnOf: positions, columnsMove: false, ends, weights: positions.map(() => 1) };
  let fairest: { rank: number; bundles: Int32Array }[] = [];
  const walk = new AllocationWalk(target, layout, (round) => {
    if (round < ends.length - 1) return true;
    const { bundles } = walk.allocation;
    const content = agents.filter((agent) => witnesses.satisfies(agent, bundles[agent], shape.kind)).length;
    const least = fairest[ALLOCATIONS_A_STEP - 1]?.rank ?? 0;
    if (content + 1 <= least) return true;
    const check = checks[round][checks[round].length - 1];
    walk.allocation.items = check.items;
    const rank = content + 1 - 1 / (1 + check.distanceToFailing());
    if (rank < least) return true;
    fairest = [...fairest, { rank, bundles: bundles.slice() }]
      .sort((left, right) => right.rank - left.rank)
      .slice(0, ALLOCATIONS_A_STEP);
    return true;
  });
  const checks = checksByRound(criterion, alphaOf(criterion).valueOf(), shape, layout, walk.allocation, witnesses);
  return async (instance) => {
    const reduction = reduce(instance);
    fairest = [];
    walk.run(
      Float64Array.from(positions.flatMap((position) => reduction.values.map((row) => Number(row[position])))),
      checks,
      ends.length,
    );
    const holdersIn = (bundles: Int32Array): number[] =>
      positions.map((position) => bundles.findIndex((set) => ((set >> position) & 1) === 1));
    return fairest.map(({ bundles }) => restoreOwners(reduction, holdersIn(bundles)));
  };
}
