import type { Task } from '../../../support/budget.js';
import { Undecided } from '../../../support/errors.js';
import { type Clause, makeClause } from './clause.js';
import { type Theory, Trail } from './trail.js';

const CONFLICTS_BETWEEN_RESTARTS = 100;
/** The proof lives in memory, at about a kilobyte a conflict. */
const MOST_CONFLICTS = 1_500_000;

/** Conflict-driven clause learning modulo a theory. Every learned clause records the clauses that it follows from. */
export class Solver {
  conflicts = 0;
  readonly trail: Trail;
  private refutation?: Clause;
  private learned: Clause[] = [];
  private learnedLimit = 4000;
  /** Marks by variable, valid while they equal `stamp`. */
  private readonly marks: number[] = [];
  private stamp = 0;

  constructor(private readonly theory: Theory) {
    this.trail = new Trail(theory);
  }

  addVariable(): number {
    this.marks.push(0);
    return this.trail.addVariable();
  }

  add(clause: Clause): void {
    const { trail } = this;
    trail.backtrack(0);
    const { literals } = clause;
    literals.sort((left, right) => trail.values[right] - trail.values[left]);
    if (this.refutation || trail.values[literals[0]] === 1) return;
    if (literals.length === 0 || trail.values[literals[0]] === -1) this.refutation = trail.fromFacts([], clause);
    else if (literals.length === 1 || trail.values[literals[1]] === -1) trail.assign(literals[0], clause);
    else trail.watch(clause);
  }

  /** The empty clause, or undefined once the theory's point satisfies every clause. */
  *solve(): Task<Clause | undefined> {
    while (!this.refutation) {
      if (this.conflicts > MOST_CONFLICTS) throw new Undecided('a part of the proof would outgrow memory');
      if (this.run(this.conflicts + CONFLICTS_BETWEEN_RESTARTS)) return undefined;
      this.trail.backtrack(0);
      if (this.learned.length > this.learnedLimit) this.forget();
      yield;
    }
    return this.refutation;
  }

  /** True when every variable is assigned with no conflict. */
  private run(stopAt: number): boolean {
    const { trail, theory } = this;
    while (!this.refutation) {
      const conflict = trail.propagate() ?? theory.conflict();
      if (conflict) {
        this.resolve(conflict);
        continue;
      }
      if (this.conflicts >= stopAt) return false;
      let variable = trail.activity.take();
      while (variable >= 0 && trail.values[2 * variable] !== 0) variable = trail.activity.take();
      if (variable < 0) return true;
      trail.decide(theory.phase(variable));
    }
    return false;
  }

  private resolve(conflict: Clause): void {
    const { trail } = this;
    this.conflicts++;
    trail.backtrack(conflict.literals.reduce((top, literal) => Math.max(top, trail.levels[literal >> 1]), 0));
    if (trail.level === 0) {
      this.refutation = trail.fromFacts([], conflict);
      return;
    }
    const literals = this.analyze(conflict);
    const clause = makeClause(literals, { by: 'propagation', from: this.derivation(literals, conflict) });
    // The theory's lemmas are worth keeping too: they propagate without another call to it.
    if (
      conflict.reason.by === 'farkas' &&
      conflict.glue === 0 &&
      clause.reason.by === 'propagation' &&
      clause.reason.from.length > 1
    )
      this.keep(conflict);
    this.keep(clause);
    trail.backtrack(literals.length > 1 ? trail.levels[literals[1] >> 1] : 0);
    trail.assign(literals[0], clause);
    trail.activity.decay();
  }

  /** Watches a clause that is false now, by the two literals that will be unassigned first. */
  private keep(clause: Clause): void {
    const { levels } = this.trail;
    clause.literals.sort((left, right) => levels[right >> 1] - levels[left >> 1]);
    clause.glue = new Set(clause.literals.map((literal) => levels[literal >> 1])).size;
    clause.used = this.conflicts;
    if (clause.literals.length < 2) return;
    this.trail.watch(clause);
    this.learned.push(clause);
  }

  /** Resolves back to the first unique implication point, then drops the literals that the others imply. */
  private analyze(conflict: Clause): number[] {
    const { trail, marks } = this;
    const { levels, causes, level } = trail;
    const stamp = ++this.stamp;
    const earlier: number[] = [];
    let [open, index, clause] = [0, trail.literals.length, conflict];
    for (;;) {
      clause.used = this.conflicts;
      for (const literal of clause.literals) {
        const variable = literal >> 1;
        if (marks[variable] === stamp || levels[variable] === 0) continue;
        marks[variable] = stamp;
        trail.activity.bump(variable);
        if (levels[variable] === level) open++;
        else earlier.push(literal);
      }
      while (marks[trail.literals[--index] >> 1] !== stamp);
      if (--open === 0) break;
      clause = causes[trail.literals[index] >> 1] as Clause;
    }
    const implied = (variable: number, depth: number): boolean =>
      causes[variable]?.literals.every((literal) => {
        const other = literal >> 1;
        return (
          other === variable ||
          marks[other] === stamp ||
          levels[other] === 0 ||
          (depth > 0 && implied(other, depth - 1))
        );
      }) ?? false;
    return [trail.literals[index] ^ 1, ...earlier.filter((literal) => !implied(literal >> 1, 2))];
  }

  /** The clauses that lead by unit propagation from the negation of `literals` to the conflict, in that order. */
  private derivation(literals: readonly number[], conflict: Clause): Clause[] {
    const { marks } = this;
    const stamp = ++this.stamp;
    for (const literal of literals) marks[literal >> 1] = stamp;
    const from: Clause[] = [];
    const pending = [{ clause: conflict, next: 0 }];
    while (pending.length > 0) {
      const top = pending[pending.length - 1];
      if (top.next === top.clause.literals.length) {
        from.push(top.clause);
        pending.pop();
        continue;
      }
      const variable = top.clause.literals[top.next++] >> 1;
      if (marks[variable] === stamp) continue;
      marks[variable] = stamp;
      pending.push({ clause: this.trail.causes[variable] as Clause, next: 0 });
    }
    return from;
  }

  /** Drops the half of the learned clauses that has been idle longest, sparing the short ones. */
  private forget(): void {
    const precious = ({ literals, glue }: Clause): boolean => literals.length <= 3 || glue <= 2;
    const others = this.learned.filter((clause) => !precious(clause)).sort((left, right) => left.used - right.used);
    for (const clause of others.slice(0, others.length >> 1)) clause.dropped = true;
    this.learned = this.learned.filter(({ dropped }) => !dropped);
    this.learnedLimit = Math.max(this.learnedLimit + 300, this.learned.length + 2000);
  }
}
