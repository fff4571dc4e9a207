// Exact numbers that are linear in some unknowns, and conditions on those unknowns.
import { type Fraction, need } from './input.js';
import { needShort } from './limits.js';

/** (constant + form · unknowns) / below, with below > 0. A known number has no form. */
export interface Quantity {
  constant: bigint;
  below: bigint;
  form?: bigint[];
}

/** Says that constant + form · unknowns > 0. The form is not 0. */
export interface Positive {
  op: 'positive';
  constant: bigint;
  form: bigint[];
}

/** `true` and `false` occur only alone, never as parts. */
export type Condition =
  | boolean
  | Positive
  | { op: 'not'; part: Condition }
  /** `choice` is there if it stands for "if the first, then the second, and else the third". */
  | { op: 'and' | 'or'; parts: Condition[]; choice?: Condition[] };

export const known = ([constant, below]: Fraction): Quantity => ({ constant, below });
export const count = (number: number): Quantity => ({ constant: BigInt(number), below: 1n });

/** a + sign · b. */
export function add(a: Quantity, sign: bigint, b: Quantity): Quantity {
  const [x, y, below] = a.below === b.below ? [1n, sign, a.below] : [b.below, sign * a.below, a.below * b.below];
  const form = (a.form ?? b.form)?.map((_, k) => {
    const [left, right] = [a.form?.[k] ?? 0n, b.form?.[k] ?? 0n];
    // Most entries are 0, and arithmetic on bigints is slow.
    return left === 0n && right === 0n ? 0n : x * left + y * right;
  });
  return { constant: x * a.constant + y * b.constant, below: needShort(below), form };
}

export function multiply(a: Quantity, b: Quantity): Quantity {
  need(!a.form || !b.form, 'fairness', 'a formula is not linear in what is unknown');
  const form = a.form?.map((entry) => entry * b.constant) ?? b.form?.map((entry) => entry * a.constant);
  return { constant: needShort(a.constant * b.constant), below: needShort(a.below * b.below), form };
}

/** Dividing by 0 gives 0. */
export function divide(a: Quantity, { constant, below, form }: Quantity): Quantity {
  need(!form, 'fairness', 'a formula is not linear in what is unknown');
  if (constant === 0n) return count(0);
  return multiply(a, known(constant > 0n ? [below, constant] : [-below, -constant]));
}

/** The nearest whole number in the direction, which is 1 for up and −1 for down. */
export function rounded({ constant, below, form }: Quantity, direction: bigint): Quantity {
  need(!form, 'fairness', 'a formula is not linear in what is unknown');
  return { constant: constant / below + ((constant % below) * direction > 0n ? direction : 0n), below: 1n };
}

export function exceeds(a: Quantity, b: Quantity): boolean | Positive {
  const { constant, form } = add(a, -1n, b);
  return form?.some((entry) => entry !== 0n) ? { op: 'positive', constant, form } : constant > 0n;
}

export function not(part: Condition): Condition {
  if (typeof part === 'boolean') return !part;
  return part.op === 'not' ? part.part : { op: 'not', part };
}

export function join(op: 'and' | 'or', all: Condition[]): Condition {
  const neutral = op === 'and';
  if (all.includes(!neutral)) return !neutral;
  const parts = all.filter((part) => part !== neutral);
  return parts.length > 1 ? { op, parts } : (parts[0] ?? neutral);
}

export function ifElse(test: Condition, yes: Condition, no: Condition): Condition {
  if (yes === no) return yes;
  if (yes === true || no === true) return join('or', yes === true ? [test, no] : [not(test), yes]);
  const either = join('or', [join('and', [test, yes]), join('and', [not(test), no])]);
  return typeof yes === 'boolean' || typeof no === 'boolean'
    ? either
    : { op: 'or', parts: [either], choice: [test, yes, no] };
}
