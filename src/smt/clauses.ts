import { type IntList, withRoom } from './growing.js';

// Variable v has the literals 2v (true) and 2v + 1 (false). A clause is named by where it starts in one array:

export const SIZE = 0;
/** Its step in the proof log. */
export const STEP = 1;
/** For a learned clause, how many decision levels it spanned. Or `PERMANENT`, or `UNWATCHED`. */
export const GLUE = 2;
/** The conflict at which it last helped. */
export const USED = 3;
/** The first two are watched. */
export const LITERALS = 4;

export const PERMANENT = 0;
export const UNWATCHED = -1;
export const NO_CLAUSE = -1;

/** The clauses, and for each literal those that watch it, all in flat arrays. */
export class Clauses {
  words = new Int32Array(1 << 12);
  length = 0;
  /** Pairs: a clause (its complement if it has two literals), and another of its literals, which may satisfy it. */
  watches = new Int32Array(1 << 12);
  /** By literal: where its pairs start and end, and where their room ends. */
  starts = new Int32Array(128);
  ends = new Int32Array(128);
  private limits = new Int32Array(128);
  private watchesLength = 0;

  addVariable(variable: number): void {
    this.starts = withRoom(this.starts, 2 * variable + 2);
    this.ends = withRoom(this.ends, 2 * variable + 2);
    this.limits = withRoom(this.limits, 2 * variable + 2);
  }

  add(literals: IntList, step: number, used: number): number {
    const clause = this.length;
    this.length += LITERALS + literals.length;
    if (this.length > this.words.length) this.words = withRoom(this.words, this.length);
    const { words } = this;
    words[clause + SIZE] = literals.length;
    words[clause + STEP] = step;
    words[clause + GLUE] = UNWATCHED;
    words[clause + USED] = used;
    for (let index = 0; index < literals.length; index++) words[clause + LITERALS + index] = literals.items[index];
    return clause;
  }

  next(clause: number): number {
    return clause + LITERALS + this.words[clause + SIZE];
  }

  watch(clause: number, glue: number): void {
    const { words } = this;
    const name = words[clause + SIZE] === 2 ? ~clause : clause;
    words[clause + GLUE] = glue;
    this.addWatch(words[clause + LITERALS], name, words[clause + LITERALS + 1]);
    this.addWatch(words[clause + LITERALS + 1], name, words[clause + LITERALS]);
  }

  addWatch(literal: number, name: number, blocker: number): void {
    if (this.ends[literal] === this.limits[literal]) this.moveWatches(literal);
    const at = this.ends[literal];
    this.watches[at] = name;
    this.watches[at + 1] = blocker;
    this.ends[literal] = at + 2;
  }

  /** Empties the store, and returns what it held. */
  clear(): Int32Array {
    const old = this.words.slice(0, this.length);
    this.length = 0;
    this.ends.set(this.starts);
    return old;
  }

  private moveWatches(literal: number): void {
    const count = this.ends[literal] - this.starts[literal];
    const start = this.watchesLength;
    this.watchesLength += 2 * count + 8;
    this.watches = withRoom(this.watches, this.watchesLength);
    this.watches.copyWithin(start, this.starts[literal], this.ends[literal]);
    this.starts[literal] = start;
    this.ends[literal] = start + count;
    this.limits[literal] = this.watchesLength;
  }
}
