// The native engine for bundle values: depth first over all allocations, cut off at each round that fails.

import type { Criterion } from '../../language/criterion.js';
import type { BundleProblem } from '../../model/bundle-values.js';
import { beats, type Score, type Welfare, welfareOf } from '../../model/welfare.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { Assignment, Ending } from '../engine.js';
import { endsAs } from '../general/search.js';
import { BundleState } from './state.js';

const STEPS_PER_PAUSE = 256;

/** Stands at each complete allocation that is `wanted` and fair (true), or only lets time pass (false). */
function* fairAllocations(state: BundleState, wanted: () => boolean): Generator<boolean> {
  const { owners, problem } = state;
  const agents = range(problem.worth.length);
  const length = problem.ends[problem.ends.length - 1];
  // The agent with the fewest items is tried first, since even deals are the likeliest to be fair.
  const receivers = (): number[] => [
    ...(state.holders > agents.length ? [agents.length] : []),
    ...agents
      .filter((agent) => state.firstTwin(agent) === agent)
      .sort((left, right) => state.sizeOf(right) - state.sizeOf(left) || right - left),
  ];
  const untried = [receivers()];
  for (let steps = 1; ; steps++) {
    if (steps % STEPS_PER_PAUSE === 0) yield false;
    const position = owners.length;
    const receiver = untried[position].pop();
    if (receiver === undefined && position === 0) return;
    if (receiver !== undefined) {
      state.place(position, receiver);
      if (position + 1 < length && !state.unmet()) {
        untried[position + 1] = receivers();
        continue;
      }
      if (position + 1 === length && wanted() && !state.unmet()) yield true;
    }
    state.takeBack(owners.length - 1, owners[owners.length - 1]);
  }
}

export function* searchBundles(
  problem: BundleProblem,
  criterion: Criterion,
  ending: Ending,
): Task<Assignment | undefined> {
  const state = new BundleState(problem, criterion);
  for (const found of fairAllocations(
    state,
    () => ending === 'any' || endsAs(ending, state.envyGraph(), problem.kind),
  )) {
    if (found) return [...state.owners];
    yield;
  }
  return undefined;
}

export function* optimizeBundles(
  problem: BundleProblem,
  criterion: Criterion | undefined,
  welfare: Welfare,
): Task<Assignment | undefined> {
  const state = new BundleState(problem, criterion ?? { requirements: [] });
  const score = (): Score => welfareOf(welfare, problem.kind, state.utilities());
  let best: { assignment: Assignment; record: Score } | undefined;
  for (const found of fairAllocations(state, () => !best || beats(problem.kind, score(), best.record))) {
    if (found) best = { assignment: [...state.owners], record: score() };
    yield;
  }
  return best?.assignment;
}
