// What a certificate says at a quantifier over numbers.

import { type Refutation, type System, solveSystem } from '../model/linear-system.js';
import { formatRational } from '../model/rational.js';
import type { Task } from '../support/budget.js';
import { mentions } from '../verifier/core/formula.js';
import type { KnownValues } from '../verifier/core/known-values.js';
import type { Decide } from '../verifier/core/linear-unknowns.js';
import type { Requirement } from '../verifier/core/requirements.js';

type RefutationData = { farkas: [row: number, multiplier: string][] } | { choice: number; cases: RefutationData[] };

/** The numbers, or the proof that there are none. */
export type Evidence = string[] | RefutationData;

/** The rows and choices of an alternative are numbered after those that stand already. */
function refutationToData(refutation: Refutation, { rows, choices }: System): RefutationData {
  if ('farkas' in refutation)
    return { farkas: refutation.farkas.map(([row, times]) => [rows.indexOf(row) + 1, String(times)]) };
  const cases = refutation.choice.map((alternative, place) =>
    refutationToData(refutation.cases[place], {
      rows: [...rows, ...alternative.rows],
      choices: [...choices, ...alternative.choices],
    }),
  );
  return { choice: choices.indexOf(refutation.choice) + 1, cases };
}

/** Decides the verifier's systems, and adds what it finds for each to the list. */
export function recordingIn(evidence: Evidence[]): Decide {
  return (system, unknowns) => {
    const { numbers, refutation } = solveSystem(system, unknowns);
    evidence.push(numbers ? numbers.map(formatRational) : refutationToData(refutation, system));
    return numbers !== undefined;
  };
}

/** What shows that the allocation meets the requirements' quantifiers over numbers, if they have any. */
export function* numbersFor(
  values: KnownValues,
  requirements: Requirement[],
  owners: readonly number[],
): Task<{ numbers?: Evidence[] }> {
  const numbers: Evidence[] = [];
  const withUnknowns = requirements.filter(({ definition }) => mentions(definition.formula, 'numbers'));
  yield* values.checkMeets(withUnknowns, owners, recordingIn(numbers));
  return numbers.length > 0 ? { numbers } : {};
}
