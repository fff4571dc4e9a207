import type { Problem } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { Assignment, Welfare } from '../engine.js';
import { utilitiesOf, welfareOf } from '../welfare.js';
import { DepthFirstSearch, type Goal } from './depth-first-search.js';
import { findAssignment } from './find.js';
import { IntegerInstance } from './integer-instance.js';
import type { PartialAllocation } from './partial-allocation.js';
import { WelfareBounds } from './welfare-bounds.js';

const REMEMBERED_STATES = 2_000_000;

/** Searches all allocations, fair or not, for the first that is `promising` at every step. */
function* searchUtilities(
  bounds: WelfareBounds,
  weighted: boolean,
  promising: (given: number, utilities: readonly bigint[], owners: readonly number[]) => boolean,
): Task<Assignment | undefined> {
  const { values } = bounds.problem;
  const length = values[0].length;
  const orders: number[][] = [];
  const utilities = values.map(() => 0n);
  const owners: number[] = [];
  const tried = new Int32Array(length + 1);
  const seen = new Set<string>();
  for (let steps = 1; owners.length < length; steps++) {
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
export function findDominating(bounds: WelfareBounds, target: readonly bigint[]): Task<Assignment | undefined> {
  return searchUtilities(bounds, true, (given, utilities) => bounds.canDominate(target, given, utilities));
}

function ownUtilities(partial: PartialAllocation): bigint[] {
  return range(partial.integers.agents).map((agent) => BigInt(partial.worth(agent, agent)));
}

function* descend(problem: Problem, rule: RemovalRule, goal: Goal): Task<Assignment | undefined> {
  const search = new DepthFirstSearch(new IntegerInstance(problem, rule, { keepScale: true }), rule, goal);
  return (yield* search.advance(Number.POSITIVE_INFINITY)) === 'found' ? [...search.owners] : undefined;
}

export function* findEfficient(problem: Problem, rule: RemovalRule): Task<Assignment | undefined> {
  if (!(yield* findAssignment(problem, rule)).assignment) return undefined;
  const whole = new WelfareBounds(problem);
  const prefixes: WelfareBounds[] = [];
  return yield* descend(problem, rule, {
    rank: (position, agent) => whole.rank(position, agent, true),
    // If the first items could be given in a dominating way, so could all of them.
    *allows(partial, given) {
      prefixes[given] ??= new WelfareBounds({ ...problem, values: problem.values.map((row) => row.slice(0, given)) });
      return (yield* findDominating(prefixes[given], ownUtilities(partial))) === undefined;
    },
  });
}

/** Branch and bound. A complete allocation that passes the bound is a new record, and the search goes on. */
export function* optimize(
  problem: Problem,
  rule: RemovalRule | undefined,
  welfare: Welfare,
): Task<Assignment | undefined> {
  let best = rule ? (yield* findAssignment(problem, rule)).assignment : problem.values[0].map(() => 0);
  if (!best) return undefined;
  let record = welfareOf(welfare, problem.kind, utilitiesOf(problem, best));
  const bounds = new WelfareBounds(problem);
  const weighted = welfare !== 'utilitarian';
  const promising = (given: number, utilities: readonly bigint[], owners: Iterable<number>): boolean => {
    if (!bounds.canBeat(welfare, record, given, utilities)) return false;
    if (given < problem.values[0].length) return true;
    [best, record] = [[...owners], welfareOf(welfare, problem.kind, utilities)];
    return false;
  };
  if (!rule) yield* searchUtilities(bounds, weighted, promising);
  else {
    yield* descend(problem, rule, {
      rank: (position, agent) => bounds.rank(position, agent, weighted),
      *allows(partial, given, owners) {
        if (given === owners.length) yield;
        return promising(given, ownUtilities(partial), owners);
      },
    });
  }
  return best;
}
