import type { Allocator } from '../../algorithms/allocator.js';
import { type Condition, FALSE, not, TRUE } from '../../language/conditions.js';
import type { Instance } from '../../model/instance.js';
import { commonDenominator, rational, ZERO } from '../../model/rational.js';
import { type AllocationOrSchedule, ownersAt } from '../../model/schedule.js';
import { adjustsTooOften, confirmFailure } from '../../question/claims/algorithm-is-fair.js';
import { domainOf } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import { refutes, type Target } from '../../question/target.js';
import { Z3ValueSolver } from '../../smt/z3-value-solver.js';
import type { Budget, Task } from '../../support/budget.js';
import { AlgorithmError, ensure, Undecided } from '../../support/errors.js';
import { sum } from '../../support/lists.js';
import { orUnknown } from '../../support/verdict.js';
import { withZ3 } from '../../z3/session.js';
import { builtInPaths, type PathFinder, type Point } from './path.js';

export interface AlgorithmProof {
  /** Confirmed exactly. Without one, the claim holds for all real values that the target allows, on Z3's word. */
  counterexample?: Instance;
  /** How many ways through the algorithm were examined. */
  paths: number;
}

/** Past this many unknowns the forms alone would fill memory, long before the paths ran out. */
const MOST_UNKNOWNS = 2_000;

/** Decides an algorithm's claim for all real values of a shape, by running its own code down every feasible branch. */
export async function proveAlgorithm(target: Target, budget: Budget): Promise<AlgorithmProof> {
  const { claim, shape, restrictions } = target;
  const { algorithm } = claim;
  ensure(algorithm, 'the claim is about an algorithm');
  if (shape.agents * sum(shape.batches) > MOST_UNKNOWNS) {
    throw new Undecided(`an algorithm can be followed over at most ${MOST_UNKNOWNS} unknown values`);
  }
  const open = new OpenShape(shape, restrictions.identicalBatches);
  const finder = await pathFinderOf(algorithm, open, budget);
  // Z3 has whole numbers, so it needs no list of them.
  const domain = domainOf(open, { ...restrictions, maxValue: undefined });
  const { point, paths, fault } = await withZ3(budget, async (z3) => {
    const solver = new Z3ValueSolver(open.conditions, z3, restrictions.values ? undefined : restrictions.maxValue);
    solver.suppose(open.conditions.all([domain, finder.domain]));
    const explorer = new Explorer(finder, open, target, solver, budget);
    const first = await solver.solve();
    try {
      return { point: first && (await explorer.explore([], first)), paths: explorer.paths };
    } catch (fault) {
      // Z3 is not to blame, and can be kept for the next question.
      if (fault instanceof AlgorithmError) return { fault, paths: explorer.paths };
      throw fault;
    }
  });
  if (fault) throw fault;
  await finder.review?.();
  if (!point) return { paths };
  const exact = open.additiveInstanceAt(point);
  await confirmFailure(algorithm, exact, target, budget);
  const rounded = await orUnknown(() => roundedCounterexample(target, open, point, budget));
  return { counterexample: rounded && 'values' in rounded ? rounded : exact, paths };
}

async function pathFinderOf({ builtIn, own }: Allocator, open: OpenShape, budget: Budget): Promise<PathFinder> {
  if (builtIn) return builtInPaths(builtIn, open, budget);
  ensure(own, "an algorithm is built in, or a user's");
  return (await import('./module-paths.js')).modulePaths(own, open, budget);
}

/** Walks the tree of comparisons depth first. The solver's stack always holds the way to the node at hand. */
class Explorer {
  paths = 0;
  /** When each output is unfair. Many paths give the same one. */
  private readonly failures = new Map<string, Condition>();

  constructor(
    private readonly finder: PathFinder,
    private readonly open: OpenShape,
    private readonly target: Target,
    private readonly solver: Z3ValueSolver,
    private readonly budget: Budget,
  ) {}

  /** Values that meet `settled` and break the claim, if there are any. `point` meets `settled`. */
  async explore(settled: readonly Condition[], point: Point): Promise<Point | undefined> {
    const { solver } = this;
    const { outcomes, output } = await this.finder.follow(point);
    if (settled.some((outcome, depth) => outcomes[depth] !== outcome)) this.finder.strayed(point);
    this.budget.report({ message: `${++this.paths} paths through the algorithm examined` });
    for (const outcome of outcomes.slice(settled.length)) solver.push(outcome);
    const failure = output ? await this.budget.run(this.failureOf(output, point)) : FALSE;
    solver.push(failure);
    const failing = failure === FALSE ? undefined : await solver.solve();
    if (failing) return failing;
    // Each step drops the last question and this path's next deepest comparison, then asks for its opposite.
    for (let depth = outcomes.length - 1; depth >= settled.length; depth--) {
      solver.pop();
      solver.pop();
      solver.push(not(outcomes[depth]));
      const other = await solver.solve();
      const found = other && (await this.explore([...outcomes.slice(0, depth), not(outcomes[depth])], other));
      if (found) return found;
    }
    solver.pop();
    return undefined;
  }

  private *failureOf(output: AllocationOrSchedule, point: Point): Task<Condition> {
    const key = JSON.stringify(output);
    const known = this.failures.get(key);
    if (known !== undefined) return known;
    const { open, target } = this;
    const instance = open.additiveInstanceAt(point);
    if (adjustsTooOften(instance, output, target)) return TRUE;
    const failure = not(
      open.meets(target.criterion, (round) => output.owners ?? ownersAt(instance, output.schedule, round)),
    );
    this.failures.set(key, failure);
    yield;
    return failure;
  }
}

const LARGEST_ROUNDED = 200n;

/** The point, rounded to the smallest whole scale at which it is still a counterexample. */
async function roundedCounterexample(
  target: Target,
  open: OpenShape,
  point: Point,
  budget: Budget,
): Promise<Instance | undefined> {
  const largest = point.reduce((most, value) => (value.abs().gt(most) ? value.abs() : most), ZERO);
  const exactTop = largest.mul(rational(commonDenominator(point))).n;
  for (let top = 1n; top < exactTop && top <= LARGEST_ROUNDED; top++) {
    const rounded = open.additiveInstanceAt(point.map((value) => value.mul(rational(top)).div(largest).round()));
    if (await refutes(target, rounded, budget)) return rounded;
  }
  return undefined;
}
