// Lemmas that add inequalities up. The simplex would find each of them too, but only after the conflict that it could
// have spared. They are for positive unknowns with no ties.

import { bigMax } from '../support/lists.js';
import { IntList, listOf } from './growing.js';
import type { Form, ValueTheory } from './meaning.js';
import { DEFINITION, FARKAS, PROPAGATION } from './proof-log.js';
import type { Heuristics } from './solver.js';

/** With more unknowns in a block, there are millions of lemmas. */
export const MOST_SUMMED_UNKNOWNS = 8;

/** The lemmas leave the simplex little to find, so the search is more like that of a SAT solver. */
export const HEURISTICS_WITH_SUMS: Partial<Heuristics> = {
  decisionsByActivity: 100,
  conflictsBetweenRestarts: 20,
  conflictsBetweenForgettings: 6000,
  decay: 0.99,
};

/** Literals of inequalities that must all hold. */
export type Way = readonly number[];

/** The inequalities of one block whose coefficients are −1, 0 or 1, by both of their literals. */
interface Block {
  literals: number[];
  /** A form's coefficients as the digits of a number, so that forms are added as numbers are. */
  codes: number[];
  literalOf: Map<number, number>;
}

/** The digits of a sum of three such forms, from −3 to 3, do not carry. */
const BASE = 7;

const makeAClause = (literals: readonly number[]): boolean =>
  literals.length > 0 && new Set(literals.map((literal) => literal >> 1)).size === literals.length;

export class Sums {
  private readonly blocks: Block[] = [];
  /** By their literals: the conjunctions, each with the steps that give its parts. */
  private readonly conjunctions = new Map<string, { literal: number; steps: number[] }>();
  private readonly literals = new IntList();
  private readonly details = new IntList();

  constructor(
    private readonly theory: ValueTheory,
    private readonly positive: (block: number, form: Form) => number,
  ) {}

  /** Takes in a new inequality. Of three forms that add up to 0, not all are positive. */
  add(literal: number, block: number, form: Form): void {
    if (form.some((coefficient) => coefficient > 1 || coefficient < -1)) return;
    this.blocks[block] ??= { literals: [], codes: [], literalOf: new Map() };
    const { literals, codes, literalOf } = this.blocks[block];
    const code = form.reduce<number>((sum, coefficient) => BASE * sum + Number(coefficient), 0);
    const ones = [1, 1, 1];
    for (let index = 0; index < codes.length; index++) {
      const [second, third] = [literals[index], literalOf.get(-code - codes[index])];
      if (third === undefined || third <= second) continue;
      this.addClause(FARKAS, [literal, second, third], ones);
      this.addClause(FARKAS, [literal ^ 1, second ^ 1, third ^ 1], ones);
    }
    literals.push(literal, literal ^ 1);
    codes.push(code, -code);
    literalOf.set(code, literal).set(-code, literal ^ 1);
  }

  /**
   * A literal that implies that one of the ways holds. Nothing makes it true in return, so it must never be denied.
   * It also implies the one inequality that every way does: to fail the pairwise maximin share, an agent must envy.
   * Undefined for no ways, an empty way, or ways that repeat or contradict themselves.
   */
  oneOf(ways: readonly Way[]): number | undefined {
    if (!ways.every(makeAClause)) return undefined;
    const conjunctions = ways.map((way) => this.conjunctionOf(way));
    const parts = conjunctions.map(({ literal }) => literal);
    if (!makeAClause(parts)) return undefined;
    if (parts.length === 1) return parts[0];
    const none = this.declare(
      parts.map((part) => part ^ 1),
      false,
    );
    const definition = this.addClause(DEFINITION, [none, ...parts], []);
    const implied = this.impliedByAll(ways);
    if (implied === undefined) return none ^ 1;
    const steps = ways.map((way, index) => {
      const denied = way.map((part) => part ^ 1);
      const sum = this.log(FARKAS, [...denied, implied], new Array<number>(way.length + 1).fill(1));
      const { literal, steps } = conjunctions[index];
      return way.length === 1 ? sum : this.log(PROPAGATION, [literal ^ 1, implied], [...steps, sum]);
    });
    this.addClause(PROPAGATION, [none, implied], [...steps, definition]);
    return none ^ 1;
  }

  private conjunctionOf(way: Way): { literal: number; steps: number[] } {
    if (way.length === 1) return { literal: way[0], steps: [] };
    let known = this.conjunctions.get(way.join());
    if (!known) {
      const literal = this.declare(way, true);
      known = { literal, steps: way.map((part) => this.addClause(DEFINITION, [literal ^ 1, part], [])) };
      this.conjunctions.set(way.join(), known);
    }
    return known;
  }

  /** A decision takes the side of the conjunction from which something follows. */
  private declare(all: readonly number[], isAsserted: boolean): number {
    const variable = this.theory.declare({ all });
    this.theory.solver.preferred.items[variable] = 2 * variable + Number(!isAsserted);
    return 2 * variable;
  }

  /** The least form that is nowhere below the sum of a way, unless it says nothing new. */
  private impliedByAll(ways: readonly Way[]): number | undefined {
    const blocks = new Set<number>();
    const sums = ways.map((way) => {
      const sum: bigint[] = [];
      for (const literal of way) {
        const { block, form } = this.theory.meanings[literal >> 1] as { block: number; form: Form };
        blocks.add(block);
        for (const [place, coefficient] of form.entries())
          sum[place] = (sum[place] ?? 0n) + (literal & 1 ? -BigInt(coefficient) : BigInt(coefficient));
      }
      return sum;
    });
    if (blocks.size > 1) return undefined;
    const bound = sums.reduce((most, sum) => most.map((entry, place) => bigMax([entry, sum[place]])));
    if (!bound.some((entry) => entry < 0n) || !bound.some((entry) => entry > 0n)) return undefined;
    const implied = this.positive([...blocks][0], bound);
    return ways.some((way) => way.some((literal) => literal >> 1 === implied >> 1)) ? undefined : implied;
  }

  private addClause(rule: number, literals: readonly number[], details: readonly number[]): number {
    return this.theory.solver.add(rule, listOf(literals, this.literals), listOf(details, this.details));
  }

  /** For a step that only leads to another. */
  private log(rule: number, literals: readonly number[], details: readonly number[]): number {
    return this.theory.solver.log.add(rule, listOf(literals, this.literals), listOf(details, this.details));
  }
}
