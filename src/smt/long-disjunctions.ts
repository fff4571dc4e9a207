import { NO_CLAUSE } from './clauses.js';
import { IntList, withRoom } from './growing.js';
import { NONE } from './input-clauses.js';
import type { Trail } from './trail.js';

/** A literal, or the complement of the place where a conjunction or disjunction starts: its kind, its size, its parts. */
export type Formula = number;

const [KIND, COUNT, PARTS] = [0, 1, 2];
const [ANY, ALL] = [0, 1];

interface Disjunction {
  input: number;
  parts: Int32Array;
  /** The places of two parts that were not false when last looked at. */
  first: number;
  second: number;
  /** All parts but the first are false. */
  isForced: boolean;
}

interface Host {
  holds(literal: number): boolean;
  /** Stores a clause that follows from this input. */
  clauseOf(input: number, literals: IntList): number;
}

/**
 * Disjunctions of many conjunctions, such as "some allocation dominates this one". With a variable for each conjunction,
 * most of the time would go into setting those. Here a clause over the inequalities is made only when it is needed.
 */
export class LongDisjunctions {
  private readonly words = new IntList();
  private readonly disjunctions: Disjunction[] = [];
  private readonly forced: { disjunction: Disjunction; height: number }[] = [];
  private readonly clause = new IntList();
  /** By literal: the number of the latest clause that has it. */
  private marks = new Int32Array(128);
  private clauses = 0;

  constructor(
    private readonly trail: Trail,
    private readonly host: Host,
  ) {}

  formula(isConjunction: boolean, parts: readonly Formula[]): Formula {
    const start = this.words.length;
    for (const word of [isConjunction ? ALL : ANY, parts.length, ...parts]) this.words.push(word);
    return ~start;
  }

  /** There are at least two parts. */
  add(parts: readonly Formula[], input: number): void {
    this.disjunctions.push({ input, parts: Int32Array.from(parts), first: 0, second: 1, isForced: false });
    this.marks = withRoom(this.marks, 2 * this.trail.variables);
  }

  /** Returns a falsified clause, or `NO_CLAUSE`. It may assign literals. */
  propagate(): number {
    const { disjunctions, trail } = this;
    const { height } = trail;
    for (let index = disjunctions.length - 1; index >= 0 && trail.height === height; index--) {
      const disjunction = disjunctions[index];
      if (!disjunction.isForced) this.findOpenParts(disjunction);
      if (disjunction.isForced && this.isFalse(disjunction.parts[disjunction.first])) {
        this.explainAllBut(disjunction, NONE);
        return this.host.clauseOf(disjunction.input, this.clause);
      }
    }
    return NO_CLAUSE;
  }

  backtrack(): void {
    const { forced, trail } = this;
    while (forced.length > 0 && forced[forced.length - 1].height > trail.height)
      (forced.pop() as (typeof forced)[number]).disjunction.isForced = false;
  }

  /** An open literal that helps to mend a disjunction which fails at the theory's point, or `NONE` if none fails. */
  literalToMend(): number {
    for (let index = this.disjunctions.length - 1; index >= 0; index--) {
      const disjunction = this.disjunctions[index];
      const { parts, first } = disjunction;
      if (this.holds(parts[first])) continue;
      const place = parts.findIndex((part) => this.holds(part));
      if (place < 0) return this.openLiteralOf(parts[first]);
      if (place === disjunction.second) disjunction.second = first;
      disjunction.first = place;
    }
    return NONE;
  }

  private findOpenParts(disjunction: Disjunction): void {
    const { parts, first, second } = disjunction;
    const firstIsFalse = this.isFalse(parts[first]);
    if (!firstIsFalse && !this.isFalse(parts[second])) return;
    const open = firstIsFalse ? this.nextOpen(parts, second, NONE) : first;
    const another = open === NONE ? NONE : this.nextOpen(parts, second, open);
    if (open !== NONE) disjunction.first = open;
    disjunction.second = another === NONE ? (disjunction.first + 1) % parts.length : another;
    if (another !== NONE) return;
    disjunction.isForced = true;
    this.forced.push({ disjunction, height: this.trail.height });
    if (open !== NONE) this.force(disjunction, parts[open]);
  }

  private nextOpen(parts: Int32Array, from: number, except: number): number {
    for (let step = 0, place = from; step < parts.length; step++, place = place + 1 < parts.length ? place + 1 : 0)
      if (place !== except && !this.isFalse(parts[place])) return place;
    return NONE;
  }

  private force(disjunction: Disjunction, formula: Formula): void {
    const { trail, clause } = this;
    const words = this.words.items;
    if (formula < 0) {
      if (words[~formula + KIND] === ANY) return;
      for (let at = ~formula + PARTS, end = at + words[~formula + COUNT]; at < end; at++)
        this.force(disjunction, words[at]);
    } else if (trail.values[formula] === 0) {
      this.explainAllBut(disjunction, disjunction.first);
      clause.push(formula);
      trail.assign(formula, this.host.clauseOf(disjunction.input, clause));
    }
  }

  private isFalse(formula: Formula): boolean {
    if (formula >= 0) return this.trail.values[formula] === -1;
    const words = this.words.items;
    const isConjunction = words[~formula + KIND] === ALL;
    for (let at = ~formula + PARTS, end = at + words[~formula + COUNT]; at < end; at++)
      if (this.isFalse(words[at]) === isConjunction) return isConjunction;
    return !isConjunction;
  }

  private holds(formula: Formula): boolean {
    if (formula >= 0) return this.trail.values[formula] >= 0 && this.host.holds(formula);
    if (this.isFalse(formula)) return false;
    const words = this.words.items;
    const isConjunction = words[~formula + KIND] === ALL;
    for (let at = ~formula + PARTS, end = at + words[~formula + COUNT]; at < end; at++)
      if (this.holds(words[at]) !== isConjunction) return !isConjunction;
    return isConjunction;
  }

  /** The formula is not false, and fails at the theory's point. */
  private openLiteralOf(formula: Formula): number {
    if (formula >= 0) return formula;
    const words = this.words.items;
    let at = ~formula + PARTS;
    while (this.isFalse(words[at]) || this.holds(words[at])) at++;
    return this.openLiteralOf(words[at]);
  }

  /** Leaves in `clause` false literals that make the other parts false. */
  private explainAllBut({ parts }: Disjunction, except: number): void {
    this.clauses++;
    this.clause.length = 0;
    for (let place = 0; place < parts.length; place++) if (place !== except) this.explain(parts[place]);
  }

  private explain(formula: Formula): void {
    if (formula >= 0) {
      if (this.marks[formula] !== this.clauses) this.clause.push(formula);
      this.marks[formula] = this.clauses;
      return;
    }
    const words = this.words.items;
    const [start, end] = [~formula + PARTS, ~formula + PARTS + words[~formula + COUNT]];
    if (words[~formula + KIND] === ANY) {
      for (let at = start; at < end; at++) this.explain(words[at]);
      return;
    }
    let best = start;
    let least = Number.POSITIVE_INFINITY;
    for (let at = start; at < end && least > 0; at++) {
      const cost = this.costOf(words[at]);
      if (cost >= least) continue;
      best = at;
      least = cost;
    }
    this.explain(words[best]);
  }

  /** A literal that the clause has already costs nothing, and an early one less than a late one. */
  private costOf(formula: Formula): number {
    if (!this.isFalse(formula)) return Number.POSITIVE_INFINITY;
    if (formula < 0) return this.trail.level + 2;
    return this.marks[formula] === this.clauses ? 0 : this.trail.levels[formula >> 1] + 1;
  }
}
