import { alphaOf, removalRuleOf } from '../../language/criterion.js';
import { type Instance, makeInstance, windowRounds } from '../../model/instance.js';
import { ONE, type Rational, rational } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { bindsUserValues } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import { scorerFor } from '../score/choose.js';
import type { Layout, Objective, Scorer } from '../score/scorer.js';
import { CandidateValues, type Style } from './candidate-values.js';
import { Domain } from './domain.js';

/** One attempt's way of looking at the target: a candidate, perhaps of part of the shape, and its scorer. */
export interface Plan {
  candidate: CandidateValues;
  scorer: Scorer;
  objective: Objective;
  /** Where restarting pays better than going on: how many moves an attempt makes. */
  moves?: number;
  /** The candidate as an instance of the whole shape. */
  instance(): Instance;
}

/** Batch sizes in window order. */
export function windowSizes({ shape }: Target): number[] {
  return windowRounds(shape).map(({ start, end }) => end - start);
}

/** Whether the question is about the EF1 family alone, for which the annealer's plans and moves are tuned. */
export function isAboutRemovalRule({ claim, criterion, restrictions, shape }: Target): boolean {
  return claim.ending !== undefined && !restrictions.classes && removalRuleOf(criterion, shape.kind) !== undefined;
}

export function domainOf(target: Target): Domain {
  const { restrictions, criterion, shape } = target;
  const avoidZero = isAboutRemovalRule(target) && removalRuleOf(criterion, shape.kind)?.notion.removes === 'largest';
  return new Domain(restrictions, shape.kind, avoidZero);
}

/** `used` says how many items of each round take part. With `userUnits`, the candidate's values are undiscounted. */
export function planFor(
  target: Target,
  used: readonly number[],
  alike: Pick<Layout, 'rowOf' | 'columnOf' | 'columnsMove' | 'cyclic'>,
  {
    userUnits = bindsUserValues(target.restrictions),
    ties,
    varied = !isAboutRemovalRule(target),
  }: Style & { userUnits?: boolean } = {},
): Plan | undefined {
  const { shape, criterion, claim, tight } = target;
  const growth = userUnits ? 1 / shape.delta.valueOf() : 1;
  const layout: Layout = {
    ...alike,
    ends: used.map((_, round) => sum(used.slice(0, round + 1))),
    weights: used.flatMap((size, round) =>
      new Array<number>(size).fill(Math.min(shape.delta.d === 1n || !userUnits ? 1 : 2 ** 20 * growth ** round, 1e150)),
    ),
  };
  const domain = domainOf(target);
  const candidate = new CandidateValues(layout, domain, { ties, varied });
  const instance = (): Instance => instanceOf(target, used, candidate, userUnits);
  const scorer = scorerFor({ target, layout, positive: domain.least > 0, unit: domain.unit });
  const objective = {
    rounds: used.length,
    ending: claim.adjustments ? 'any' : claim.ending,
    tight,
    growing: false,
    alpha: alphaOf(criterion).valueOf(),
  };
  return scorer && { candidate, scorer, objective, instance };
}

function instanceOf(target: Target, used: readonly number[], candidate: CandidateValues, userUnits: boolean): Instance {
  const { shape, restrictions } = target;
  const { domain, rows, table, columnOf } = candidate;
  const sizes = windowSizes(target);
  const spare = sum(sizes) - sum(used);
  // Items that take no part are worth 0 if they may be. If they must be positive, the others are scaled far up.
  const free = !bindsUserValues(restrictions);
  const scale = rational(free && restrictions.positive && spare > 0 ? 4 * spare + 1 : 1);
  const filler = free && !restrictions.positive ? rational(0) : domain.exact(domain.smallest);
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
