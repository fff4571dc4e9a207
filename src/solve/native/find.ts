import { type Data, selectData } from '../../model/data.js';
import { blocksNextItem, findCycle } from '../../model/envy-graph.js';
import { magnitude } from '../../model/rational.js';
import { type Problem, restoreOwners } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import { bigSum, range } from '../../support/lists.js';
import { Random } from '../../support/random.js';
import type { Assignment, Ending } from '../engine.js';
import { DepthFirstSearch, type Goal } from './depth-first-search.js';
import type { Pair } from './fairness-pruner.js';
import { IntegerInstance } from './integer-instance.js';
import type { Noise } from './ordering.js';

export interface Finding {
  assignment?: Assignment;
  /** With no assignment: the rounds that the refutation could skip (see `IntegerOptions`). */
  skippedRounds: number;
  /** The most items that could be given with no obstacle. */
  deepest: number;
}

const GOALS: Record<Ending, Goal> = {
  any: {},
  acyclic: {
    objection: (partial) =>
      findCycle(partial.envyGraph())?.map((agent, index, cycle): Pair => [agent, cycle[(index + 1) % cycle.length]]),
  },
  unblocked: {
    objection: (partial) => {
      const graph = partial.envyGraph();
      const { goods } = partial.integers;
      if (!blocksNextItem(graph, goods ? 'goods' : 'chores')) return undefined;
      return graph.map(
        (envied, agent): Pair => (goods ? [graph.findIndex((row) => row.includes(agent)), agent] : [agent, envied[0]]),
      );
    },
  },
};

/** How far from the deepest round reached a late obstruction is looked for. */
const NEARBY_ROUNDS = 24;

/**
 * Decides whether a fair allocation with the given ending exists. One complete search runs throughout.
 * While it is stuck, as much effort goes to a second one that keeps backing up
 * to try shuffled orders, and to refuting the last rounds alone.
 */
export function* findAssignment(given: Problem, rule: RemovalRule, ending: Ending = 'any'): Task<Finding> {
  const { problem, items } = largestFirst(given);
  const integers = new IntegerInstance(problem, rule);
  const main = new DepthFirstSearch(integers, rule, GOALS[ending]);
  const noise: Noise = { random: new Random(1), size: 0, comfort: 1 };
  let restless: DepthFirstSearch | undefined;
  const usefulStarts = new Set(range(problem.ends.length).slice(1));
  for (let steps = 4 * integers.length + 400; ; steps *= 2) {
    let search = main;
    let status = yield* main.advance(steps);
    for (let spent = 0; status === 'running' && spent < steps; ) {
      restless ??= new DepthFirstSearch(integers, rule, GOALS[ending], noise);
      search = restless;
      // Mostly a short way back, and now and then a long one.
      const placements = Math.min(Math.ceil(integers.agents / (1 - noise.random.fraction()) ** 0.7), integers.length);
      const stretch = 8 * placements * integers.agents;
      noise.size = 0.3 * noise.random.fraction() ** 3;
      noise.comfort = 12 ** noise.random.fraction();
      search.retreat(placements);
      status = yield* search.advance(stretch);
      spent += stretch;
    }
    const { deepest } = status === 'running' ? main : search;
    if (status === 'found') return { assignment: restoreOwners({ items }, search.owners), skippedRounds: 0, deepest };
    if (status === 'exhausted') return { skippedRounds: 0, deepest };
    const skippedRounds = yield* refuteLastRounds(problem, rule, deepest, usefulStarts, steps / 4);
    if (skippedRounds !== undefined) return { skippedRounds, deepest };
  }
}

/** A number of rounds to skip after which, even with all of their items as credit, nothing is fair. */
export function* refuteLastRounds(
  problem: Problem,
  rule: RemovalRule,
  deepest: number,
  usefulStarts: Set<number>,
  steps: number,
): Task<number | undefined> {
  const stuck = problem.ends.findIndex((end) => end > deepest);
  const ends = problem.ends.slice(0, stuck + NEARBY_ROUNDS);
  const starts = [...usefulStarts].filter((start) => start <= stuck && start > stuck - NEARBY_ROUNDS).reverse();
  const nearby = { ...problem, ends, values: problem.values.map((row) => row.slice(0, ends.at(-1))) };
  for (const skippedRounds of starts) {
    const status = yield* new DepthFirstSearch(new IntegerInstance(nearby, rule, { skippedRounds }), rule).advance(
      steps / starts.length,
    );
    if (status === 'exhausted') return skippedRounds;
    if (status === 'found') usefulStarts.delete(skippedRounds);
  }
  return undefined;
}

/** Puts each batch's weightiest items first, which leaves the small ones to even things out. */
export function largestFirst<Given extends Problem & { data?: Data }>(
  problem: Given,
): { problem: Given; items: number[] } {
  const items = range(problem.values[0].length);
  let start = 0;
  if (problem.ends.length === items.length) return { problem, items };
  for (const end of problem.ends) {
    const weights = new Float64Array(end - start);
    for (const row of end - start > 1 ? problem.values : []) {
      const batch = row.slice(start, end).map(magnitude);
      const total = bigSum(batch) || 1n;
      for (const [index, value] of batch.entries()) weights[index] += Number((value << 30n) / total);
    }
    const sorted = range(end - start).sort((left, right) => weights[right] - weights[left]);
    for (const [index, offset] of sorted.entries()) items[start + index] = start + offset;
    start = end;
  }
  const values = problem.values.map((row) => items.map((item) => row[item]));
  return { problem: { ...problem, values, ...selectData(problem.data, 'item', items) }, items };
}
