import type { Criterion } from '../../model/criterion.js';
import { blocksNextItem, findCycle } from '../../model/envy-graph.js';
import { type Problem, restoreOwners } from '../../model/reduction.js';
import type { Task } from '../../support/budget.js';
import { bigSum, range } from '../../support/lists.js';
import { Random } from '../../support/random.js';
import type { Assignment, Ending } from '../engine.js';
import { Board } from './board.js';
import { Descent, type Goal } from './descent.js';
import type { Pair } from './gauge.js';

export interface Finding {
  assignment?: Assignment;
  /** With no assignment: the rounds that the refutation could skip (see `BoardOptions`). */
  headStart: number;
  /** The most items that could be given with no obstacle. */
  deepest: number;
}

const GOALS: Record<Ending, Goal> = {
  any: {},
  acyclic: {
    objection: (ledger) =>
      findCycle(ledger.envyGraph())?.map((agent, index, cycle): Pair => [agent, cycle[(index + 1) % cycle.length]]),
  },
  unblocked: {
    objection: (ledger) => {
      const graph = ledger.envyGraph();
      const { goods } = ledger.board;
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
 * While it is stuck, as much effort goes to restarts in shuffled orders, and to refuting the last rounds alone.
 */
export function* findAssignment(given: Problem, criterion: Criterion, ending: Ending = 'any'): Task<Finding> {
  const { problem, items } = largestFirst(given);
  const board = new Board(problem, criterion);
  const main = new Descent(board, criterion, GOALS[ending]);
  const random = new Random(1);
  const usefulStarts = new Set(range(problem.ends.length).slice(1));
  const straightRun = 2 * board.length + 200;
  for (let steps = 2 * straightRun; ; steps *= 2) {
    let descent = main;
    let status = yield* main.advance(steps);
    // Many short restarts, and at each doubling longer ones.
    const length = Math.ceil(Math.sqrt(steps * straightRun) / 2);
    for (let spent = 0; status === 'running' && spent < steps / 2; spent += length) {
      descent = new Descent(board, criterion, GOALS[ending], { random, size: random.fraction() ** 3 });
      status = yield* descent.advance(length);
    }
    const { deepest } = status === 'running' ? main : descent;
    if (status === 'found') return { assignment: restoreOwners({ items }, descent.owners), headStart: 0, deepest };
    if (status === 'exhausted') return { headStart: 0, deepest };
    const headStart = yield* refuteLastRounds(problem, criterion, deepest, usefulStarts, steps / 4);
    if (headStart !== undefined) return { headStart, deepest };
  }
}

/** A number of rounds to skip after which, even with all of their items as credit, nothing is fair. */
export function* refuteLastRounds(
  problem: Problem,
  criterion: Criterion,
  deepest: number,
  usefulStarts: Set<number>,
  steps: number,
): Task<number | undefined> {
  const stuck = problem.ends.findIndex((end) => end > deepest);
  const ends = problem.ends.slice(0, stuck + NEARBY_ROUNDS);
  const starts = [...usefulStarts].filter((start) => start <= stuck && start > stuck - NEARBY_ROUNDS).reverse();
  const nearby = { ...problem, ends, values: problem.values.map((row) => row.slice(0, ends.at(-1))) };
  for (const headStart of starts) {
    const status = yield* new Descent(new Board(nearby, criterion, { headStart }), criterion).advance(
      steps / starts.length,
    );
    if (status === 'exhausted') return headStart;
    if (status === 'found') usefulStarts.delete(headStart);
  }
  return undefined;
}

/** Puts each batch's weightiest items first, which leaves the small ones to even things out. */
function largestFirst(problem: Problem): { problem: Problem; items: number[] } {
  const items = range(problem.values[0].length);
  let start = 0;
  if (problem.ends.length === items.length) return { problem, items };
  for (const end of problem.ends) {
    const weights = new Float64Array(end - start);
    for (const row of end - start > 1 ? problem.values : []) {
      const batch = row.slice(start, end);
      const total = bigSum(batch) || 1n;
      for (const [index, value] of batch.entries()) weights[index] += Number((value << 30n) / total);
    }
    const sorted = range(end - start).sort((left, right) => weights[right] - weights[left]);
    for (const [index, offset] of sorted.entries()) items[start + index] = start + offset;
    start = end;
  }
  return { problem: { ...problem, values: problem.values.map((row) => items.map((item) => row[item])) }, items };
}
