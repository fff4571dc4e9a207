import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { Dominance } from './dominance.js';
import { IntList, listOf } from './growing.js';
import { LinearTheory } from './linear-theory.js';
import type { Formula } from './long-disjunctions.js';
import type { Form, ValueTheory } from './meaning.js';
import { OrderTheory } from './order-theory.js';
import { DEFINITION, FARKAS, INPUT } from './proof-log.js';
import { HEURISTICS_WITH_SUMS, Sums } from './sums.js';

/** A refutation as src/verifier/linear.ts reads it. Blocks, variables and steps count from 1, and −k is "not k". */
export interface Refutation {
  variables: ({ agent: number; form: (number | string)[] } | { all: number[] })[];
  steps: object[];
}

/** The fields of an input clause's step, besides `clause`. `name` gives a literal's number in the refutation. */
export type WriteInput<Reason> = (reason: Reason, name: (literal: number) => number) => { by: string };

export interface Techniques {
  /** Tell the solver at once which inequalities plainly imply which. */
  implied?: boolean;
  /** Give the conjunctions in an allocation's failure no variables. */
  lazy?: boolean;
  /** Every inequality compares two unknowns of blocks of one size, and there are no ties. */
  ordinal?: boolean;
  /** Tell the solver at once which inequalities add up to which. There are no ties. */
  summed?: boolean;
}

export const not = (literal: number): number => literal ^ 1;

const WORK_OF_A_CONFLICT = 100;

export const exact = (value: number | bigint): number | string =>
  value > -1e9 && value < 1e9 ? Number(value) + 0 : String(value);

/**
 * Decides clauses over strict homogeneous inequalities, each in one block of non-negative real unknowns.
 * With `ties`, a false inequality says "≤ 0". Without, the unknowns are positive and lie on none of the hyperplanes,
 * so it says "< 0", and no form may be 0. Literals and clauses can be added between solves.
 */
export class LinearSolver<Reason> {
  readonly theory: ValueTheory;
  readonly sums?: Sums;
  private readonly variables = new Map<string, number>();
  private readonly dominances: Dominance[];
  private readonly reasons: Reason[] = [];
  private readonly literals = new IntList();
  private readonly details = new IntList();

  /** `sizes` has the number of unknowns of each block, at least 1. */
  constructor(
    private readonly sizes: readonly number[],
    private readonly ties: boolean,
    { implied = true, ordinal, summed }: Techniques = {},
  ) {
    this.theory = ordinal
      ? new OrderTheory(sizes.length, sizes[0])
      : new LinearTheory(sizes, ties, summed ? HEURISTICS_WITH_SUMS : undefined);
    this.dominances = implied && !ordinal ? sizes.map((size) => new Dominance(size, ties)) : [];
    if (summed) this.sums = new Sums(this.theory, (block, form) => this.positive(block, form));
  }

  get conflicts(): number {
    return this.theory.solver.conflicts;
  }

  /** Roughly in proportion to the time spent, and the same on every machine. */
  get work(): number {
    return this.theory.solver.trail.undone + WORK_OF_A_CONFLICT * this.conflicts;
  }

  /** The inequalities that are open and took part in most conflicts: the best ones to split on. */
  mostActive(count: number): { block: number; form: Form }[] {
    const { solver, meanings } = this.theory;
    solver.backtrack(0);
    const { values, activity } = solver.trail;
    return [...meanings.keys()]
      .filter((variable) => values[2 * variable] === 0)
      .sort((left, right) => activity.totals[right] - activity.totals[left])
      .flatMap((variable) => {
        const meaning = meanings[variable];
        return 'form' in meaning ? [meaning] : [];
      })
      .slice(0, count);
  }

  /** The literal that says Σ form[p] · (unknown p of the block) > 0. Coefficients are bigints or safe integers. */
  positive(block: number, form: Form): number {
    const flipped = !this.ties && (form.find((coefficient) => coefficient > 0 || coefficient < 0) ?? 0) < 0;
    const upright = form.map((coefficient) => (flipped ? -coefficient : coefficient));
    const key = `${block}:${upright}`;
    let variable = this.variables.get(key);
    if (variable === undefined) {
      ensure(form.length === this.sizes[block], 'a form has one coefficient for each unknown');
      variable = this.theory.declare({ block, form: upright });
      this.variables.set(key, variable);
      const dominance = this.dominances[block];
      dominance?.add(2 * variable, upright, () =>
        this.theory.solver.add(FARKAS, dominance.clause, dominance.multipliers),
      );
      this.sums?.add(2 * variable, block, upright);
    }
    return 2 * variable + Number(flipped);
  }

