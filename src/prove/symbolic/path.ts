import type { Algorithm } from '../../algorithms/algorithm.js';
import type { Output } from '../../algorithms/allocator.js';
import { inputOf } from '../../algorithms/exact.js';
import type { Condition } from '../../language/conditions.js';
import { whole } from '../../language/quotient.js';
import { arrivals, discountFactors } from '../../model/discounted-order.js';
import type { Rational } from '../../model/rational.js';
import type { OpenShape } from '../../question/open-shape.js';
import type { Budget } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { Comparisons, combined, scaled } from './forms.js';

/** A value for each unknown. */
export type Point = readonly Rational[];

/** One way through an algorithm. All values that meet the `outcomes` of its comparisons give this `output`. */
export interface Path {
  outcomes: readonly Condition[];
  output: Output;
}

/** Runs one algorithm on unknown values. */
export interface PathFinder {
  /** The values for which the algorithm is meant, where they are known in advance. */
  domain: Condition;
  /** The path on which each comparison comes out as it does at the point. */
  follow(point: Point): Promise<Path>;
  /** Throws the error for a point that meets the first outcomes of an earlier path, and yet took another way. */
  strayed(point: Point): never;
  /** The last check before a verdict. */
  review?(): Promise<void>;
}

/** Each good is worth 0 or one common value: of any two agents, one values it at 0, or both alike. */
function commonValues(open: OpenShape): Condition {
  const { conditions, shape, unknownsPerAgent } = open;
  const pairs = range(shape.agents).flatMap((agent) => range(agent).map((other) => [agent, other]));
  const parts = range(unknownsPerAgent).flatMap((item) =>
    pairs.map(([agent, other]) => {
      const forms = [
        open.formOf([1n, agent, item]),
        open.formOf([1n, other, item]),
        open.formOf([1n, agent, item], [-1n, other, item]),
      ];
      return conditions.any(forms.map((form) => conditions.zero(form)));
    }),
  );
  return conditions.all(parts);
}

export function builtInPaths(algorithm: Algorithm, open: OpenShape, budget: Budget): PathFinder {
  const { shape, conditions } = open;
  const rounds = arrivals(shape.batches);
  return {
    domain: algorithm.needsCommonValues ? commonValues(open) : conditions.all([]),
    async follow(point) {
      const comparisons = new Comparisons(open, point);
      const input = inputOf(shape, {
        zero: comparisons.constant(whole(0)),
        value: (agent, item) => comparisons.value(agent, item),
        add: (left, right) => combined(left, 1n, right),
        times: (form, factor) => scaled(form, whole(factor)),
        less: (left, right) => comparisons.less(left, right),
        lessDiscounted(agent, item, other) {
          const [first, second] = discountFactors(shape.delta, rounds[other] - rounds[item]).map(whole);
          return comparisons.less(
            scaled(comparisons.value(agent, item), first),
            scaled(comparisons.value(agent, other), second),
          );
        },
      });
      const output = await budget.run(algorithm.run(input));
      return { outcomes: [...comparisons.outcomes], output };
    },
    strayed() {
      throw new Error('a self-check failed: the algorithm takes the branch that Z3 chose values for');
    },
  };
}
