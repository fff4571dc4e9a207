import { type Failure, failuresOf } from '../../../constraints/failure.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { LinearSolver, not, type Refutation } from './cdcl/linear-solver.js';
import { type Cube, goodCandidate, lengthOf, type Obligation, orderIn } from './obligation.js';

export type CubeOutcome = { suspect: bigint[][] } | Refutation;

type Solver = LinearSolver<{ by: string; owners?: number[] }>;

function solverFor(obligation: Obligation, ties: boolean): Solver {
  return new LinearSolver(
    range(obligation.shape.agents).map(() => lengthOf(obligation)),
    ties,
  );
}

function literalOf(solver: Solver, failure: Failure, ties: boolean): number {
  const open = failure.filter(({ coefficients }) => ties || coefficients.some((coefficient) => coefficient < 0n));
  return solver.all(open.map(({ agent, coefficients }) => solver.positive(agent, coefficients)));
}

/** Looks for values in the cube, positive and with no ties, on which every candidate is bad. */
export function searchCube(obligation: Obligation, cube: Cube): Task<CubeOutcome> {
  const solver = solverFor(obligation, false);
  for (const { agent, coefficients } of orderIn(obligation, cube))
    solver.order(agent, coefficients.indexOf(1n), coefficients.indexOf(-1n), { by: 'order' });
  return dialogue(obligation, solver, false);
}

/** Looks for any values on which this allocation is fair and every candidate is bad. */
export function searchWhereFair(obligation: Obligation, owners: readonly number[]): Task<CubeOutcome> {
  const solver = solverFor(obligation, true);
  for (const failure of failuresOf(obligation.shape, { owners, calm: [] }))
    solver.add([not(literalOf(solver, failure, true))], { by: 'fair' });
  return dialogue(obligation, solver, true);
}

/**
 * The solver proposes values, and the native engine answers with a candidate to exclude.
 * If no values are left, the refutation says why.
 */
function* dialogue(obligation: Obligation, solver: Solver, ties: boolean): Task<CubeOutcome> {
  const { shape, dropsLast } = obligation;
  for (let suspect = yield* solver.solve(); suspect; suspect = yield* solver.solve()) {
    const witness = yield* goodCandidate(obligation, suspect);
    if (!witness) return { suspect };
    const owners = [...witness.owners, ...(dropsLast ? [witness.taker ?? 0] : [])].map((owner) => owner + 1);
    const literals = failuresOf(shape, witness).map((failure) => literalOf(solver, failure, ties));
    solver.add(literals, { by: 'allocation', owners });
    yield;
  }
  const refutation = solver.refutation((step) => step);
  if (dropsLast) for (const variable of refutation.variables) if ('form' in variable) variable.form.push(0);
  return refutation;
}
