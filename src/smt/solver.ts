import { Analysis } from './analysis.js';
import { GLUE, LITERALS, NO_CLAUSE, PERMANENT, SIZE, STEP, UNWATCHED, USED } from './clauses.js';
import { IntList } from './growing.js';
import { InputClauses, NONE } from './input-clauses.js';
import { LongDisjunctions } from './long-disjunctions.js';
import { FARKAS, INPUT, PROPAGATION, ProofLog, SHORTENED_FARKAS } from './proof-log.js';
import { Trail } from './trail.js';

export interface Heuristics {
  /** After so many decisions with no conflict, the solver only mends the clauses that fail at the theory's point. */
  decisionsByActivity: number;
  conflictsBetweenRestarts: number;
  conflictsBetweenForgettings: number;
  /** How much of a variable's activity outlasts a conflict. */
  decay: number;
  /** Whether learned clauses name the parts that decided a conjunction, in its place. */
  unfolds: boolean;
}

const USUAL_HEURISTICS: Heuristics = {
  decisionsByActivity: 10,
  conflictsBetweenRestarts: 100,
  conflictsBetweenForgettings: 2000,
  decay: 0.95,
  unfolds: true,
};

/** What the clauses' variables mean. */
export interface Theory {
  /** Takes in the trail's new literals, and may assign others. Returns a falsified lemma, or `NO_CLAUSE`. */
  propagate(): number;
  /** Forgets the literals that have left the trail. */
  backtrack(): void;
  /** Whether the literal holds at the theory's present point. */
  holds(literal: number): boolean;
}

export type Status = 'satisfied' | 'refuted' | 'open';

/** Conflict-driven clause learning modulo a theory. Every clause is logged with the steps that it follows from. */
export class Solver {
  readonly trail = new Trail();
  readonly log = new ProofLog();
  conflicts = 0;
  /** The step of the empty clause, once there is one. */
  refutation = -1;
  private readonly analysis = new Analysis(this.trail);
  /** The trail's literals below this height have their unit clauses in the log. */
  private loggedFacts = 0;
  private readonly heuristics: Heuristics;
  private forgetAt: number;
  private forgettings = 0;
  private readonly literals = new IntList();
  private readonly premises = new IntList();

  private readonly inputs: InputClauses;
  readonly longDisjunctions: LongDisjunctions;
  private decisionsSinceConflict = 0;
  /** By variable: the literal that a decision takes, or `NONE` for the one that holds at the theory's point. */
  readonly preferred = new IntList();

  constructor(
    private readonly theory: Theory,
    heuristics: Partial<Heuristics>,
  ) {
    this.heuristics = { ...USUAL_HEURISTICS, ...heuristics };
    this.forgetAt = this.heuristics.conflictsBetweenForgettings;
    this.inputs = new InputClauses(this.trail, theory);
    this.longDisjunctions = new LongDisjunctions(this.trail, {
      holds: (literal) => theory.holds(literal),
      clauseOf: (input, literals) => {
        this.premises.length = 0;
        this.premises.push(input);
        return this.trail.clauses.add(literals, this.log.add(INPUT, literals, this.premises), this.conflicts);
      },
    });
  }

  addVariable(isDefined: boolean): number {
    const variable = this.trail.addVariable();
    this.analysis.addVariable(variable, isDefined && this.heuristics.unfolds);
    this.preferred.push(NONE);
    return variable;
  }

  /** Adds a clause for good, and returns its step. No variable may occur in it twice. */
  add(rule: number, literals: IntList, details: IntList): number {
    this.backtrack(0);
    this.logFacts();
    if (rule === INPUT) this.inputs.add(literals);
    const step = this.log.add(rule, literals, details);
    if (this.refutation < 0) this.addAtRoot(literals.items, 0, literals.length, step, PERMANENT, 0);
    return step;
  }

  /** For the theory: a clause that these multipliers prove. */
  lemma(literals: IntList, multipliers: IntList): number {
    return this.trail.clauses.add(literals, this.log.add(FARKAS, literals, multipliers), this.conflicts);
  }

  /** Searches from the root until the next restart. */
  search(): Status {
    const { trail, theory } = this;
    const restartAt = this.conflicts + this.heuristics.conflictsBetweenRestarts;
    this.backtrack(0);
    this.decisionsSinceConflict = 0;
    while (this.refutation < 0) {
      let conflict = trail.propagate();
      const { height } = trail;
      if (conflict === NO_CLAUSE) conflict = theory.propagate();
      if (conflict === NO_CLAUSE) conflict = this.longDisjunctions.propagate();
      if (trail.level === 0) this.logFacts();
      if (conflict !== NO_CLAUSE) this.learnFrom(conflict);
      else if (trail.height > height) continue;
      else if (this.conflicts >= restartAt) return 'open';
      else if (trail.level === 0 && this.conflicts >= this.forgetAt) this.forget();
      else if (!this.decide()) return 'satisfied';
    }
    return 'refuted';
  }

  /** False if the theory's point is a solution. */
  private decide(): boolean {
    const { trail } = this;
    if (trail.height === trail.variables) return false;
    if (++this.decisionsSinceConflict > this.heuristics.decisionsByActivity) {
      const violated = this.inputs.latestViolated();
      const literal = violated === NONE ? this.longDisjunctions.literalToMend() : this.inputs.openLiteralOf(violated);
      if (violated === NONE && literal === NONE) return false;
      if (literal !== NONE) {
        trail.decide(literal);
        return true;
      }
    }
    let variable = trail.activity.take();
    while (trail.values[2 * variable] !== 0) variable = trail.activity.take();
    const preferred = this.preferred.items[variable];
    trail.decide(preferred === NONE ? 2 * variable + Number(!this.theory.holds(2 * variable)) : preferred);
    return true;
  }

