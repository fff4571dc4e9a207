import { match } from 'ts-pattern';
import { bigSum } from '../support/lists.js';
import type { BundleProblem } from './bundle-values.js';
import { heldBundles } from './bundles.js';
import type { Kind } from './instance.js';
import type { Problem } from './reduction.js';

export const WELFARES = ['utilitarian', 'nash', 'egalitarian'] as const;
export type Welfare = (typeof WELFARES)[number];

/** Each agent's value (for chores, cost) of its own items. A shorter assignment covers the first positions. */
export function utilitiesOf(problem: Problem | BundleProblem, assignment: ArrayLike<number>): bigint[] {
  if (problem.worth)
    return heldBundles(problem.worth.length, assignment).map((held, agent) => problem.worth[agent][held]);
  const { values } = problem;
  const utilities = values.map(() => 0n);
  for (let position = 0; position < assignment.length; position++) {
    const owner = assignment[position];
    if (owner < values.length) utilities[owner] += values[owner][position];
  }
  return utilities;
}

/** How good some utilities are. The Nash product alone would be 0 for all allocations that leave anyone with 0. */
export interface Score {
  /** For `nash`, how many agents are above 0, which counts first. Otherwise all of them. */
  agents: number;
  /** The welfare of those agents. For chores it is a cost: the total, or that of the worst off. */
  amount: bigint;
}

export const productOf = (factors: readonly bigint[]): bigint => factors.reduce((product, each) => product * each, 1n);

export function welfareOf(welfare: Welfare, kind: Kind, utilities: readonly bigint[]): Score {
  const counting = welfare === 'nash' ? utilities.filter((utility) => utility > 0n) : utilities;
  const amount = match(welfare)
    .with('utilitarian', () => bigSum(counting))
    .with('nash', () => (counting.length > 0 ? productOf(counting) : 0n))
    .with('egalitarian', () => counting.reduce((worst, utility) => (isBetter(kind, worst, utility) ? utility : worst)))
    .exhaustive();
  return { agents: counting.length, amount };
}

export function beats(kind: Kind, score: Score, other: Score): boolean {
  return score.agents === other.agents ? isBetter(kind, score.amount, other.amount) : score.agents > other.agents;
}

export function isBetter(kind: Kind, left: bigint, right: bigint): boolean {
  return kind === 'chores' ? left < right : left > right;
}

export function dominates(
  problem: Problem | BundleProblem,
  left: readonly number[],
  right: readonly number[],
): boolean {
  const [ours, theirs] = [utilitiesOf(problem, left), utilitiesOf(problem, right)];
  const gains = (from: bigint[], to: bigint[]): boolean =>
    to.some((utility, agent) => isBetter(problem.kind, utility, from[agent]));
  return gains(theirs, ours) && !gains(ours, theirs);
}