  /** The literal that says that all of these hold. Of none, it is true. */
  all(literals: readonly number[]): number {
    const all = [...new Set(literals)].sort((left, right) => left - right);
    if (all.length === 1) return all[0];
    const key = all.join();
    const known = this.variables.get(key);
    if (known !== undefined) return 2 * known;
    const variable = this.theory.declare({ all });
    this.variables.set(key, variable);
    for (const part of all) this.addClause(DEFINITION, [not(2 * variable), part], []);
    this.addClause(DEFINITION, [2 * variable, ...all.map(not)], []);
    return 2 * variable;
  }

  /** Asks that one of the literals hold. */
  add(literals: readonly number[], reason: Reason): void {
    this.addClause(INPUT, literals, [this.reasons.push(reason) - 1]);
    if (literals.length === 1) this.noteOrder(literals[0]);
  }

  /** The same for two or more formulas, whose conjunctions get no variables. */
  addLong(formulas: readonly Formula[], reason: Reason): void {
    this.theory.solver.longDisjunctions.add(formulas, this.reasons.push(reason) - 1);
  }

  /** To know that one unknown is at least another spares work on later inequalities. */
  private noteOrder(literal: number): void {
    const meaning = this.theory.meanings[literal >> 1];
    if (!('form' in meaning) || meaning.form.filter(Boolean).length !== 2) return;
    const form = meaning.form.map((coefficient) => Number(literal & 1 ? -coefficient : coefficient));
    const [high, low] = [form.indexOf(1), form.indexOf(-1)];
    if (high >= 0 && low >= 0) this.dominances[meaning.block]?.link(high, low, literal);
  }

  /** Whole values, block by block, that satisfy every clause, or undefined if the clauses are refuted. */
  *solve(): Task<bigint[][] | undefined> {
    for (;;) {
      const status = this.theory.solver.search();
      if (status === 'refuted') return undefined;
      if (status === 'satisfied') return this.theory.points();
      yield;
    }
  }

  /** Once the clauses are refuted: the steps that this rests on. */
  refutation(writeInput: WriteInput<Reason>): Refutation {
    const { solver, meanings } = this.theory;
    const { log } = solver;
    ensure(solver.refutation >= 0, 'the clauses are refuted');
    const variables: Refutation['variables'] = [];
    const names = new Int32Array(meanings.length);
    const name = (literal: number): number => {
      const variable = literal >> 1;
      if (names[variable] === 0) {
        const meaning = meanings[variable];
        names[variable] = variables.push(
          'all' in meaning
            ? { all: meaning.all.map(name) }
            : { agent: meaning.block + 1, form: meaning.form.map(exact) },
        );
      }
      return literal & 1 ? -names[variable] : names[variable];
    };
    const numbers = new Int32Array(solver.refutation + 1);
    const numberOf = (step: number): number => numbers[step];
    const steps = Array.from(log.neededFor(solver.refutation), (step, index) => {
      numbers[step] = index + 1;
      const rule = log.ruleOf(step);
      const clause = log.literalsOf(step, name);
      if (rule === INPUT)
        return { ...log.detailsOf(step, (input) => writeInput(this.reasons[input], name))[0], clause };
      if (rule === DEFINITION) return { by: 'definition', clause };
      if (rule === FARKAS)
        return { by: 'farkas', clause, multipliers: log.detailsOf(step, (detail) => log.multiplierOf(detail)) };
      return { by: 'propagation', clause, from: log.detailsOf(step, numberOf) };
    });
    return { variables, steps };
  }

  private addClause(rule: number, given: readonly number[], details: readonly number[]): void {
    const literals = new Set(given);
    if (!given.some((literal) => literals.has(not(literal))))
      this.theory.solver.add(rule, listOf(literals, this.literals), listOf(details, this.details));
  }
}
