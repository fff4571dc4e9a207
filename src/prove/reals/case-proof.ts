import { criterionToData } from '../../language/criterion.js';
import { shapeToData } from '../../model/shape.js';
import type { Target } from '../../question/target.js';
import type { Refutation } from '../../smt/linear-solver.js';
import { Unknowns } from '../../verifier/frozen/unknowns.js';
import { endingOf } from './obligation.js';
import type { Path } from './split-cases.js';

/** One case's part of a certificate: what it assumes, and why that is impossible. Everything counts from 1. */
export type CaseProof = ({ path: Path } | { rankings: number[][] } | { fair: number[] }) & Refutation;

/** The name that certificates have for a claim's obligation. */
export function certifiedClaim(target: Target): string {
  return { any: 'always-fair', acyclic: 'always-acyclic', unblocked: 'always-unblocked' }[endingOf(target)];
}

/** The verifier's own reading of the question, for checking cases one at a time. */
export function unknownsFor(target: Target): Unknowns {
  return new Unknowns(subjectOf(target), endingOf(target));
}

export function subjectOf({ shape, criterion }: Target): { shape: object; fairness: object } {
  const { define: _define, withoutShortcut: _withoutShortcut, ...fairness } = criterionToData(criterion);
  return { shape: shapeToData(shape), fairness };
}
