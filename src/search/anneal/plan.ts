import { alphaOf, isPlainEf1, removalRuleOf } from '../../language/criterion.js';
import { type Instance, makeInstance, windowRounds } from '../../model/instance.js';
import { ONE, type Rational, rational } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { bindsUserValues } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { scorerFor } from '../score/choose.js';
import type { Aim, Layout, Scorer } from '../score/scorer.js';
import { CandidateValues } from './candidate-values.js';
import { Domain } from './domain.js';

/** One attempt's way of looking at the target: a candidate, perhaps of part of the shape, and its scorer. */
export interface Plan {
  candidate: CandidateValues;
  scorer: Scorer;
  aim: Aim;
  /** The candidate as an instance of the whole shape. */
  instance(): Instance;
}

/** Scorers walk allocations by recursion, and longer candidates would drown them in survivors anyway. */
const MOST_ITEMS_ANNEALED = 200;

/** Batch sizes in window order. */
function windowSizes({ shape }: Target): number[] {
  return windowRounds(shape).map(({ start, end }) => end - start);
}

export function domainOf({ restrictions, criterion, shape }: Target): Domain {
  return new Domain(restrictions, removalRuleOf(criterion, shape.kind)?.notion.removes === 'largest');
}

/** Chooses, at random, which items take part and which agents and items are alike. */
export function randomPlan(target: Target, random: Random, budget: Budget, lowFactor = false): Plan | undefined {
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
    budget,
  );
}

/** How many items of each round take part, for as many rounds as do. The rest are filled in with negligible values. */
function usedSizes(target: Target, random: Random, lowFactor: boolean): number[] {
  const { claim, shape, restrictions, criterion, tight, family } = target;
  const sizes = windowSizes(target);
  // Plain EF1 fails within a few items more than there are agents. Weaker demands and fewer values may take many.
  const lenient = lowFactor || !isPlainEf1(criterion) || bindsUserValues(restrictions);
  const enough = shape.agents + 5 + random.below(lenient ? 32 : 4);
  const whole =
    tight ||
    family ||
    sum(sizes) <= enough ||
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

export function planFor(
  target: Target,
  used: readonly number[],
  ties: Pick<Layout, 'rowOf' | 'columnOf' | 'columnsMove'>,
  budget: Budget,
  userUnits = bindsUserValues(target.restrictions),
): Plan | undefined {
  const { shape, criterion, claim, tight } = target;
  const growth = userUnits ? 1 / shape.delta.valueOf() : 1;
  const layout: Layout = {
    ...ties,
    ends: used.map((_, round) => sum(used.slice(0, round + 1))),
    weights: used.flatMap((size, round) =>
      new Array<number>(size).fill(Math.min(shape.delta.d === 1n || !userUnits ? 1 : 2 ** 20 * growth ** round, 1e150)),
    ),
  };
  const domain = domainOf(target);
  const candidate = new CandidateValues(layout, domain);
  const instance = (): Instance => instanceOf(target, used, candidate, userUnits);
  const scorer = scorerFor({ target, layout, positive: domain.least > 0, instance, budget });
  const aim = {
    rounds: used.length,
    ending: claim.ending ?? 'any',
    tight,
    growing: false,
    alpha: alphaOf(criterion).valueOf(),
  };
  return scorer && { candidate, scorer, aim, instance };
}

function instanceOf(target: Target, used: readonly number[], candidate: CandidateValues, userUnits: boolean): Instance {
  const { shape, restrictions } = target;
  const { domain, rows, table, columnOf } = candidate;
  const sizes = windowSizes(target);
  const spare = sum(sizes) - sum(used);
  // Items that take no part are worth 0 if they may be. If they must be positive, the others are scaled far up.
  const free = !bindsUserValues(restrictions);
  const scale = rational(free && restrictions.positive && spare > 0 ? 4 * spare + 1 : 1);
  const filler = free && !restrictions.positive ? rational(0) : domain.exact(domain.least);
  const values = candidate.layout.rowOf.map((row) => {
    const value = (position: number): Rational => domain.exact(table[columnOf[position] * rows + row]).mul(scale);
    const batches = sizes.map((size, round) => {
      const start = candidate.layout.ends[round - 1] ?? 0;
      return range(size).map((place) => {
        if (place < (used[round] ?? 0)) return value(start + place);
        return restrictions.identicalBatches || restrictions.itemTypes ? value(place % used[0]) : filler;
      });
    });
    return (userUnits && shape.model === 'future' ? batches.reverse() : batches).flat();
  });
  if (userUnits) return makeInstance(values, shape);
  const cumulative = makeInstance(values, { model: 'cumulative', delta: ONE, kind: shape.kind, batches: sizes });
  return makeInstance(toModel(cumulative, shape).values, shape);
}
