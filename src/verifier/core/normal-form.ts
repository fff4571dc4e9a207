import type { Condition } from './conditions.js';
import { type Check, gcd } from './input.js';
import { within, wordsOf } from './limits.js';

/**
 * Numbers conditions, so that two with one number are equivalent: they differ at most in the order, repetition and
 * nesting of `and` and `or`, and in positive factors of inequalities. −k denies k, and 1 is true.
 */
export class NormalForms {
  private readonly numbers = new Map<string, number>([['', 1]]);
  private readonly conjunctions = new Map<number, number[]>([[1, []]]);

  *numberOf(condition: Condition): Check<number> {
    if (typeof condition === 'boolean') return condition ? 1 : -1;
    yield;
    if (condition.op === 'positive') return this.inequality(condition.form, condition.constant);
    if (condition.op === 'not') return -(yield* this.numberOf(condition.part));
    const parts: number[] = [];
    for (const part of condition.parts) parts.push(yield* this.numberOf(part));
    return condition.op === 'and' ? this.all(parts) : this.any(parts);
  }

  /** constant + form · unknowns > 0. */
  inequality(form: readonly bigint[], constant: bigint): number {
    if (form.every((entry) => entry === 0n)) return constant > 0n ? 1 : -1;
    const entries = [constant, ...form];
    // The time for a common factor grows as the square of the length, and cannot be paused.
    for (const entry of entries) within('a coefficient', 64 * wordsOf(entry));
    const common = entries.reduce((found, entry) => gcd(found, entry < 0n ? -entry : entry), 0n);
    return this.named(`>${entries.map((entry) => entry / common)}`);
  }

  all(given: readonly number[]): number {
    if (given.includes(-1)) return -1;
    const parts = [...new Set(given.flatMap((part) => this.conjunctsOf(part)))].sort((a, b) => a - b);
    if (parts.length === 1) return parts[0];
    const number = this.named(parts.join());
    this.conjunctions.set(number, parts);
    return number;
  }

  any(parts: readonly number[]): number {
    return -this.all(parts.map((part) => -part));
  }

  conjunctsOf(number: number): readonly number[] {
    return this.conjunctions.get(number) ?? [number];
  }

  private named(key: string): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size + 1);
    return this.numbers.get(key) as number;
  }
}
