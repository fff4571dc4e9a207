import { IntList } from './growing.js';
import type { Trail } from './trail.js';

/** A clause is named by where it starts: its size, the literal that held when it was last looked at, its literals. */
const HEADER = 2;
export const NONE = -1;

/**
 * The clauses that were asked for. All others follow from them and from what the variables mean, so a point at which
 * these hold is a solution, however many variables are still open.
 */
export class InputClauses {
  private readonly words = new IntList();
  private readonly starts = new IntList();

  constructor(
    private readonly trail: Trail,
    private readonly theory: { holds(literal: number): boolean },
  ) {}

  add({ items, length }: IntList): void {
    if (length === 0) return;
    this.starts.push(this.words.length);
    this.words.push(length);
    this.words.push(items[0]);
    for (let index = 0; index < length; index++) this.words.push(items[index]);
  }

  /** The latest clause that fails at the theory's point, or `NONE`. */
  latestViolated(): number {
    const words = this.words.items;
    for (let index = this.starts.length - 1; index >= 0; index--) {
      const clause = this.starts.items[index];
      if (this.holds(words[clause + 1])) continue;
      const end = clause + HEADER + words[clause];
      let at = clause + HEADER;
      while (at < end && !this.holds(words[at])) at++;
      if (at === end) return clause;
      words[clause + 1] = words[at];
    }
    return NONE;
  }

  /** The clause's most active literal that is not assigned, or `NONE`. */
  openLiteralOf(clause: number): number {
    const words = this.words.items;
    const { values, activity } = this.trail;
    let best = NONE;
    for (let at = clause + HEADER, end = at + words[clause]; at < end; at++) {
      if (values[words[at]] !== 0) continue;
      if (best === NONE || activity.scores[words[at] >> 1] > activity.scores[best >> 1]) best = words[at];
    }
    return best;
  }

  private holds(literal: number): boolean {
    return this.trail.values[literal] >= 0 && this.theory.holds(literal);
  }
}
