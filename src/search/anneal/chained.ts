// An instance that needs adjustments, from copies of one that needs some. Each copy dwarfs all before it, so no
// adjustment made for an earlier one helps it.

import { type Instance, makeInstance, windowRounds } from '../../model/instance.js';
import { commonDenominator, ONE, type Rational, rational, ZERO } from '../../model/rational.js';
import { fairExists } from '../../question/claims/fair-exists.js';
import { embedded } from '../../question/embed.js';
import type { Target } from '../../question/target.js';
import { range } from '../../support/lists.js';
import { windowSizes } from './plan.js';

export interface Chain {
  /** What one copy must refute: that a fair allocation exists. */
  link: Target;
  /** The copies as an instance of the whole shape. Whether it refutes anything must still be decided. */
  of(link: Instance): Instance | undefined;
}

/**
 * One copy more than the adjustments allowed, if they fit. With `overlapping`, each copy's first round stands in for
 * the last round of the one before, which fails all the more under EF1 when its items are very large.
 */
export function chainFor(target: Target, overlapping: boolean): Chain | undefined {
  const { shape, claim, restrictions } = target;
  const copies = (claim.adjustments ?? 0) + 1;
  const sizes = windowSizes(target);
  const shared = Number(overlapping);
  const stride = Math.floor((sizes.length - shared) / copies);
  const { positive: _, ...limits } = restrictions;
  if (stride < 2 || shape.data || Object.values(limits).some(Boolean)) return undefined;
  const smallestAt = (round: number): number => Math.min(...range(copies).map((copy) => sizes[copy * stride + round]));
  const setting = { ...shape, model: 'cumulative', delta: ONE } as const;
  const batches = range(stride + shared).map(smallestAt);
  const of = (link: Instance): Instance | undefined => {
    const rounds = windowRounds(link);
    const parts = range(copies * stride + shared).map((round) => {
      const copy = Math.min(Math.floor(round / stride), copies - 1);
      return { copy, ...rounds[round - copy * stride] };
    });
    const all = link.values.flat();
    const total = all.reduce((sum, value) => sum.add(value.abs()), ZERO);
    const growth = total.mul(rational(2n * commonDenominator(all))).n + 1n;
    const rowOf = (row: readonly Rational[]): Rational[] =>
      parts.flatMap(({ copy, start, end }) =>
        row.slice(start, end).map((value) => value.mul(rational(growth ** BigInt(copy)))),
      );
    const chained = makeInstance(link.values.map(rowOf), {
      ...setting,
      batches: parts.map(({ start, end }) => end - start),
    });
    return embedded(chained, shape);
  };
  return { link: { ...target, claim: fairExists, shape: { ...setting, batches }, tight: false }, of };
}