  backtrack(level: number): void {
    if (level >= this.trail.level) return;
    this.trail.backtrack(level);
    this.theory.backtrack();
    this.longDisjunctions.backtrack();
  }

  private learnFrom(conflict: number): void {
    const { trail, analysis } = this;
    const { clauses, levels } = trail;
    this.conflicts++;
    this.decisionsSinceConflict = 0;
    const isLemma = clauses.words[conflict + GLUE] === UNWATCHED;
    const size = clauses.words[conflict + SIZE];
    if (isLemma) {
      this.raiseLatest(conflict);
      this.backtrack(levels[clauses.words[conflict + LITERALS] >> 1]);
    }
    if (trail.level === 0) {
      this.addAtRoot(clauses.words, conflict + LITERALS, size, clauses.words[conflict + STEP], PERMANENT, 0);
      return;
    }
    analysis.analyze(conflict, this.conflicts);
    const { learned, premises } = analysis;
    // A lemma is worth keeping too: it propagates without another call to the theory.
    if (isLemma && size > 1 && levels[clauses.words[conflict + LITERALS + 1] >> 1] === trail.level)
      clauses.watch(conflict, this.glueOf(conflict));
    const clause = clauses.add(learned, this.log.add(PROPAGATION, learned, premises), this.conflicts);
    if (learned.length > 1) {
      this.raiseLatest(clause);
      clauses.watch(clause, this.glueOf(clause));
    }
    this.backtrack(learned.length > 1 ? levels[clauses.words[clause + LITERALS + 1] >> 1] : 0);
    trail.assign(learned.items[0], clause);
    trail.activity.decay(this.heuristics.decay);
  }

  /** Moves the two literals of a false clause that will be unassigned first to its front. */
  private raiseLatest(clause: number): void {
    const { levels, clauses } = this.trail;
    const { words } = clauses;
    const end = clauses.next(clause);
    for (let front = clause + LITERALS; front < clause + LITERALS + 2 && front < end; front++) {
      let latest = front;
      for (let at = front + 1; at < end; at++) if (levels[words[at] >> 1] > levels[words[latest] >> 1]) latest = at;
      const literal = words[latest];
      words[latest] = words[front];
      words[front] = literal;
    }
  }

  /** How many levels the clause spans. Levels 32 apart count as one, which is near enough. */
  private glueOf(clause: number): number {
    const { levels, clauses } = this.trail;
    let [seen, glue] = [0, 0];
    for (let at = clause + LITERALS, end = clauses.next(clause); at < end; at++) {
      const bit = 1 << levels[clauses.words[at] >> 1];
      if ((seen & bit) === 0) glue++;
      seen |= bit;
    }
    return glue;
  }

  /** Gives each new literal of level 0 a unit clause, which later steps cite in place of its derivation. */
  private logFacts(): void {
    const { trail } = this;
    for (; this.loggedFacts < trail.height; this.loggedFacts++) {
      const literal = trail.literals[this.loggedFacts];
      const cause = trail.causeOf(literal >> 1);
      const { words } = trail.clauses;
      this.analysis.facts[literal >> 1] = this.shorten(
        words,
        cause + LITERALS,
        words[cause + SIZE],
        words[cause + STEP],
      );
    }
  }

  /** At level 0: leaves a clause's literals that are not false in `literals`, and returns the step of that clause. */
  private shorten(words: Int32Array, first: number, size: number, step: number): number {
    const { literals, premises } = this;
    literals.length = premises.length = 0;
    for (let at = first; at < first + size; at++) {
      if (this.trail.values[words[at]] === -1) premises.push(this.analysis.facts[words[at] >> 1]);
      else literals.push(words[at]);
    }
    if (premises.length === 0) return step;
    premises.push(step);
    return this.log.add(this.log.isOfTheory(step) ? SHORTENED_FARKAS : PROPAGATION, literals, premises);
  }

  private addAtRoot(words: Int32Array, first: number, size: number, given: number, glue: number, used: number): void {
    const { trail, literals } = this;
    for (let at = first; at < first + size; at++) if (trail.values[words[at]] === 1) return;
    const step = this.shorten(words, first, size, given);
    const clause = trail.clauses.add(literals, step, used);
    if (literals.length === 0) this.refutation = step;
    else if (literals.length > 1) trail.clauses.watch(clause, glue);
    else trail.assign(literals.items[0], clause);
  }

  /** Drops the half of the learned clauses that has been idle longest, sparing the short ones. */
  private forget(): void {
    const { clauses } = this.trail;
    const old = clauses.clear();
    const isPrecious = (clause: number): boolean => old[clause + SIZE] <= 3 || old[clause + GLUE] <= 2;
    const lastUses: number[] = [];
    for (let clause = 0; clause < old.length; clause += LITERALS + old[clause + SIZE])
      if (!isPrecious(clause)) lastUses.push(old[clause + USED]);
    const median = Int32Array.from(lastUses).sort()[lastUses.length >> 1];
    for (let clause = 0; clause < old.length; clause += LITERALS + old[clause + SIZE]) {
      if (old[clause + GLUE] === UNWATCHED || (!isPrecious(clause) && old[clause + USED] < median)) continue;
      this.addAtRoot(
        old,
        clause + LITERALS,
        old[clause + SIZE],
        old[clause + STEP],
        old[clause + GLUE],
        old[clause + USED],
      );
    }
    this.forgetAt = this.conflicts + this.heuristics.conflictsBetweenForgettings + 100 * ++this.forgettings;
  }
}
