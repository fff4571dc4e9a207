import type { Condition } from '../../language/conditions.js';
import { type Rational, rational } from '../../model/rational.js';
import type { Budget } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { LinearSolver, type Refutation } from '../reals/cdcl/linear-solver.js';
import type { OpenShape } from './open-shape.js';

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
    private readonly open: OpenShape,
    blocks: number,
    private readonly budget: Budget,
  ) {
    const { unknowns, signed } = open.conditions;
    this.span = unknowns / blocks;
    const size = this.span * (signed ? 2 : 1) + 1;
    this.solver = new LinearSolver(new Array<number>(blocks).fill(size), true);
    const unit = range(size).map((place) => Number(place === size - 1));
    for (const block of range(blocks)) this.solver.add([this.solver.positive(block, unit)], { by: 'unit' });
  }

  suppose(condition: Condition, why: Supposition): void {
    const { conditions } = this.open;
    for (const conjunct of conditions.conjunctsOf(condition)) {
      this.solver.add(
        conditions.disjunctsOf(conjunct).map((each) => this.literalOf(each)),
        why,
      );
    }
  }

  async solve(): Promise<Rational[] | undefined> {
    const point = await this.budget.run(this.solver.solve());
    const { span } = this;
    return point?.flatMap((block) =>
      range(span).map((place) => {
        const value = this.open.conditions.signed ? block[place] - block[span + place] : block[place];
        return rational(value, block[block.length - 1]);
      }),
    );
  }

  refutation(): Refutation {
    return this.solver.refutation((why) => why);
  }

  private literalOf(condition: Condition): number {
    this.literals[condition >> 1] ??= this.declare(condition >> 1);
    return this.literals[condition >> 1] ^ (condition & 1);
  }

  private declare(number: number): number {
    const { nodes, signed } = this.open.conditions;
    const node = nodes[number];
    if ('all' in node) return this.solver.all(node.all.map((part) => this.literalOf(part)));
    const blockOf = (unknown: number): number => Math.floor(unknown / this.span);
    const block = blockOf(node.form.findIndex((entry) => entry !== 0n));
    ensure(block === blockOf(node.form.findLastIndex((entry) => entry !== 0n)), 'an inequality keeps to one block');
    const form = node.form.slice(block * this.span, (block + 1) * this.span);
    return this.solver.positive(block, [...form, ...(signed ? form.map((entry) => -entry) : []), node.constant]);
  }
}
