import { Activity } from './activity.js';
import { Clauses, LITERALS, NO_CLAUSE, SIZE } from './clauses.js';
import { IntList, withRoom } from './growing.js';

/** The cause of a literal for which the theory makes a clause only if it is asked. */
export const UNEXPLAINED = -2;

/** The assigned literals in order, with unit propagation by two watched literals. */
export class Trail {
  readonly clauses = new Clauses();
  readonly activity = new Activity();
  /** By literal: 1 true, −1 false, 0 open. */
  values = new Int8Array(128);
  /** By variable. */
  levels = new Int32Array(64);
  causes = new Int32Array(64);
  literals = new Int32Array(64);
  height = 0;
  variables = 0;
  /** How many assignments have been taken back: a measure of work that is the same on every machine. */
  undone = 0;
  readonly levelStarts = new IntList();
  explain?: (literal: number) => number;
  private propagated = 0;

  get level(): number {
    return this.levelStarts.length;
  }

  addVariable(): number {
    const variable = this.variables++;
    this.values = withRoom(this.values, 2 * this.variables);
    this.levels = withRoom(this.levels, this.variables);
    this.causes = withRoom(this.causes, this.variables);
    this.literals = withRoom(this.literals, this.variables);
    this.clauses.addVariable(variable);
    this.activity.add(variable);
    return variable;
  }

  assign(literal: number, cause: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.causes[literal >> 1] = cause;
    this.literals[this.height++] = literal;
  }

  causeOf(variable: number): number {
    if (this.causes[variable] === UNEXPLAINED && this.explain)
      this.causes[variable] = this.explain(2 * variable + Number(this.values[2 * variable] < 0));
    return this.causes[variable];
  }

  decide(literal: number): void {
    this.levelStarts.push(this.height);
    this.assign(literal, NO_CLAUSE);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { literals, values, activity } = this;
    const height = this.levelStarts.items[level];
    for (let index = this.height - 1; index >= height; index--) {
      const literal = literals[index];
      values[literal] = 0;
      values[literal ^ 1] = 0;
      activity.insert(literal >> 1);
    }
    this.undone += this.height - height;
    this.levelStarts.length = level;
    this.height = height;
    this.propagated = height;
  }

  /** Returns a falsified clause if propagation meets one, and otherwise `NO_CLAUSE`. */
  propagate(): number {
    const { values, clauses } = this;
    const { words, starts, ends } = clauses;
    let { watches } = clauses;
    while (this.propagated < this.height) {
      const falsified = this.literals[this.propagated++] ^ 1;
      const end = ends[falsified];
      let kept = starts[falsified];
      for (let at = kept; at < end; at += 2) {
        const name = watches[at];
        let other = watches[at + 1];
        if (values[other] !== 1 && name >= 0) {
          const first = name + LITERALS;
          other = words[first] ^ words[first + 1] ^ falsified;
          if (values[other] !== 1) {
            const last = first + words[name + SIZE];
            let place = first + 2;
            while (place < last && values[words[place]] === -1) place++;
            if (place < last) {
              const replacement = words[place];
              words[first] = other;
              words[first + 1] = replacement;
              words[place] = falsified;
              clauses.addWatch(replacement, name, other);
              watches = clauses.watches;
              continue;
            }
          }
        }
        watches[kept] = name;
        watches[kept + 1] = other;
        kept += 2;
        if (values[other] === 1) continue;
        const clause = name < 0 ? ~name : name;
        if (values[other] === 0) {
          this.assign(other, clause);
          continue;
        }
        for (at += 2; at < end; at++) watches[kept++] = watches[at];
        ends[falsified] = kept;
        return clause;
      }
      ends[falsified] = kept;
    }
    return NO_CLAUSE;
  }
}
