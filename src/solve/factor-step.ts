// How far apart the factors of two allocations must be. It lets "is anything better?" be asked at one exact factor.

import { type Criterion, only, removalRuleOf } from '../language/criterion.js';
import { type Quotient, quotientOf, whole } from '../language/quotient.js';
import { childrenOf, type Expression, isComparator, mentions } from '../language/tree.js';
import { sharesOf } from '../language/window.js';
import { magnitude, parseRational } from '../model/rational.js';
import { type AnyProblem, agentCountOf } from '../model/reduction.js';
import { bigMax, bigSum } from '../support/lists.js';

/** No allocation's factor, in lowest terms, has a denominator above this. */
export function largestDenominator(problem: AnyProblem, criterion: Criterion): bigint {
  const [first] = criterion.requirements;
  const { kind, ends } = problem;
  const agents = agentCountOf(problem);
  const largest = problem.worth
    ? problem.worth.map((row) => bigMax(row.map(magnitude)))
    : problem.values.map((row) => bigSum(row.map(magnitude)));
  const total = bigMax([1n, ...largest]);
  if (removalRuleOf(only(criterion, first), kind)) return total * BigInt(agents);
  const shares = sharesOf(agents, problem.weights);

  /** The number is a/b for some whole a and b with |a| ≤ `above` and 0 < b ≤ `below`, when α is 0 or 1. */
  const sizeOf = (expression: Expression): Quotient => {
    if (expression.op === 'number') return quotientOf(parseRational(expression.value));
    if (expression.op === 'v') return whole(total);
    if (expression.op === 'alpha') return whole(1);
    if (expression.op === 'n') return whole(agents);
    if (expression.op === 'size') return whole(ends[ends.length - 1]);
    if (expression.op === 'round') return whole(problem.rounds.reduce((last, round) => Math.max(last, round)));
    if (expression.op === 'weight') {
      const below = bigMax(shares.map((share) => share.below));
      return { above: below, below };
    }
    if (expression.op === 'data') {
      const numbers = problem.data?.get(expression.name)?.rows.flat() ?? [];
      return { above: bigMax([1n, ...numbers.map(({ n }) => n)]), below: bigMax([1n, ...numbers.map(({ d }) => d)]) };
    }
    if (expression.op === 'sum') {
      const count = BigInt(expression.range.op === 'agents' ? agents : ends[ends.length - 1]);
      const { above, below } = sizeOf(expression.body);
      return { above: count * above * below ** (count - 1n), below: below ** count };
    }
    const [left, right] = childrenOf(expression).map(sizeOf);
    if (expression.op === 'negative') return left;
    if (expression.op === 'floor' || expression.op === 'ceil') return whole(left.above);
    if (expression.op === '*') return { above: left.above * right.above, below: left.below * right.below };
    if (expression.op === '/') return { above: left.above * right.below, below: left.below * (right.above || 1n) };
    return { above: left.above * right.below + right.above * left.below, below: left.below * right.below };
  };
  // A factor is 0, 1, or where some comparison's slack s reaches 0, which is s(0) / (s(0) − s(1)).
  const walk = (expression: Expression): bigint => {
    if (!mentions(expression, 'alpha')) return 1n;
    if (!isComparator(expression.op)) return bigMax([1n, ...childrenOf(expression).map(walk)]);
    const { above, below } = sizeOf({ op: '-', args: [...childrenOf(expression)] });
    return 2n * above * below;
  };
  return bigMax([1n, walk(first.notion.definitionFor(kind).formula)]);
}
