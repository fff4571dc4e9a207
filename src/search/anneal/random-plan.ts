import { removalRuleOf } from '../../language/criterion.js';
import { ef1 } from '../../model/removal-rule.js';
import { bindsUserValues } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { pruningOf } from '../score/batch-scorer.js';
import { MOST_MASKED_ITEMS } from '../score/masked-allocation.js';
import type { Tie } from './candidate-values.js';
import { domainOf, isAboutRemovalRule, type Plan, planFor, windowSizes } from './plan.js';
import { insideClasses, randomSymmetry } from './ties.js';

/** Scorers walk allocations by recursion, and more items would drown them in survivors anyway. */
const MOST_ITEMS_ANNEALED = 200;

/** Chooses, at random, which items take part, which agents and items are alike, and how large values may be. */
export function randomPlan(asked: Target, random: Random, lowFactor = false): Plan | undefined {
  const { restrictions, ties } = insideClasses(asked.restrictions, asked.shape.kind, random);
  const target = { ...asked, restrictions };
  const oneBatch = mayFailInFirstBatch(target) && random.fraction() < shareOfOneBatch(target);
  if (oneBatch) return planOfOneBatch(target, ties, random);
  const plan = planOfRounds(target, ties, random, lowFactor);
  if (plan && !isAboutRemovalRule(target) && !lowFactor && random.fraction() < 0.6) {
    plan.candidate.caps.fill(plan.candidate.domain.randomCap(random));
  }
  return plan;
}

/** Whether the batch that counts first is large, and might have no fair allocation by itself. */
function mayFailInFirstBatch(target: Target): boolean {
  const { claim, criterion, shape, tight, family } = target;
  const [size] = windowSizes(target);
  // Within one batch, round-robin gives EF1, and with it EF2 and PROP1.
  const alwaysFair = removalRuleOf(criterion, shape.kind)?.notion.removes === 'largest';
  return (
    claim.ending === 'any' && !tight && !family && !alwaysFair && size > shape.agents + 2 && size <= MOST_MASKED_ITEMS
  );
}

/** Attempts at one batch are short, so most can be of that kind. A slow scorer is better off with fewer items. */
function shareOfOneBatch({ shape, criterion }: Target): number {
  if (shape.batches.length > 1) return 0.5;
  return pruningOf(criterion, shape.kind) ? 1 : 0.5;
}

/** Distinct items are annealed only up to so many allocations. */
const MOST_ALLOCATIONS = 3e5;
const MOVES_A_VALUE = 50;
const BATCH_CAPS = [8, 12, 20, 30, 60, 200];

/** A batch has too many allocations, and too many values, unless it has few types of item or a symmetry. */
function planOfOneBatch(target: Target, ties: readonly Tie[], random: Random): Plan | undefined {
  const { shape, restrictions } = target;
  const { agents } = shape;
  const [size] = windowSizes(target);
  const mostRows = Math.min(agents, restrictions.agentTypes ?? agents);
  const mostColumns = Math.min(size, restrictions.itemTypes ?? size);
  const distinct = mostColumns === size && agents ** size <= MOST_ALLOCATIONS && random.fraction() < 0.9;
  const cyclic = distinct && mostRows === agents && !restrictions.classes && !shape.weights && random.fraction() < 0.8;
  const columns = distinct ? size : Math.min(mostColumns, 3 + random.below(2) * random.below(3));
  const everyRow = cyclic || random.fraction() < (distinct ? 0.7 : 0.2);
  const rows = everyRow ? mostRows : Math.min(mostRows, 2 + random.below(2) * random.below(agents - 1));
  const typesOf = (count: number, types: number): number[] =>
    range(count)
      .map((index) => (index < types ? index : random.below(types)))
      .sort((left, right) => left - right);
  const alike = { rowOf: typesOf(agents, rows), columnOf: typesOf(size, columns), columnsMove: false, cyclic };
  const plan = planFor(target, [size], alike, {
    ties: cyclic ? [randomSymmetry(rows, columns, random)] : ties,
    varied: true,
  });
  const cap = BATCH_CAPS[random.below(BATCH_CAPS.length)];
  if (!restrictions.values) plan?.candidate.caps.fill(Math.min(cap, plan.candidate.domain.most));
  return plan && { ...plan, moves: MOVES_A_VALUE * (cyclic ? 2 * columns : rows * columns) };
}

