// Conditions on who gets which item, and numbers that depend on them, as SMT-LIB terms in linear arithmetic.

import { TESTS } from '../../language/evaluate.js';
import { compare, plus, type Quotient, times, toRational, whole } from '../../language/quotient.js';
import type { Comparator } from '../../language/tree.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';

/** The name of a Boolean term, or its value if that is the same for every allocation. */
export type Condition = boolean | string;

/** A sum of amounts, each of which counts if its condition holds. The constant part stands under `true`. */
export type Sum = ReadonlyMap<Condition, Quotient>;

const ZERO = whole(0);

export const constant = (amount: Quotient): Sum => new Map([[true, amount]]);

export function sumOf(parts: Iterable<readonly [Condition, Quotient]>): Sum {
  const sum = new Map<Condition, Quotient>();
  for (const [condition, amount] of parts) {
    const known = sum.get(condition);
    if (condition !== false && amount.above !== 0n) sum.set(condition, known ? plus(known, amount) : amount);
  }
  return sum;
}

/** The sum's value, if it depends on no condition. */
function fixedValue(sum: Sum): Quotient | undefined {
  return sum.size === 0 ? ZERO : sum.size === 1 ? sum.get(true) : undefined;
}

function numeral(amount: Quotient): string {
  const { s, n, d } = toRational(amount);
  const size = d === 1n ? `${n}` : `(/ ${n} ${d})`;
  return s < 0n ? `(- ${size})` : size;
}

const MIRRORED = { '<': '>', '<=': '>=', '=': '=', '!=': '!=', '>=': '<=', '>': '<' } as const;

/** A sum compared with a constant. `side` is the comparator and the sum. */
interface Bound {
  side: string;
  lower: boolean;
  amount: Quotient;
}

const isTighter = (bound: Bound, rival: Bound): boolean => compare(bound.amount, rival.amount) > 0 === bound.lower;

/** Gives each distinct term a name once, so that a script grows with the number of distinct terms only. */
export class Terms {
  private readonly definitions: { name: string; line: string }[] = [];
  private readonly assertions: string[] = [];
  private readonly bounds = new Map<string, Bound>();
  private readonly names = new Map<string, string>();
  private readonly sumNames = new WeakMap<Sum, string>();

  private named(sort: 'Bool' | 'Real', term: string): string {
    let name = this.names.get(term);
    if (name === undefined) {
      name = `t_${this.names.size + 1}`;
      this.names.set(term, name);
      this.definitions.push({ name, line: `(define-fun ${name} () ${sort} ${term})` });
    }
    return name;
  }

  assert(condition: Condition, comment: string): void {
    this.assertions.push(`(assert ${condition}) ; ${comment}`);
  }

  define(name: string, sum: Sum): void {
    this.assertions.push(`(define-fun ${name} () Real ${this.textOf(sum)})`);
  }

  /** The assertions, after the definitions that they need. */
  script(): string {
    const namesIn = (text: string): string[] => text.match(/\bt_\d+/g) ?? [];
    const needed = new Set(this.assertions.flatMap(namesIn));
    const lines: string[] = [];
    for (const { name, line } of this.definitions.toReversed()) {
      if (!needed.has(name)) continue;
      lines.push(line);
      for (const used of namesIn(line)) needed.add(used);
    }
    return [...lines.reverse(), ...this.assertions].map((line) => `${line}\n`).join('');
  }

  not(condition: Condition): Condition {
    return typeof condition === 'boolean' ? !condition : this.named('Bool', `(not ${condition})`);
  }

  /**
   * It reads no further than a part that decides the whole. Of like bounds on one sum, a conjunction keeps the tightest
   * and a disjunction the loosest, which turns the thousands of splits behind a maximin share into one bound.
   */
  joined(op: 'and' | 'or', parts: Iterable<Condition>): Condition {
    const decisive = op === 'or';
    const open = new Map<string, string>();
    for (const part of parts) {
      if (part === decisive) return decisive;
      if (typeof part !== 'string') continue;
      const bound = this.bounds.get(part);
      const rival = bound && this.bounds.get(open.get(bound.side) ?? '');
      if (!rival || isTighter(bound, rival) !== decisive) open.set(bound?.side ?? part, part);
    }
    const sorted = [...open.values()].sort();
    return sorted.length > 1 ? this.named('Bool', `(${op} ${sorted.join(' ')})`) : (sorted[0] ?? !decisive);
  }

  and(left: Condition, right: Condition): Condition {
    if (left === true || right === true) return left === true ? right : left;
    return this.joined('and', [left, right]);
  }

  or(left: Condition, right: Condition): Condition {
    return this.joined('or', [left, right]);
  }

  same(left: Condition, right: Condition): Condition {
    return left === right || this.or(this.and(left, right), this.and(this.not(left), this.not(right)));
  }

  /** A product stays linear, since two amounts both count exactly if both conditions hold. */
  times(left: Sum, right: Sum): Sum {
    return sumOf(
      [...left].flatMap(([first, one]) =>
        [...right].map(([second, other]) => [this.and(first, second), times(one, other)] as const),
      ),
    );
  }

  /** Any function of a sum, taken case by case. */
  applied(change: (amount: Quotient) => Quotient, sum: Sum): Sum {
    return sumOf(this.casesOf(sum).map(([condition, amount]) => [condition, change(amount)]));
  }

  /** Every value that the sum can take, with the condition under which it does. It is for counts, which take few. */
  casesOf(sum: Sum): [Condition, Quotient][] {
    let amounts = [sum.get(true) ?? ZERO];
    for (const [condition, amount] of sum) {
      if (condition === true) continue;
      const reached = [...amounts, ...amounts.map((each) => plus(each, amount))].sort(compare);
      amounts = reached.filter((each, place) => place === 0 || compare(each, reached[place - 1]) !== 0);
      if (amounts.length > LIMITS.smtDivisors) {
        throw new InputError(`it divides by, or rounds, a number that can take more than ${LIMITS.smtDivisors} values`);
      }
    }
    return amounts.map((amount) => [this.compared('=', sum, constant(amount)), amount]);
  }

  compared(op: Comparator, left: Sum, right: Sum): Condition {
    const [first, second] = [fixedValue(left), fixedValue(right)];
    if (first && second) return TESTS[op](compare(first, second));
    if (first) return this.compared(MIRRORED[op], right, left);
    const side = `${op === '!=' ? 'distinct' : op} ${this.textOf(left)}`;
    const name = this.named('Bool', `(${side} ${this.textOf(right)})`);
    if (second && op !== '=' && op !== '!=') this.bounds.set(name, { side, lower: op.startsWith('>'), amount: second });
    return name;
  }

  private textOf(sum: Sum): string {
    const value = fixedValue(sum);
    if (value) return numeral(value);
    let name = this.sumNames.get(sum);
    if (name === undefined) {
      const parts = [...sum].map(([condition, amount]) =>
        condition === true ? numeral(amount) : `(ite ${condition} ${numeral(amount)} 0)`,
      );
      name = this.named('Real', `(+ 0 ${parts.join(' ')})`);
      this.sumNames.set(sum, name);
    }
    return name;
  }
}
