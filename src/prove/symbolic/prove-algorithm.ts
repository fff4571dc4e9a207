import { casesTerm, executionPreamble, type Sign, signTerm, unknownValues } from '../../../constraints/execution.js';
import type { Algorithm } from '../../algorithms/algorithm.js';
import type { Criterion } from '../../language/criterion.js';
import { requireRemovalRule } from '../../language/criterion.js';
import { wholeValues } from '../../model/discounted-order.js';
import { type Instance, makeInstance } from '../../model/instance.js';
import { gcd, rational } from '../../model/rational.js';
import type { Shape } from '../../model/shape.js';
import type { Claim } from '../../question/claims/claim.js';
import type { Budget } from '../../support/budget.js';
import { ensure, InputError, Undecided } from '../../support/errors.js';
import { bigMax, range, sum } from '../../support/lists.js';
import { withZ3, type Z3Session } from '../../z3/session.js';
import { failureCases } from './failure.js';
import { evaluate, Unknowns } from './forms.js';
import { followPath } from './path.js';

export interface AlgorithmProof {
  /** Confirmed exactly. Without one, the claim holds for all non-negative real values, on Z3's word. */
  counterexample?: Instance;
  /** How many ways through the algorithm were examined. */
  paths: number;
}

/** Past this many unknowns the forms alone would fill memory, long before the paths ran out. */
const MOST_UNKNOWNS = 2_000;

/** Decides an algorithm's claim for all real values of a shape, by running its own code down every feasible branch. */
export async function proveAlgorithm(
  claim: Claim,
  shape: Shape,
  criterion: Criterion,
  budget: Budget,
): Promise<AlgorithmProof> {
  const { algorithm } = claim;
  ensure(algorithm, 'the claim is about an algorithm');
  const refusal = claim.refusal?.(shape);
  if (refusal !== undefined) throw new InputError(refusal);
  if (shape.agents * sum(shape.batches) > MOST_UNKNOWNS) {
    throw new Undecided(`an algorithm can be followed over at most ${MOST_UNKNOWNS} unknown values`);
  }
  const { point, paths } = await withZ3(budget, async (z3) => {
    const explorer = new Explorer(algorithm, new Unknowns(shape), criterion, z3, budget);
    return { point: await explorer.start(), paths: explorer.paths };
  });
  return point ? { counterexample: await smallWitness(claim, shape, point, criterion, budget), paths } : { paths };
}

/** Walks the tree of comparisons depth first. Z3's stack of assertions always holds the way to the node at hand. */
class Explorer {
  paths = 0;
  private readonly names: string[];

  constructor(
    private readonly algorithm: Algorithm,
    private readonly unknowns: Unknowns,
    private readonly criterion: Criterion,
    private readonly z3: Z3Session,
    private readonly budget: Budget,
  ) {
    this.names = unknownValues(unknowns.shape.agents, unknowns.items);
  }

  async start(): Promise<readonly bigint[] | undefined> {
    const { shape, items, zero } = this.unknowns;
    await this.z3.send(executionPreamble(shape.agents, items, this.algorithm.needsCommonValues ?? false));
    return this.explore([], zero);
  }

  /** Values that meet `settled` and break the claim, if there are any. `point` meets `settled`. */
  private async explore(settled: readonly Sign[], point: readonly bigint[]): Promise<readonly bigint[] | undefined> {
    const { signs, output } = await this.budget.run(followPath(this.algorithm, this.unknowns, point));
    ensure(
      settled.every(({ form, negative }, depth) => {
        return signs[depth]?.negative === negative && signs[depth].form.join() === form.join();
      }),
      'the algorithm takes the branch that Z3 chose values for',
    );
    this.budget.report({ message: `${++this.paths} paths through the algorithm examined` });
    const assume = (term: string): string => `(push)(assert ${term})`;
    const fresh = signs.slice(settled.length).map((sign) => assume(signTerm(this.names, sign)));
    const cases = await this.budget.run(
      failureCases(this.unknowns, output, requireRemovalRule(this.criterion, this.unknowns.shape.kind)),
    );
    if (cases.some((all) => all.every(({ form, negative }) => evaluate(form, point) < 0n === negative))) return point;
    const failing = await this.pointAfter(fresh.join('') + assume(casesTerm(this.names, cases)));
    if (failing) return failing;
    // Each step drops the last question and this path's next deepest comparison, then asks for its opposite.
    for (let depth = signs.length - 1; depth >= settled.length; depth--) {
      const opposite = { form: signs[depth].form, negative: !signs[depth].negative };
      const other = await this.pointAfter(`(pop 2)${assume(signTerm(this.names, opposite))}`);
      const found = other && (await this.explore([...signs.slice(0, depth), opposite], other));
      if (found) return found;
    }
    await this.z3.send('(pop)');
    return undefined;
  }

  /** Whole values that meet the assertions. Every condition is homogeneous, so scaling Z3's model keeps it one. */
  private async pointAfter(commands: string): Promise<bigint[] | undefined> {
    if (!(await this.z3.check(`${commands}(check-sat)`))) return undefined;
    const { value } = wholeValues({ values: [await this.z3.values(this.names)] });
    return this.names.map((_, index) => value(0, index));
  }
}

const LARGEST_ROUNDED = 200n;

/** The point as an instance, rounded to the smallest scale at which it still breaks the claim. */
async function smallWitness(
  claim: Claim,
  shape: Shape,
  point: readonly bigint[],
  criterion: Criterion,
  budget: Budget,
): Promise<Instance> {
  const items = sum(shape.batches);
  const largest = bigMax(point);
  const scaledTo = (top: bigint): Instance => {
    const values = point.map((value) => rational(largest === 0n ? 0n : (2n * value * top + largest) / (2n * largest)));
    return makeInstance(
      range(shape.agents).map((agent) => values.slice(agent * items, (agent + 1) * items)),
      shape,
    );
  };
  const exactTop = largest / (point.reduce(gcd, 0n) || 1n);
  const exact = scaledTo(exactTop);
  ensure(!(await claim.holds(exact, criterion, budget)), "Z3's values refute the claim");
  try {
    for (let top = 1n; top < exactTop && top <= LARGEST_ROUNDED; top++) {
      const rounded = scaledTo(top);
      if (!(await claim.holds(rounded, criterion, budget))) return rounded;
    }
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
  }
  return exact;
}
