import {
  type Criterion,
  definitionOf,
  describeCriterion,
  removalRuleOf,
  requirementToText,
} from '../../language/criterion.js';
import { quotientOf } from '../../language/quotient.js';
import { reducedWindows } from '../../language/window.js';
import type { Reduction, TimedProblem } from '../../model/reduction.js';
import type { Task } from '../../support/budget.js';
import { at } from '../../support/errors.js';
import { safe } from '../../support/words.js';
import type { Ending } from '../engine.js';
import { allocationScript } from './allocation.js';
import { CaseCount, FormulaEncoder } from './formula.js';
import { Terms } from './terms.js';

/**
 * Declarations and assertions whose models are the allocations of the first `rounds` rounds, in window order, that are
 * fair so far and have the ending. With no criterion, all are fair. The EF1 family has a shorter encoding of its own.
 */
export function* scriptFor(
  problem: TimedProblem,
  criterion: Criterion | undefined,
  ending: Ending = 'any',
  rounds = problem.ends.length,
): Task<string> {
  const { kind } = problem;
  const ends = problem.ends.slice(0, rounds);
  const length = ends[rounds - 1];
  const values = problem.values.map((row) => row.slice(0, length));
  const rule = criterion?.requirements.length ? removalRuleOf(criterion, kind) : undefined;
  const fairness = rule && { ...rule, alpha: [rule.alpha.n, rule.alpha.d] as const };
  const script = allocationScript({ kind, values, ends, fairness, ending });
  if (rule || !criterion) return script;

  const [terms, count] = [new Terms(), new CaseCount()];
  for (const requirement of criterion.requirements) {
    const { formula } = definitionOf(requirement, kind);
    const name = requirementToText(requirement);
    const windows = reducedWindows({ ...problem, agents: values.length }, requirement.scope);
    // The widest window comes first, since it is the one that may be refused.
    for (const { end, shape } of windows.filter((window) => window.end <= length).reverse()) {
      const encoder = new FormulaEncoder(terms, count, { ...shape, values, unit: 1n }, quotientOf(requirement.factor));
      const place = `${name} is too large to write out for an SMT solver (the native engine needs no script)`;
      terms.assert(
        at(place, () => encoder.formula(formula)),
        `${name}, on positions ${shape.items[0] + 1} to ${end}`,
      );
      yield;
    }
  }
  return script + terms.script();
}

/** A script that any SMT solver can run. */
export function* standaloneScript(reduction: Reduction, criterion: Criterion, ending: Ending): Task<string> {
  const header = [
    `; "sat" means that some allocation is ${safe(describeCriterion(criterion))}${ending === 'acyclic' ? ' and has no envy cycle' : ''}.`,
    '; Values are discounted to round 1 and scaled to integers. Items stand in the order in which they start to count:',
    `; positions 1, 2, ... hold the instance's items ${reduction.items.map((item) => item + 1).join(' ')}.`,
  ];
  return `${header.join('\n')}\n${yield* scriptFor(reduction, criterion, ending)}(check-sat)\n`;
}
