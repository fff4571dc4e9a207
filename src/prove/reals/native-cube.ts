import { failuresOf } from '../../../constraints/failure.js';
import type { Task } from '../../support/budget.js';
import { type Clause, makeClause } from './cdcl/clause.js';
import { LinearTheory, type Meaning } from './cdcl/linear-theory.js';
import { type Cube, goodCandidate, lengthOf, type Obligation, orderIn } from './obligation.js';

export type CubeOutcome = { suspect: bigint[][] } | { refutation: Clause; meanings: readonly Meaning[] };

/**
 * Looks in one cube for values on which every candidate is bad. The solver proposes values, and the native engine
 * answers with a candidate to exclude. If no values are left, the empty clause says why.
 */
export function* searchCube(obligation: Obligation, cube: Cube): Task<CubeOutcome> {
  const { shape } = obligation;
  const largest = shape.alpha[1] * BigInt(shape.notion.against === 'share' ? shape.agents : 1);
  const theory = new LinearTheory(shape.agents, lengthOf(obligation), largest);
  const { solver } = theory;
  for (const inequality of orderIn(obligation, cube))
    solver.add(makeClause([theory.literalOf(inequality)], { by: 'order' }));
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