function planOfRounds(target: Target, ties: readonly Tie[], random: Random, lowFactor: boolean): Plan | undefined {
  const { shape, restrictions, family } = target;
  const used = usedSizes(target, random, lowFactor);
  const length = sum(used);
  // With many agents, a few named ones beside a crowd of identical ones leave far fewer cases to defeat.
  const crowd = !family && shape.agents > 3 && random.fraction() < (shape.agents > 4 ? 0.8 : 0.4);
  const named = crowd ? 2 + random.below(2) * random.below(shape.agents - 3) : shape.agents - 1;
  const rows = Math.min(named + 1, restrictions.agentTypes ?? shape.agents);
  const rowOf = range(shape.agents).map((agent) => Math.min(agent, rows - 1));
  if (rows <= named && !family && random.fraction() < 0.5) {
    for (let agent = rows; agent < shape.agents; agent++) rowOf[agent] = random.below(rows);
  }

  const { itemTypes = length, identicalBatches } = restrictions;
  const distinct = Math.min(itemTypes, identicalBatches ? used[0] : length);
  let columnOf = range(length).map((position) => (identicalBatches ? position % used[0] : position) % distinct);
  if (crowd && distinct === length && random.fraction() < 0.8) {
    const [first, last] = [rows, Math.min(shape.agents, length) - 1];
    if (last > first)
      columnOf = columnOf.map((position) =>
        position <= first ? position : Math.max(first, position - (last - first)),
      );
  }
  return planFor(
    target,
    used,
    {
      rowOf: rowOf.sort((a, b) => a - b),
      columnOf,
      columnsMove: distinct < length && !identicalBatches,
    },
    { ties },
  );
}

/** How many items of each round take part, for as many rounds as do. The rest are filled in with negligible values. */
function usedSizes(target: Target, random: Random, lowFactor: boolean): number[] {
  const { claim, shape, restrictions, criterion, tight, family } = target;
  const sizes = windowSizes(target);
  // Plain EF1 fails within a few items more than there are agents. Weaker demands and fewer values may take many.
  const rule = removalRuleOf(criterion, shape.kind);
  const isPlain = rule?.notion === ef1 && rule.alpha.equals(1) && !rule.eachBatch;
  const lenient = lowFactor || !isPlain || bindsUserValues(restrictions);
  const tuned = isAboutRemovalRule(target);
  const enough = tuned
    ? shape.agents + 5 + random.below(lenient ? 32 : 4)
    : Math.min(shape.agents + 1 + random.below(4) + random.below(2) * random.below(12), MOST_MASKED_ITEMS);
  const whole =
    tight ||
    family ||
    sum(sizes) <= enough ||
    // Under another criterion, an obstruction may need every item.
    (!tuned && sum(sizes) <= MOST_MASKED_ITEMS && random.fraction() < (sum(sizes) <= shape.agents + 6 ? 0.8 : 0.3)) ||
    (claim.ending !== 'any' && domainOf(target).least > 0 && random.fraction() < 0.5);
  if (whole && sum(sizes) <= MOST_ITEMS_ANNEALED) return sizes;
  // An obstruction in the first windows stands whatever comes later, and an item worth nothing changes nothing.
  const used = sizes.slice(0, enough).map(() => 1);
  const thinned = !restrictions.identicalBatches && (domainOf(target).least === 0 || !bindsUserValues(restrictions));
  if (!thinned) {
    const rounds = Math.max(
      1,
      sizes.findIndex((_, round) => sum(sizes.slice(0, round + 1)) >= enough) + 1 || sizes.length,
    );
    return sizes.slice(0, rounds).map((size) => Math.min(size, MOST_ITEMS_ANNEALED));
  }
  used[0] = Math.min(sizes[0], random.fraction() < 0.7 ? shape.agents : 1);
  while (sum(used) > enough) used.pop();
  for (let tries = 0; tries < 4 * enough && sum(used) < enough; tries++) {
    const round = random.below(used.length);
    used[round] = Math.min(sizes[round], used[round] + 1);
  }
  return used;
}
