// The native engine takes the EF1 family's fast paths where they cover the criterion, and the general search otherwise.

import { type Criterion, removalRuleOf, withoutPareto } from '../../language/criterion.js';
import { allows } from '../../language/shortcuts.js';
import type { Kind } from '../../model/instance.js';
import type { AnyProblem } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import type { Welfare } from '../../model/welfare.js';
import type { Task } from '../../support/budget.js';
import { optimizeBundles, searchBundles } from '../bundles/search.js';
import type { Assignment, Ending, Engine } from '../engine.js';
import { optimizeAny, searchAny } from '../general/search.js';
import { countableState } from '../general/state.js';
import { countStates, countSurvivors, type Stop, type SurvivorCounts } from './count.js';
import { findEfficient, optimize } from './efficiency.js';
import { findAssignment } from './find.js';

/** The fast paths always merge equal states and swap alike agents, so switching off either leaves them. */
function fastRuleOf(criterion: Criterion, kind: Kind): RemovalRule | undefined {
  const rule = removalRuleOf(criterion, kind);
  return rule && allows(criterion, kind, 'equal-states') && allows(criterion, kind, 'agent-symmetry')
    ? rule
    : undefined;
}

/** A fair allocation of the positions with the given ending, not yet re-checked. */
export function* findNatively(
  problem: AnyProblem,
  criterion: Criterion,
  ending: Ending = 'any',
): Task<Assignment | undefined> {
  if (problem.worth) return yield* searchBundles(problem, criterion, ending);
  const rule = fastRuleOf(criterion, problem.kind);
  if (rule) return (yield* findAssignment(problem, rule, ending)).assignment;
  const rest = withoutPareto(criterion, problem.kind);
  const beside = ending === 'any' && rest.requirements.length > 0 && fastRuleOf(rest, problem.kind);
  return yield* beside ? findEfficient(problem, beside) : searchAny(problem, criterion, ending);
}

export function countNatively(problem: AnyProblem, criterion: Criterion, stop?: Stop): Task<SurvivorCounts> {
  const rule = fastRuleOf(criterion, problem.kind);
  if (rule && !problem.worth) return countSurvivors(problem, rule, stop);
  return countStates(problem, countableState(problem, criterion), stop);
}

function optimizeNatively(
  problem: AnyProblem,
  criterion: Criterion | undefined,
  welfare: Welfare,
): Task<Assignment | undefined> {
  if (problem.worth) return optimizeBundles(problem, criterion, welfare);
  const rule = criterion && fastRuleOf(criterion, problem.kind);
  return criterion && !rule ? optimizeAny(problem, criterion, welfare) : optimize(problem, rule, welfare);
}

export const nativeEngine: Engine = {
  find: (problem, criterion, ending, budget) => budget.run(findNatively(problem, criterion, ending)),
  count: (problem, criterion, budget) => budget.run(countNatively(problem, criterion)),
  optimize: (problem, criterion, welfare, budget) => budget.run(optimizeNatively(problem, criterion, welfare)),
};
