import {
  type Criterion,
  definitionOf,
  describeCriterion,
  removalRuleOf,
  requirementToText,
} from '../../language/criterion.js';
import { quotientOf } from '../../language/quotient.js';
import { reducedWindows } from '../../language/window.js';
import type { BundleProblem } from '../../model/bundle-values.js';
import { type AnyProblem, type AnyReduction, agentCountOf } from '../../model/reduction.js';
import { stopIfSpent, type Task } from '../../support/budget.js';
import { at } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { safe } from '../../support/words.js';
import type { Ending } from '../engine.js';
import { allocationScript, choice, choiceLines, endingLines, finalWorth } from './allocation.js';
import { worthOfOpenSet } from './bundle-worth.js';
import { CaseCount, FormulaEncoder } from './formula.js';
import { Terms } from './terms.js';

/**
 * Declarations and assertions whose models are the allocations of the first `rounds` rounds, in window order, that are
 * fair so far and have the ending. With no criterion, all are fair. The EF1 family has a shorter encoding of its own.
 */
export function* scriptFor(
  problem: AnyProblem,
  criterion: Criterion | undefined,
  ending: Ending = 'any',
  rounds = problem.ends.length,
): Task<string> {
  const { kind } = problem;
  const ends = problem.ends.slice(0, rounds);
  const length = ends[rounds - 1];
  if (problem.worth) return yield* bundleScript(problem, criterion, ending, length);
  const values = problem.values.map((row) => row.slice(0, length));
  const rule = criterion?.requirements.length ? removalRuleOf(criterion, kind) : undefined;
  const fairness = rule && { ...rule, alpha: [rule.alpha.n, rule.alpha.d] as const };
  const script = allocationScript({ kind, values, ends, fairness, ending, partial: criterion?.partial });
  if (rule || !criterion) return script;
  const terms = new Terms();
  yield* assertFormulas(terms, { ...problem, values }, criterion, length);
  return script + terms.script();
}

function* bundleScript(
  problem: BundleProblem,
  criterion: Criterion | undefined,
  ending: Ending,
  length: number,
): Task<string> {
  const { kind, worth } = problem;
  const terms = new Terms();
  if (criterion) yield* assertFormulas(terms, problem, criterion, length);
  for (const [viewer, row] of worth.entries()) {
    for (const holder of worth.keys()) {
      const bundle = range(length).map((position) => [position, choice(position, holder)] as const);
      terms.define(finalWorth(viewer, holder), worthOfOpenSet(terms, row, 1n, bundle, stopIfSpent));
      yield;
    }
  }
  return [
    ...choiceLines(worth.length, length, criterion?.partial),
    terms.script(),
    ...endingLines({ kind, ending }, worth.length),
    '',
  ].join('\n');
}

/** Asserts each requirement's formula in each window of the first `length` positions. */
function* assertFormulas(terms: Terms, problem: AnyProblem, criterion: Criterion, length: number): Task<void> {
  const { kind } = problem;
  const count = new CaseCount();
  const valued = problem.worth ? { worth: problem.worth } : { values: problem.values };
  for (const requirement of criterion.requirements) {
    const { formula } = definitionOf(requirement, kind);
    const name = requirementToText(requirement);
    const windows = reducedWindows({ ...problem, agents: agentCountOf(problem) }, requirement.scope);
    // The widest window comes first, since it is the one that may be refused.
    for (const { end, shape } of windows.filter((window) => window.end <= length).reverse()) {
      const encoder = new FormulaEncoder(
        terms,
        count,
        { ...shape, ...valued, unit: 1n },
        quotientOf(requirement.factor),
      );
      const place = `${name} is too large to write out for an SMT solver (the native engine needs no script)`;
      terms.assert(
        at(place, () => encoder.formula(formula)),
        `${name}, on positions ${shape.items[0] + 1} to ${end}`,
      );
      yield;
    }
  }
}

/** A script that any SMT solver can run. */
export function* standaloneScript(reduction: AnyReduction, criterion: Criterion, ending: Ending): Task<string> {
  const header = [
    `; "sat" means that some allocation is ${safe(describeCriterion(criterion))}${ending === 'acyclic' ? ' and has no envy cycle' : ''}.`,
    '; Values are discounted to round 1 and scaled to integers. Items stand in the order in which they start to count:',
    `; positions 1, 2, ... hold the instance's items ${reduction.items.map((item) => item + 1).join(' ')}.`,
  ];
  return `${header.join('\n')}\n${yield* scriptFor(reduction, criterion, ending)}(check-sat)\n`;
}
