import type { Condition } from './conditions.js';
import { type Check, gcd, need } from './input.js';
import { within, wordsOf } from './limits.js';

/** Whether only strict inequalities are asserted. The condition then still holds when the values move a little. */
function isOpen(condition: Condition, denied = false): boolean {
  if (typeof condition === 'boolean') return true;
  if (condition.op === 'positive') return !denied;
  return condition.op === 'not'
    ? isOpen(condition.part, !denied)
    : condition.parts.every((part) => isOpen(part, denied));
}

/**
 * Numbers conditions, so that two with one number are equivalent: they differ at most in the order, repetition and
 * nesting of `and` and `or`, and in positive factors of inequalities. −k denies k, and 1 is true.
 */
export class NormalForms {
  private readonly numbers = new Map<string, number>([['', 1]]);
  private readonly conjunctions = new Map<number, number[]>([[1, []]]);
  private readonly forms = new Map<number, bigint[]>();

  /** In general position the unknowns are positive and no form is 0, so to deny a form is to assert its opposite. */
  constructor(private readonly generalPosition: boolean) {}

  get size(): number {
    return this.numbers.size;
  }

  /** The number of something that is supposed of the values before they are moved into general position. */
  supposed(condition: Condition, step: string): Check<number> {
    need(!this.generalPosition || isOpen(condition), step, 'this can hinge on a tie, so the values cannot be moved');
    return this.numberOf(condition);
  }

  *numberOf(condition: Condition): Check<number> {
    if (typeof condition === 'boolean') return condition ? 1 : -1;
    if (condition.op === 'positive') return this.inequality(condition.form, condition.constant);
    if (condition.op === 'not') return -(yield* this.numberOf(condition.part));
    const parts: number[] = [];
    for (const part of condition.choice ?? condition.parts)
      if (parts.push(yield* this.numberOf(part)) % 64 === 2) yield;
    if (condition.choice) {
      const [test, yes, no] = parts;
      return yes === no ? yes : this.any([this.all([test, yes]), this.all([-test, no])]);
    }
    return condition.op === 'and' ? this.all(parts) : this.any(parts);
  }

  /** constant + form · unknowns > 0. In general position there is no constant, since notions have none. */
  inequality(form: readonly bigint[], constant: bigint): number {
    const lead = form.find((entry) => entry !== 0n);
    if (lead === undefined) return constant > 0n ? 1 : -1;
    if (this.generalPosition && lead < 0n) return -this.inequality(opposite(form), -constant);
    if (this.generalPosition && form.every((entry) => entry >= 0n)) return 1;
    const entries = [constant, ...form];
    let common = 0n;
    for (const entry of entries) {
      if (entry === 0n) continue;
      // The time for a common factor grows as the square of the length, and cannot be paused.
      within('a coefficient', 64 * wordsOf(entry));
      if (common !== 1n) common = gcd(common, entry < 0n ? -entry : entry);
    }
    const number = this.named(`>${(common === 1n ? entries : entries.map((entry) => entry / common)).map(textOf)}`);
    if (this.generalPosition) this.forms.set(number, entries);
    return number;
  }

  all(given: readonly number[]): number {
    if (given.includes(-1)) return -1;
    const distinct = new Set<number>();
    for (const part of given) for (const conjunct of this.conjunctsOf(part)) distinct.add(conjunct);
    const parts = [...distinct].sort((a, b) => a - b);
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

  disjunctsOf(number: number): readonly number[] {
    return this.conjunctsOf(-number).map((part) => -part);
  }

  /** Whether `and` and `or` alone show that the condition fails where all of these do. */
  needsOneOf(number: number, listed: ReadonlySet<number>): boolean {
    if (listed.has(number)) return true;
    const parts = this.conjunctions.get(Math.abs(number));
    if (!parts) return false;
    return number > 0
      ? parts.some((part) => this.needsOneOf(part, listed))
      : parts.every((part) => this.needsOneOf(-part, listed));
  }

  /** Whether each conjunct of `weaker` is one of `stronger`, or is a form that is at least a multiple of one. */
  implies(stronger: number, weaker: number): boolean {
    const known = this.conjunctsOf(stronger);
    return this.conjunctsOf(weaker).every((part) => known.some((each) => each === part || this.isBelow(each, part)));
  }

  private isBelow(low: number, high: number): boolean {
    const [a, b] = [this.formOf(low), this.formOf(high)];
    if (!a || !b) return false;
    const lead = a.findIndex((entry) => entry > 0n);
    return b[lead] > 0n && a.every((entry, place) => entry * b[lead] <= b[place] * a[lead]);
  }

  /** In general position: the form that is positive just where this holds, if it is an inequality. */
  private formOf(number: number): bigint[] | undefined {
    const upright = this.forms.get(Math.abs(number));
    if (upright && !this.forms.has(number)) this.forms.set(number, opposite(upright));
    return this.forms.get(number);
  }

  private named(key: string): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size + 1);
    return this.numbers.get(key) as number;
  }
}

const opposite = (form: readonly bigint[]): bigint[] => form.map((entry) => (entry === 0n ? 0n : -entry));

/** To print a bigint is slow. */
const textOf = (entry: bigint): string => (entry === 0n ? '' : entry === 1n ? '1' : entry === -1n ? '-1' : `${entry}`);
