import type { Condition, Conditions } from '../language/conditions.js';
import { type Rational, rational } from '../model/rational.js';
import type { Budget, Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import { exact, LinearSolver, type Refutation, type Techniques } from './linear-solver.js';
import type { Formula } from './long-disjunctions.js';
import type { Sums } from './sums.js';

/** Why a condition is supposed: the fields of its steps in a certificate. */
export interface Supposition {
  by: string;
  [key: string]: unknown;
}

/** Looks for values of the unknowns that meet all that is supposed. */
export interface ValueSolver {
  suppose(condition: Condition, why: Supposition): void;
  /** As `suppose` of their disjunction. */
  supposeOneOf(conditions: readonly Condition[], why: Supposition): void;
  solve(): Promise<Rational[] | undefined>;
}

/** One side of a split: a form in the unknowns of a block, counted from 1, is positive or is not. */
export interface SignBranch {
  agent: number;
  form: (number | string)[];
  holds: boolean;
}

/** The solver has done as much work as it may. It can go on if it is allowed more. */
export class RunsLong extends Error {}

/**
 * Our own clause learner, which takes homogeneous inequalities in blocks of unknowns that are not negative. A block
 * holds one agent's unknowns or, if some inequality ties two agents, everybody's. A value of any sign is a difference
 * of two unknowns, and constants are multiples of a last one, the block's positive unit. Positive values are taken to
 * be in general position: they have no ties, and no unit.
 */
export class NativeValueSolver implements ValueSolver {
  private readonly solver: LinearSolver<Supposition>;
  private readonly literals = new Map<number, number>();
  private readonly summedLiterals = new Map<Condition, number | undefined>();
  /** How many of the shape's unknowns a block holds. */
  private readonly span: number;

  constructor(
    private readonly conditions: Conditions,
    blocks: number,
    private readonly budget: Budget,
    public mostWork = Number.POSITIVE_INFINITY,
    private readonly techniques: Techniques = {},
  ) {
    const { unknowns, signed, positiveValues } = conditions;
    this.span = unknowns / blocks;
    const size = positiveValues ? this.span : this.span * (signed ? 2 : 1) + 1;
    this.solver = new LinearSolver(new Array<number>(blocks).fill(size), !positiveValues, techniques);
    if (positiveValues) return;
    const unit = range(size).map((place) => Number(place === size - 1));
    for (const block of range(blocks)) this.solver.add([this.solver.positive(block, unit)], { by: 'unit' });
  }

  get work(): number {
    return this.solver.work;
  }

  suppose(condition: Condition, why: Supposition): void {
    const { conditions } = this;
    for (const conjunct of conditions.conjunctsOf(condition)) {
      const parts = conditions.disjunctsOf(conjunct);
      const isLong = parts.length > 1 && parts.some((part) => 'all' in conditions.nodes[part >> 1]);
      // The verifier takes a clause that is weaker than what is supposed only from an allocation.
      if (isLong && this.techniques.lazy && why.by === 'allocation')
        this.solver.addLong(
          parts.map((part) => this.formulaOf(part)),
          why,
        );
      else
        this.solver.add(
          parts.map((part) => this.literalOf(part)),
          why,
        );
    }
  }

  supposeOneOf(failures: readonly Condition[], why: Supposition): void {
    const { conditions, solver } = this;
    const { sums } = solver;
    const literals = sums && failures.map((failure) => this.summedLiteralOf(failure, sums));
    if (literals?.every((literal) => literal !== undefined)) solver.add(literals, why);
    else this.suppose(conditions.any(failures), why);
  }

  /** Undefined unless the condition is a disjunction of conjunctions of inequalities. */
  private summedLiteralOf(condition: Condition, sums: Sums): number | undefined {
    if (this.summedLiterals.has(condition)) return this.summedLiterals.get(condition);
    const { conditions } = this;
    const ways = conditions.disjunctsOf(condition).map((way) => conditions.conjunctsOf(way));
    const isFlat = ways.flat().every((part) => 'form' in conditions.nodes[part >> 1]);
    const literal = isFlat ? sums.oneOf(ways.map((way) => way.map((part) => this.literalOf(part)))) : undefined;
    this.summedLiterals.set(condition, literal);
    return literal;
  }

  private formulaOf(condition: Condition): Formula {
    const node = this.conditions.nodes[condition >> 1];
    if ('form' in node) return this.literalOf(condition);
    const denied = condition & 1;
    const parts = node.all.map((part) => this.formulaOf(part ^ denied));
    return this.solver.theory.solver.longDisjunctions.formula(!denied, parts);
  }

  take({ agent, form, holds }: SignBranch): void {
    this.solver.add([this.solver.positive(agent - 1, form.map(BigInt)) ^ Number(!holds)], { by: 'split' });
  }

  /** Throws `RunsLong` after `mostWork`. */
  async solve(): Promise<Rational[] | undefined> {
    const point = await this.budget.run(this.solveWithinLimit());
    const { span, conditions } = this;
    return point?.flatMap((block) =>
      range(span).map((place) => {
        const value = conditions.signed ? block[place] - block[span + place] : block[place];
        return rational(value, conditions.positiveValues ? 1n : block[block.length - 1]);
      }),
    );
  }

  /** The best inequalities to split on. */
  mostActive(count: number): Omit<SignBranch, 'holds'>[] {
    return this.solver.mostActive(count).map(({ block, form }) => ({ agent: block + 1, form: form.map(exact) }));
  }

  refutation(): Refutation {
    return this.solver.refutation((why) => why);
  }

  private *solveWithinLimit(): Task<bigint[][] | undefined> {
    const task = this.solver.solve();
    for (;;) {
      if (this.work >= this.mostWork) throw new RunsLong();
      const step = task.next();
      if (step.done) return step.value;
      yield;
    }
  }

  private literalOf(condition: Condition): number {
    const literal = this.literals.get(condition >> 1) ?? this.declare(condition >> 1);
    this.literals.set(condition >> 1, literal);
    return literal ^ (condition & 1);
  }

  private declare(number: number): number {
    const { nodes, signed, positiveValues } = this.conditions;
    const node = nodes[number];
    if ('all' in node) return this.solver.all(node.all.map((part) => this.literalOf(part)));
    const blockOf = (unknown: number): number => Math.floor(unknown / this.span);
    const block = blockOf(node.form.findIndex((entry) => entry !== 0n));
    ensure(block === blockOf(node.form.findLastIndex((entry) => entry !== 0n)), 'an inequality keeps to one block');
    const form = node.form.slice(block * this.span, (block + 1) * this.span);
    if (positiveValues) return this.solver.positive(block, form);
    return this.solver.positive(block, [...form, ...(signed ? form.map((entry) => -entry) : []), node.constant]);
  }
}
