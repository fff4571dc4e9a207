import { findDominating, searchUtilities } from '../../model/dominance.js';
import type { Problem } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import { utilitiesOf, welfareOf } from '../../model/welfare.js';
import { WelfareBounds } from '../../model/welfare-bounds.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { Assignment, Welfare } from '../engine.js';
import { DepthFirstSearch, type Goal } from './depth-first-search.js';
import { findAssignment } from './find.js';
import { IntegerInstance } from './integer-instance.js';
import type { PartialAllocation } from './partial-allocation.js';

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
