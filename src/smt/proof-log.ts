import { Undecided } from '../support/errors.js';
import { type IntList, withRoom } from './growing.js';

/** Why a clause holds. The details of a step are: the input's number; nothing; multipliers; earlier steps. */
export const INPUT = 0;
export const DEFINITION = 1;
export const FARKAS = 2;
/** A propagation that only takes literals which are false for good out of a Farkas lemma. */
export const SHORTENED_FARKAS = 3;
export const PROPAGATION = 4;

const HEADER = 3;
/** A gigabyte. */
const MOST_WORDS = 2 ** 28;

/** Every clause ever derived, with its reason. A step is named by where it starts: rule, two lengths, literals, details. */
export class ProofLog {
  words = new Int32Array(1 << 12);
  private length = 0;
  /** Multipliers that fit no word. The detail −k stands for the k-th. */
  private readonly large: bigint[] = [];

  add(rule: number, literals: IntList, details: IntList): number {
    const step = this.length;
    this.length += HEADER + literals.length + details.length;
    if (this.length > MOST_WORDS) throw new Undecided('a part of the proof would outgrow memory');
    if (this.length > this.words.length) this.words = withRoom(this.words, this.length);
    const { words } = this;
    words[step] = rule;
    words[step + 1] = literals.length;
    words[step + 2] = details.length;
    let at = step + HEADER;
    for (let index = 0; index < literals.length; index++) words[at++] = literals.items[index];
    for (let index = 0; index < details.length; index++) words[at++] = details.items[index];
    return step;
  }

  /** The detail that stands for a positive multiplier. */
  detailOf(multiplier: number | bigint): number {
    return multiplier < 2 ** 30 ? Number(multiplier) : -this.large.push(BigInt(multiplier));
  }

  multiplierOf(detail: number): number | string {
    return detail > 0 ? detail : String(this.large[-detail - 1]);
  }

  ruleOf(step: number): number {
    return this.words[step];
  }

  /** Whether the clause follows from the inequalities of level 0, whatever the other clauses say. */
  isOfTheory(step: number): boolean {
    return this.words[step] === FARKAS || this.words[step] === SHORTENED_FARKAS;
  }

  literalsOf(step: number, map: (literal: number) => number): number[] {
    return this.mapped(step + HEADER, this.words[step + 1], map);
  }

  detailsOf<T>(step: number, map: (detail: number) => T): T[] {
    return this.mapped(step + HEADER + this.words[step + 1], this.words[step + 2], map);
  }

  /** The steps that this one rests on, and itself, in order. */
  neededFor(last: number): Int32Array {
    const { words } = this;
    const seen = new Uint8Array(last + 1);
    const needed = [last];
    for (const step of needed) {
      if (words[step] < SHORTENED_FARKAS) continue;
      const first = step + HEADER + words[step + 1];
      for (let at = first + words[step + 2] - 1; at >= first; at--) {
        if (seen[words[at]] === 0) needed.push(words[at]);
        seen[words[at]] = 1;
      }
    }
    return Int32Array.from(needed).sort();
  }

  private mapped<T>(start: number, count: number, map: (word: number) => T): T[] {
    const mapped = new Array<T>(count);
    for (let index = 0; index < count; index++) mapped[index] = map(this.words[start + index]);
    return mapped;
  }
}
