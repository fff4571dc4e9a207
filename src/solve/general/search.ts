import { type Criterion, only, removalRuleOf } from '../../language/criterion.js';
import { blocksNextItem, type EnvyGraph, findCycle } from '../../model/envy-graph.js';
import type { Kind } from '../../model/instance.js';
import { agentCountOf, restoreOwners, type TimedProblem } from '../../model/reduction.js';
import { utilitiesOf, type Welfare, welfareOf } from '../../model/welfare.js';
import { WelfareBounds } from '../../model/welfare-bounds.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { BundleState } from '../bundles/state.js';
import type { Assignment, Ending } from '../engine.js';
import { findAssignment, largestFirst } from '../native/find.js';
import { byEnvy, type Rank } from './receivers.js';
import { GeneralState } from './state.js';

/** The characters of dead states remembered; past this the memory starts afresh. */
const MEMORY = 100_000_000;
const STEPS_PER_PAUSE = 32;
/** A search that has paused this often is worth a look at what the EF1 family's fast path says. */
const PAUSES_BEFORE_RELAXING = 200;

/**
 * Depth first, to the first fair allocation that is `wanted` at every step. That may depend on the state's key alone,
 * and may grow stricter as the search goes on, never laxer.
 */
export function* depthFirst(
  state: GeneralState | BundleState,
  rank: Rank,
  wanted: (given: number) => boolean,
): Task<Assignment | undefined> {
  const { owners, problem } = state;
  const agents = range(agentCountOf(problem));
  const length = problem.ends[problem.ends.length - 1];
  const receivers = (): number[] => {
    const scores = rank(owners.length, owners);
    const distinct = agents.filter((agent) => state.firstTwin(agent) === agent);
    distinct.sort((left, right) => scores[right] - scores[left] || right - left);
    // Leaving the item unallocated is tried last.
    return state.holders > agents.length ? [agents.length, ...distinct] : distinct;
  };
  let [seen, remembered] = [new Set<string>(), 0];
  const isNew = (): boolean => {
    if (!state.merges || owners.length === length) return true;
    const key = `${owners.length}:${state.key()}`;
    if (seen.has(key)) return false;
    remembered += key.length + 64;
    if (remembered > MEMORY) [seen, remembered] = [new Set(), 0];
    seen.add(key);
    return true;
  };
  const untried = [receivers()];
  for (let steps = 1; ; steps++) {
    if (steps % STEPS_PER_PAUSE === 0) yield;
    const position = owners.length;
    const receiver = untried[position].pop();
    if (receiver === undefined && position === 0) return undefined;
    if (receiver !== undefined && !state.give(position, receiver) && wanted(position + 1) && isNew()) {
      if (position + 1 === length) return [...owners];
      untried[position + 1] = receivers();
    } else state.takeBack(owners.length - 1, owners[owners.length - 1]);
  }
}

export function endsAs(ending: Ending, graph: EnvyGraph, kind: Kind): boolean {
  return ending === 'any' || (ending === 'acyclic' ? !findCycle(graph) : !blocksNextItem(graph, kind));
}

/** Decides, for any criterion, whether a fair allocation with the given ending exists. */
export function* searchAny(given: TimedProblem, criterion: Criterion, ending: Ending): Task<Assignment | undefined> {
  const { problem, items } = largestFirst(given);
  const state = new GeneralState(problem, criterion, { keepWorth: ending !== 'any' });
  const wanted = (placed: number): boolean =>
    ending === 'any' || placed < items.length || endsAs(ending, state.envyGraph(), problem.kind);
  const search = depthFirst(state, byEnvy(problem), wanted);
  for (let pauses = 1; ; pauses++) {
    const step = search.next();
    if (step.done) return step.value && restoreOwners({ items }, step.value);
    if (pauses === PAUSES_BEFORE_RELAXING && (yield* failsOnItsOwn(problem, criterion, ending))) return undefined;
    yield;
  }
}

/** Whether some requirement of the EF1 family cannot be met even alone. The fast path learns from its dead ends. */
function* failsOnItsOwn(problem: TimedProblem, criterion: Criterion, ending: Ending): Task<boolean> {
  for (const requirement of criterion.requirements) {
    const rule = removalRuleOf(only(criterion, requirement), problem.kind);
    if (rule && !(yield* findAssignment(problem, rule, ending)).assignment) return true;
  }
  return false;
}

/** Nobody need take an item that harms them, so it bounds the welfare as one that is worth nothing does. */
function withoutBurdens(problem: TimedProblem): TimedProblem {
  const atBest = (value: bigint): bigint => (problem.kind === 'chores' || value < 0n ? 0n : value);
  return { ...problem, values: problem.values.map((row) => row.map(atBest)) };
}

/** Branch and bound. A complete allocation that passes the bound is a new record, and the search goes on. */
export function* optimizeAny(
  problem: TimedProblem,
  criterion: Criterion,
  welfare: Welfare,
): Task<Assignment | undefined> {
  let best = yield* searchAny(problem, criterion, 'any');
  if (!best) return undefined;
  let record = welfareOf(welfare, problem.kind, utilitiesOf(problem, best));
  const bounds = new WelfareBounds(criterion.partial ? withoutBurdens(problem) : problem);
  const state = new GeneralState(problem, criterion, { keepWorth: true });
  const rank: Rank = (position) =>
    problem.values.map((_, agent) => bounds.rank(position, agent, welfare !== 'utilitarian'));
  yield* depthFirst(state, rank, (given) => {
    const utilities = state.utilities();
    if (!bounds.canBeat(welfare, record, given, utilities)) return false;
    if (given < problem.values[0].length) return true;
    [best, record] = [[...state.owners], welfareOf(welfare, problem.kind, utilities)];
    return false;
  });
  return best;
}
