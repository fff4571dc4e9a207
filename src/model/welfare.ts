import { match } from 'ts-pattern';
import { bigSum } from '../support/lists.js';
import type { Kind } from './instance.js';
import type { Problem } from './reduction.js';

export const WELFARES = ['utilitarian', 'nash', 'egalitarian'] as const;
export type Welfare = (typeof WELFARES)[number];

/** Each agent's value (for chores, cost) of its own items. A shorter assignment covers the first positions. */
export function utilitiesOf({ values }: Problem, assignment: ArrayLike<number>): bigint[] {
  const utilities = values.map(() => 0n);
  for (let position = 0; position < assignment.length; position++) {
    utilities[assignment[position]] += values[assignment[position]][position];
  }
  return utilities;
}

/** For chores these are costs: the total, or that of the worst off. */
export function welfareOf(welfare: Welfare, kind: Kind, utilities: readonly bigint[]): bigint {
  return match(welfare)
    .with('utilitarian', () => bigSum(utilities))
    .with('nash', () => utilities.reduce((product, utility) => product * utility, 1n))
    .with('egalitarian', () => utilities.reduce((worst, utility) => (isBetter(kind, worst, utility) ? utility : worst)))
    .exhaustive();
}

export function isBetter(kind: Kind, left: bigint, right: bigint): boolean {
  return kind === 'chores' ? left < right : left > right;
}

export function dominates(problem: Problem, left: readonly number[], right: readonly number[]): boolean {
  const [ours, theirs] = [utilitiesOf(problem, left), utilitiesOf(problem, right)];
  const gains = (from: bigint[], to: bigint[]): boolean =>
    to.some((utility, agent) => isBetter(problem.kind, utility, from[agent]));
  return gains(theirs, ours) && !gains(ours, theirs);
}
