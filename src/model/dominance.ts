import { stopIfSpent, type Task } from '../support/budget.js';
import { range } from '../support/lists.js';
import type { WelfareBounds } from './welfare-bounds.js';

const REMEMBERED_STATES = 2_000_000;

/** Searches all allocations, fair or not, for the first that is `promising` at every step. */
export function* searchUtilities(
  bounds: WelfareBounds,
  weighted: boolean,
  promising: (given: number, utilities: readonly bigint[], owners: readonly number[]) => boolean,
): Task<number[] | undefined> {
  const { values } = bounds.problem;
  const length = values[0].length;
  const orders: number[][] = [];
  const utilities = values.map(() => 0n);
  const owners: number[] = [];
  const tried = new Int32Array(length + 1);
  const seen = new Set<string>();
  for (let steps = 1; owners.length < length; steps++) {
    stopIfSpent();
    if (steps % 256 === 0) yield;
    const position = owners.length;
    orders[position] ??= range(values.length).sort(
      (a, b) => bounds.rank(position, a, weighted) - bounds.rank(position, b, weighted),
    );
    const agent: number | undefined = orders[position][tried[position]++];
    if (agent !== undefined) {
      owners.push(agent);
      utilities[agent] += values[agent][position];
      tried[position + 1] = 0;
      const key = promising(position + 1, utilities, owners) ? `${position}:${utilities}` : undefined;
      if (key !== undefined && !seen.has(key)) {
        if (seen.size < REMEMBERED_STATES) seen.add(key);
        continue;
      }
    }
    const last = owners.pop();
    if (last === undefined) return undefined;
    utilities[last] -= values[last][owners.length];
  }
  return owners;
}

/** An allocation of all the problem's items whose utilities dominate `target`. */
export function findDominating(bounds: WelfareBounds, target: readonly bigint[]): Task<number[] | undefined> {
  return searchUtilities(bounds, true, (given, utilities) => bounds.canDominate(target, given, utilities));
}
