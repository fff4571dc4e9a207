import { failuresOf } from '../../../constraints/failure.js';
import type { Task } from '../../support/budget.js';
import { type Clause, makeClause } from './cdcl/clause.js';
import { LinearTheory, type Meaning } from './cdcl/linear-theory.js';
import { type Cube, goodCandidate, lengthOf, type Obligation, orderIn } from './obligation.js';

export type CubeOutcome = { suspect: bigint[][] } | { refutation: Clause; meanings: readonly Meaning[] };

function theoryFor(obligation: Obligation, ties: boolean): LinearTheory {
  const { shape } = obligation;
  const largest = shape.alpha[1] * BigInt(shape.notion.against === 'share' ? shape.agents : 1);
  return new LinearTheory(shape.agents, lengthOf(obligation), largest, ties);
}

/** Looks for values in the cube, positive and with no ties, on which every candidate is bad. */
export function searchCube(obligation: Obligation, cube: Cube): Task<CubeOutcome> {
  const theory = theoryFor(obligation, false);
  for (const inequality of orderIn(obligation, cube))
    theory.solver.add(makeClause([theory.literalOf(inequality)], { by: 'order' }));
  return dialogue(obligation, theory);
}

/** Looks for any values on which this allocation is fair and every candidate is bad. */
export function searchWhereFair(obligation: Obligation, owners: readonly number[]): Task<CubeOutcome> {
  const theory = theoryFor(obligation, true);
  for (const failure of failuresOf(obligation.shape, { owners, calm: [] }))
    theory.solver.add(makeClause([theory.failureLiteral(failure) ^ 1], { by: 'fair' }));
  return dialogue(obligation, theory);
}

/**
 * The solver proposes values, and the native engine answers with a candidate to exclude.
 * If no values are left, the empty clause says why.
 */
function* dialogue(obligation: Obligation, theory: LinearTheory): Task<CubeOutcome> {
  const { shape } = obligation;
  const { solver } = theory;
  for (;;) {
    const refutation = yield* solver.solve();
    if (refutation) return { refutation, meanings: theory.meanings };
    const suspect = theory.point();
    const witness = yield* goodCandidate(obligation, suspect);
    if (!witness) return { suspect };
    const literals = new Set(failuresOf(shape, witness).map((failure) => theory.failureLiteral(failure)));
    solver.add(makeClause([...literals], { by: 'allocation', witness }));
    yield;
  }
}
