import { Activity } from './activity.js';
import { type Clause, makeClause } from './clause.js';

/** What the clauses' variables mean. */
export interface Theory {
  assigned(literal: number): void;
  unassigned(literal: number): void;
  /** A valid clause that the assigned literals falsify, if they contradict each other. */
  conflict(): Clause | undefined;
  /** The literal of this variable that holds at the theory's present point. */
  phase(variable: number): number;
}

/** The assigned literals in order, with unit propagation by two watched literals. */
export class Trail {
  /** By literal: 1 true, −1 false, 0 open. */
  readonly values: number[] = [];
  readonly levels: number[] = [];
  readonly causes: (Clause | undefined)[] = [];
  readonly literals: number[] = [];
  readonly activity = new Activity();
  private readonly watches: Clause[][] = [];
  /** Beside each watch, another literal of its clause: if that is true the clause need not be looked at. */
  private readonly blockers: number[][] = [];
  private readonly levelStarts: number[] = [];
  private propagated = 0;

  constructor(private readonly theory: Theory) {}

  get level(): number {
    return this.levelStarts.length;
  }

  addVariable(): number {
    this.values.push(0, 0);
    this.watches.push([], []);
    this.blockers.push([], []);
    this.causes.push(undefined);
    this.activity.add();
    return this.levels.push(0) - 1;
  }

  watch(clause: Clause): void {
    const [first, second] = clause.literals;
    this.watches[first].push(clause);
    this.blockers[first].push(second);
    this.watches[second].push(clause);
    this.blockers[second].push(first);
  }

  assign(literal: number, cause: Clause | undefined): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[variable] = this.level;
    // A fact gets a clause of its own, so that later steps cite it in place of its derivation.
    this.causes[variable] =
      cause && this.level === 0 && cause.literals.length > 1 ? this.fromFacts([literal], cause) : cause;
    this.literals.push(literal);
    this.theory.assigned(literal);
  }

  /** What is left of a clause whose other literals are false at level 0. */
  fromFacts(kept: number[], clause: Clause): Clause {
    const facts = clause.literals
      .filter((literal) => literal !== kept[0])
      .map((literal) => this.causes[literal >> 1] as Clause);
    return makeClause(kept, { by: 'propagation', from: [...facts, clause] });
  }

  decide(literal: number): void {
    this.levelStarts.push(this.literals.length);
    this.assign(literal, undefined);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { literals, values } = this;
    const height = this.levelStarts[level];
    while (literals.length > height) {
      const literal = literals.pop() as number;
      values[literal] = 0;
      values[literal ^ 1] = 0;
      this.activity.insert(literal >> 1);
      this.theory.unassigned(literal);
    }
    this.levelStarts.length = level;
    this.propagated = height;
  }

  /** Returns a falsified clause, if propagation meets one. */
  propagate(): Clause | undefined {
    const { values } = this;
    let conflict: Clause | undefined;
    while (!conflict && this.propagated < this.literals.length) {
      const falsified = this.literals[this.propagated++] ^ 1;
      const watches = this.watches[falsified];
      const blockers = this.blockers[falsified];
      let kept = 0;
      for (let index = 0; index < watches.length; index++) {
        const clause = watches[index];
        let blocker = blockers[index];
        if (!conflict && values[blocker] !== 1) {
          if (clause.dropped) continue;
          const { literals } = clause;
          blocker = literals[0] === falsified ? literals[1] : literals[0];
          literals[0] = blocker;
          literals[1] = falsified;
          if (values[blocker] !== 1) {
            if (this.moveWatch(clause)) continue;
            if (values[blocker] === -1) conflict = clause;
            else this.assign(blocker, clause);
          }
        }
        watches[kept] = clause;
        blockers[kept++] = blocker;
      }
      if (kept < watches.length) watches.length = blockers.length = kept;
    }
    return conflict;
  }

  private moveWatch(clause: Clause): boolean {
    const { literals } = clause;
    for (let place = 2; place < literals.length; place++) {
      const literal = literals[place];
      if (this.values[literal] === -1) continue;
      literals[place] = literals[1];
      literals[1] = literal;
      this.watches[literal].push(clause);
      this.blockers[literal].push(literals[0]);
      return true;
    }
    return false;
  }
}
