import type { Condition, Conditions } from '../language/conditions.js';
import { type Rational, rational } from '../model/rational.js';
import type { Budget, Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import { exact, LinearSolver, type Refutation } from './linear-solver.js';

/** Why a condition is supposed: the fields of its steps in a certificate. */
export interface Supposition {
  by: string;
  [key: string]: unknown;
}

/** Looks for values of the unknowns that meet all that is supposed. */
export interface ValueSolver {
  suppose(condition: Condition, why: Supposition): void;
  solve(): Promise<Rational[] | undefined>;
}

/** One side of a split: a form in the unknowns of a block, counted from 1, is positive or is not. */
export interface Branch {
  agent: number;
  form: (number | string)[];
  holds: boolean;
}

/** The solver has done as much work as it may. These paths divide what it was asked. */
export class RunsLong extends Error {
  constructor(readonly paths: Branch[][]) {
    super('a case runs long');
  }
}

/** The work on a case is lost when it is split, so a split on one inequality would not pay. */
const SPLITTING_FORMS = 2;
/** What writing one inequality costs, in the solver's measure of work. */
const WORK_OF_A_COMPARISON = 10;

/**
 * Our own clause learner, which takes homogeneous inequalities in blocks of unknowns that are not negative. A block
 * holds one agent's unknowns or, if some inequality ties two agents, everybody's. A value of any sign is a difference
 * of two unknowns, and constants are multiples of a last one, the block's positive unit.
 */
export class NativeValueSolver implements ValueSolver {
  private readonly solver: LinearSolver<Supposition>;
  private readonly literals: number[] = [];
  /** How many of the shape's unknowns a block holds. */
  private readonly span: number;

  constructor(
    private readonly conditions: Conditions,
    blocks: number,
    private readonly budget: Budget,
    private readonly mostWork = Number.POSITIVE_INFINITY,
  ) {
    const { unknowns, signed } = conditions;
    this.span = unknowns / blocks;
    const size = this.span * (signed ? 2 : 1) + 1;
    this.solver = new LinearSolver(new Array<number>(blocks).fill(size), true);
    const unit = range(size).map((place) => Number(place === size - 1));
    for (const block of range(blocks)) this.solver.add([this.solver.positive(block, unit)], { by: 'unit' });
  }

  suppose(condition: Condition, why: Supposition): void {
    const { conditions } = this;
    for (const conjunct of conditions.conjunctsOf(condition)) {
      this.solver.add(
        conditions.disjunctsOf(conjunct).map((each) => this.literalOf(each)),
        why,
      );
    }
  }

  take({ agent, form, holds }: Branch): void {
    this.solver.add([this.solver.positive(agent - 1, form.map(BigInt)) ^ Number(!holds)], { by: 'split' });
  }

  /** Throws `RunsLong` after `mostWork`. */
  async solve(): Promise<Rational[] | undefined> {
    const point = await this.budget.run(this.solveOrSplit());
    const { span } = this;
    return point?.flatMap((block) =>
      range(span).map((place) => {
        const value = this.conditions.signed ? block[place] - block[span + place] : block[place];
        return rational(value, block[block.length - 1]);
      }),
    );
  }

  refutation(): Refutation {
    return this.solver.refutation((why) => why);
  }

  private *solveOrSplit(): Task<bigint[][] | undefined> {
    const task = this.solver.solve();
    for (;;) {
      // Each part writes most inequalities again, so a case that spends its time on those is split later.
      const writing = WORK_OF_A_COMPARISON * this.conditions.comparisons;
      const forms =
        this.solver.work > Math.max(this.mostWork - writing, writing / 10)
          ? this.solver.mostActive(SPLITTING_FORMS)
          : [];
      if (forms.length > 0) {
        const sides = forms.map(({ block, form }) =>
          [true, false].map((holds) => ({ agent: block + 1, form: form.map(exact), holds })),
        );
        throw new RunsLong(
          sides.reduce((paths: Branch[][], both) => paths.flatMap((path) => both.map((side) => [...path, side])), [[]]),
        );
      }
      const step = task.next();
      if (step.done) return step.value;
      yield;
    }
  }

  private literalOf(condition: Condition): number {
    this.literals[condition >> 1] ??= this.declare(condition >> 1);
    return this.literals[condition >> 1] ^ (condition & 1);
  }

  private declare(number: number): number {
    const { nodes, signed } = this.conditions;
    const node = nodes[number];
    if ('all' in node) return this.solver.all(node.all.map((part) => this.literalOf(part)));
    const blockOf = (unknown: number): number => Math.floor(unknown / this.span);
    const block = blockOf(node.form.findIndex((entry) => entry !== 0n));
    ensure(block === blockOf(node.form.findLastIndex((entry) => entry !== 0n)), 'an inequality keeps to one block');
    const form = node.form.slice(block * this.span, (block + 1) * this.span);
    return this.solver.positive(block, [...form, ...(signed ? form.map((entry) => -entry) : []), node.constant]);
  }
}
