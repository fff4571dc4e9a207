import { type Comparison, comparisonsOf, type Failure, failuresOf } from '../../../constraints/failure.js';
import { exact, LinearSolver, not, type Refutation } from '../../smt/linear-solver.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { goodCandidate, lengthOf, type Obligation, type Order } from './obligation.js';
import { FEWEST_PARTS, orderOn, type Path, partsOf, SPLITTING_FORMS } from './split-cases.js';

export type CaseOutcome = { suspect: bigint[][] } | Refutation;

/** What finding a candidate and writing its clause costs, in the solver's measure of work. */
const WORK_OF_A_CANDIDATE = 2000;

/**
 * Looks for values in one case on which every candidate is bad. The solver proposes values, and the native engine
 * answers with a candidate to exclude. If no values are left, the refutation says why.
 */
class CaseSearch {
  readonly solver: LinearSolver<{ by: string; owners?: number[] }>;
  /** By agent and the name of a comparison: a literal for each way to fail. */
  private readonly known: Map<string, number[]>[];
  private candidates = 0;

  constructor(
    private readonly obligation: Obligation,
    private readonly ties: boolean,
    orders: readonly Order[],
  ) {
    const agents = range(obligation.shape.agents);
    this.solver = new LinearSolver(
      agents.map(() => lengthOf(obligation)),
      ties,
    );
    this.known = agents.map(() => new Map());
    for (const { agent, high, low } of orders) this.solver.order(agent, high, low, { by: 'order' });
  }

  get work(): number {
    return this.solver.work + WORK_OF_A_CANDIDATE * this.candidates;
  }

  literalOf(failure: Failure): number {
    const open = failure.filter(
      ({ coefficients }) => this.ties || coefficients.some((coefficient) => coefficient < 0n),
    );
    return this.solver.all(open.map(({ agent, coefficients }) => this.solver.positive(agent, coefficients)));
  }

  *run(): Task<CaseOutcome> {
    const { solver, obligation } = this;
    const { shape, dropsLast } = obligation;
    for (let suspect = yield* solver.solve(); suspect; suspect = yield* solver.solve()) {
      const witness = yield* goodCandidate(obligation, suspect);
      if (!witness) return { suspect };
      const owners = [...witness.owners, ...(dropsLast ? [witness.receiver ?? 0] : [])].map((owner) => owner + 1);
      const literals: number[] = [];
      for (const comparison of comparisonsOf(shape, witness)) literals.push(...this.literalsOf(comparison));
      solver.add(literals, { by: 'allocation', owners });
      this.candidates++;
      yield;
    }
    const refutation = solver.refutation((step) => step);
    if (dropsLast) for (const variable of refutation.variables) if ('form' in variable) variable.form.push(0);
    return refutation;
  }

  private literalsOf({ agent, name, failures }: Comparison): number[] {
    let literals = this.known[agent].get(name);
    if (!literals) {
      literals = failures().map((failure) => this.literalOf(failure));
      this.known[agent].set(name, literals);
    }
    return literals;
  }
}

/** Among values that are positive, have no ties and are in this order. */
export function searchInOrder(obligation: Obligation, orders: readonly Order[]): Task<CaseOutcome> {
  return new CaseSearch(obligation, false, orders).run();
}

/** Among values that are positive, have no ties and take this path. After `mostWork`, the case is split instead. */
export function* searchOnPath(
  obligation: Obligation,
  path: Path,
  mostWork: number,
): Task<CaseOutcome | { parts: Path[] }> {
  const search = new CaseSearch(obligation, false, orderOn(obligation, path));
  const { solver } = search;
  for (const branch of path) {
    if (!('form' in branch)) continue;
    const form = branch.form.slice(0, lengthOf(obligation)).map(BigInt);
    const [agent, high, low] = [branch.agent - 1, form.indexOf(1n), form.indexOf(-1n)];
    if (high >= 0 && low >= 0 && form.filter(Boolean).length === 2) solver.order(agent, high, low, { by: 'split' });
    else solver.add([solver.positive(agent, form)], { by: 'split' });
  }
  // A split by rankings adds less work in all than one by signs, so it is made sooner.
  const limit = partsOf(obligation, path, []).length >= FEWEST_PARTS ? mostWork / 3 : mostWork;
  const task = search.run();
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield;
    if (search.work < limit) continue;
    const forms = solver.mostActive(SPLITTING_FORMS).map(({ block, form }) => ({
      agent: block + 1,
      form: [...form.map(exact), ...(obligation.dropsLast ? [0] : [])],
    }));
    const parts = partsOf(obligation, path, forms);
    if (parts.length > 1) return { parts };
  }
}

/** Among all values on which this allocation is fair. */
export function searchWhereFair(obligation: Obligation, owners: readonly number[]): Task<CaseOutcome> {
  const search = new CaseSearch(obligation, true, []);
  for (const failure of failuresOf(obligation.shape, { owners, calm: [] }))
    search.solver.add([not(search.literalOf(failure))], { by: 'fair' });
  return search.run();
}
