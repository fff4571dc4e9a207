import { LITERALS, NO_CLAUSE, SIZE, STEP, USED } from './clauses.js';
import { IntList, withRoom } from './growing.js';
import type { Trail } from './trail.js';

/** What is known of a variable during one analysis. */
const UNSEEN = 0;
const FOLLOWS = 1;
const UNIMPLIED = 2;
const IN_CLAUSE = 3;
const KEPT = 4;
const DEEPEST = 30;
const LONGEST_UNFOLDED = 4;

/** Turns a conflict into a learned clause, and the steps from which that follows by unit propagation. */
export class Analysis {
  /** The literal that it asserts comes first. */
  readonly learned = new IntList();
  /** In the order in which they propagate. */
  readonly premises = new IntList();
  /** By variable of level 0: the step of its unit clause. */
  facts = new Int32Array(64);
  private marks = new Uint8Array(64);
  private readonly marked = new IntList();
  private readonly resolved = new IntList();
  /** By variable: whether it stands for a conjunction of earlier ones. */
  private defined = new Uint8Array(64);
  /** The clause before it is unfolded, and the variables and steps that unfolding goes through. */
  private readonly folded = new IntList();
  private readonly unfoldedVariables = new IntList();
  private readonly unfolded = new IntList();
  /** By level: the latest conflict whose clause has a literal of it. */
  private levelMarks = new Int32Array(64);
  private conflicts = 0;

  constructor(private readonly trail: Trail) {}

  addVariable(variable: number, isDefined: boolean): void {
    this.defined = withRoom(this.defined, variable + 1);
    this.defined[variable] = Number(isDefined);
    this.facts = withRoom(this.facts, variable + 1);
    this.marks = withRoom(this.marks, variable + 1);
    this.levelMarks = withRoom(this.levelMarks, variable + 2);
  }

  /** The conflict must have a literal of the present level. */
  analyze(conflict: number, conflicts: number): void {
    const { learned, premises, resolved, marked, marks } = this;
    this.conflicts = conflicts;
    learned.length = premises.length = resolved.length = marked.length = 0;
    this.resolve(conflict);
    this.unfold();
    this.minimize();
    for (let index = 0; index < this.unfolded.length; index++) premises.push(this.unfolded.items[index]);
    for (let index = resolved.length - 1; index >= 0; index--) premises.push(resolved.items[index]);
    for (let index = 0; index < marked.length; index++) marks[marked.items[index]] = UNSEEN;
  }

  /** Resolves back to the first unique implication point. */
  private resolve(conflict: number): void {
    const { trail, marks, learned } = this;
    const { levels, literals, level, activity, clauses } = trail;
    learned.push(0);
    let open = 0;
    let index = trail.height;
    for (let clause = conflict; ; clause = trail.causeOf(literals[index] >> 1)) {
      const { words } = clauses;
      words[clause + USED] = this.conflicts;
      this.resolved.push(words[clause + STEP]);
      for (let at = clause + LITERALS, end = at + words[clause + SIZE]; at < end; at++) {
        const variable = words[at] >> 1;
        if (marks[variable] !== UNSEEN) continue;
        this.mark(variable, FOLLOWS);
        if (levels[variable] === 0) {
          this.premises.push(this.facts[variable]);
          continue;
        }
        activity.bump(variable);
        if (levels[variable] === level) open++;
        else learned.push(words[at]);
      }
      while (marks[literals[--index] >> 1] === UNSEEN);
      if (--open === 0) break;
    }
    learned.items[0] = literals[index] ^ 1;
  }

  /** Replaces conjunctions by the parts that decided them. Many of a long disjunction's fail for the same part. */
  private unfold(): void {
    const { learned, folded, unfoldedVariables, marks } = this;
    folded.length = this.unfolded.length = unfoldedVariables.length = 0;
    for (let index = 1; index < learned.length; index++) {
      folded.push(learned.items[index]);
      marks[learned.items[index] >> 1] = UNSEEN;
    }
    learned.length = 1;
    for (let index = 0; index < folded.length; index++) this.unfoldLiteral(folded.items[index]);
    // Their steps come after those of `minimize`, which must therefore not build on them.
    for (let index = 0; index < unfoldedVariables.length; index++) marks[unfoldedVariables.items[index]] = UNSEEN;
  }

  private unfoldLiteral(literal: number): void {
    const { trail } = this;
    const variable = literal >> 1;
    if (this.marks[variable] !== UNSEEN) return;
    this.mark(variable, FOLLOWS);
    if (trail.levels[variable] === 0) this.premises.push(this.facts[variable]);
    else if (this.isDecidedByParts(variable)) {
      const { words } = trail.clauses;
      const cause = trail.causes[variable];
      for (let at = cause + LITERALS, end = at + words[cause + SIZE]; at < end; at++) this.unfoldLiteral(words[at]);
      this.unfolded.push(words[cause + STEP]);
      this.unfoldedVariables.push(variable);
    } else {
      trail.activity.bump(variable);
      this.learned.push(literal);
    }
  }

  private isDecidedByParts(variable: number): boolean {
    const cause = this.trail.causes[variable];
    const { words } = this.trail.clauses;
    if (!this.defined[variable] || cause === NO_CLAUSE || words[cause + SIZE] > LONGEST_UNFOLDED) return false;
    for (let at = cause + LITERALS, end = at + words[cause + SIZE]; at < end; at++)
      if (words[at] >> 1 > variable) return false;
    return true;
  }

  /** Drops the literals that the others imply. */
  private minimize(): void {
    const { learned, marks } = this;
    const { items } = learned;
    for (let index = 1; index < learned.length; index++) {
      this.levelMarks[this.trail.levels[items[index] >> 1]] = this.conflicts;
      marks[items[index] >> 1] = IN_CLAUSE;
    }
    let kept = 1;
    for (let index = 1; index < learned.length; index++) {
      this.follows(items[index] >> 1, 0);
      if (marks[items[index] >> 1] === KEPT) items[kept++] = items[index];
    }
    learned.length = kept;
  }

  /** Whether the clause's negation implies the variable's value. If so, the premises now show it. */
  private follows(variable: number, depth: number): boolean {
    const { trail, marks } = this;
    const mark = marks[variable];
    if (mark === UNIMPLIED) return false;
    if (mark === FOLLOWS || mark === KEPT) return true;
    if (trail.levels[variable] === 0) {
      this.mark(variable, FOLLOWS);
      this.premises.push(this.facts[variable]);
      return true;
    }
    const hopeless =
      trail.causes[variable] === NO_CLAUSE ||
      depth > DEEPEST ||
      this.levelMarks[trail.levels[variable]] !== this.conflicts;
    if (!hopeless && this.causeFollows(variable, depth)) {
      this.mark(variable, FOLLOWS);
      return true;
    }
    this.mark(variable, mark === IN_CLAUSE ? KEPT : UNIMPLIED);
    return mark === IN_CLAUSE;
  }

  private causeFollows(variable: number, depth: number): boolean {
    const cause = this.trail.causeOf(variable);
    const { words } = this.trail.clauses;
    for (let at = cause + LITERALS, end = at + words[cause + SIZE]; at < end; at++) {
      if (words[at] >> 1 !== variable && !this.follows(words[at] >> 1, depth + 1)) return false;
    }
    this.premises.push(words[cause + STEP]);
    return true;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }
}
