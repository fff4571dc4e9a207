import type { Failure, Inequality } from '../../../../constraints/failure.js';
import { type Amounts, type Arithmetic, arithmeticFor } from '../../../solve/native/amounts.js';
import { ensure } from '../../../support/errors.js';
import { range } from '../../../support/lists.js';
import { type Clause, makeClause } from './clause.js';
import { Cone, type Halfspace } from './cone.js';
import { Solver } from './solver.js';
import type { Theory } from './trail.js';

/** A variable says that a form is positive (when false: negative or, with ties, 0), or that all of some literals hold. */
export type Meaning = Inequality | { all: readonly number[] };

/**
 * Gives the solver's variables their meaning. Each inequality speaks of one agent, so each agent has a cone of its own.
 * Without `ties`, values are positive and lie on none of the hyperplanes, so one variable serves for both sides of each.
 */
export class LinearTheory implements Theory {
  readonly solver = new Solver(this);
  readonly meanings: Meaning[] = [];
  private readonly arithmetic: Arithmetic;
  private readonly cones: Cone[];
  /** By literal, and by variable. */
  private readonly halfspaces: (Halfspace | undefined)[] = [];
  private readonly coneOf: (Cone | undefined)[] = [];
  private readonly variables = new Map<string, number>();

  /** No coefficient is larger than `largest`. */
  constructor(
    agents: number,
    private readonly size: number,
    largest: bigint,
    private readonly ties: boolean,
  ) {
    // By Hadamard's bound, this is at least the product of any two minors, and so bounds all that a pivot computes.
    const squared = (BigInt(size) * largest * largest) ** BigInt(size);
    this.arithmetic = arithmeticFor(2n * BigInt(size * size) * largest * squared);
    this.cones = range(agents).map(() => new Cone(size, this.arithmetic, ties));
  }

  /** The literal that says the inequality. */
  literalOf({ agent, coefficients }: Inequality): number {
    const flipped = !this.ties && (coefficients.find((coefficient) => coefficient !== 0n) ?? 0n) < 0n;
    const upright = flipped ? coefficients.map((coefficient) => -coefficient) : coefficients;
    const key = `${agent}:${upright}`;
    const variable = this.variables.get(key) ?? this.declare(key, { agent, coefficients: upright });
    return 2 * variable + Number(flipped);
  }

  /** The literal that says the failure, which must be one that some values avoid. */
  failureLiteral(failure: Failure): number {
    const open = failure.filter(
      ({ coefficients }) => this.ties || coefficients.some((coefficient) => coefficient < 0n),
    );
    const all = [...new Set(open.map((inequality) => this.literalOf(inequality)))].sort((left, right) => left - right);
    ensure(all.length > 0, 'a good candidate has no certain failure');
    if (all.length === 1) return all[0];
    const known = this.variables.get(all.join());
    if (known !== undefined) return 2 * known;
    const literal = 2 * this.declare(all.join(), { all });
    for (const part of all) this.solver.add(makeClause([literal ^ 1, part], { by: 'definition' }));
    this.solver.add(makeClause([literal, ...all.map((part) => part ^ 1)], { by: 'definition' }));
    return literal;
  }

  private declare(key: string, meaning: Meaning): number {
    const variable = this.solver.addVariable();
    this.variables.set(key, variable);
    this.meanings.push(meaning);
    const side = (sign: bigint, literal: number): Halfspace | undefined => {
      if ('all' in meaning) return undefined;
      const form: Amounts = this.arithmetic.array(this.size);
      for (const [position, coefficient] of meaning.coefficients.entries())
        form[position] = this.arithmetic.of(sign * coefficient);
      return { literal, form, weak: this.ties && sign < 0n, active: false };
    };
    this.halfspaces.push(side(1n, 2 * variable), side(-1n, 2 * variable + 1));
    this.coneOf.push('all' in meaning ? undefined : this.cones[meaning.agent]);
    return variable;
  }

  assigned(literal: number): void {
    this.coneOf[literal >> 1]?.push(this.halfspaces[literal] as Halfspace);
  }

  unassigned(literal: number): void {
    this.coneOf[literal >> 1]?.pop();
  }

  conflict(): Clause | undefined {
    for (const cone of this.cones) {
      const terms = cone.check();
      if (terms)
        return makeClause(
          terms.map(({ literal }) => literal ^ 1),
          { by: 'farkas', terms },
        );
    }
    return undefined;
  }

  phase(variable: number): number {
    return 2 * variable + Number(!this.holds(2 * variable));
  }

  private holds(literal: number): boolean {
    const halfspace = this.halfspaces[literal];
    if (halfspace) return (this.coneOf[literal >> 1] as Cone).valueOf(halfspace.form) > this.arithmetic.zero;
    return (this.meanings[literal >> 1] as { all: readonly number[] }).all.every((part) => this.holds(part));
  }

  /** Whole values that satisfy every assigned literal. */
  point(): bigint[][] {
    return this.cones.map(({ point }) => range(this.size).map((position) => BigInt(point[position])));
  }
}
