import { minus, type Quotient, quotientOf, reciprocal, toRational, whole } from '../../language/quotient.js';
import { formatRational, type NumberData, parseRational } from '../../model/rational.js';
import type { Amount, Operand } from './interface.js';

/** What amounts are made of. `N` is an exact number when a module runs, and a linear form when it is proved. */
export type Numbers<N> = Operations<N> &
  ({ value(agent: number, item: number): N } | { value?: undefined; bundleValue(agent: number, bundle: number): N });

export interface Operations<N> {
  constant(number: Quotient): N;
  plus(left: N, right: N): N;
  scaled(amount: N, factor: Quotient): N;
  less(left: N, right: N): boolean;
  /** The amount as a number, unless it depends on unknown values. */
  known(amount: N): Quotient | undefined;
  /** Ends a run in which the module did something with unknown values that cannot be followed. */
  refuse(deed: string): never;
}

const MINUS_ONE = minus(whole(0), whole(1));

/**
 * A module sees this one class whether values are known or not, and cannot look inside it. So whatever a module does
 * without calling a method, such as `===`, comes out the same in a proof as on any instance.
 */
export class ExactAmount<N> implements Amount {
  readonly #numbers: Numbers<N>;
  readonly #content: N;

  constructor(numbers: Numbers<N>, content: N) {
    this.#numbers = numbers;
    this.#content = content;
  }

  plus(other: Operand): Amount {
    return this.#with(this.#numbers.plus(this.#content, this.#contentOf(other)));
  }

  minus(other: Operand): Amount {
    return this.#with(this.#numbers.plus(this.#content, this.#numbers.scaled(this.#contentOf(other), MINUS_ONE)));
  }

  times(other: Operand): Amount {
    const second = this.#contentOf(other);
    const factor = this.#numbers.known(second);
    if (factor) return this.#with(this.#numbers.scaled(this.#content, factor));
    return this.#with(this.#numbers.scaled(second, this.#number('multiplies one value by another')));
  }

  dividedBy(other: Operand): Amount {
    const divisor = this.#numbers.known(this.#contentOf(other)) ?? this.#numbers.refuse('divides by a value');
    if (divisor.above === 0n) throw new RangeError('division by 0');
    return this.#with(this.#numbers.scaled(this.#content, reciprocal(divisor)));
  }

  lt(other: Operand): boolean {
    return this.#numbers.less(this.#content, this.#contentOf(other));
  }

  gt(other: Operand): boolean {
    return this.#numbers.less(this.#contentOf(other), this.#content);
  }

  le(other: Operand): boolean {
    return !this.gt(other);
  }

  ge(other: Operand): boolean {
    return !this.lt(other);
  }

  eq(other: Operand): boolean {
    return this.compare(other) === 0;
  }

  compare(other: Operand): number {
    return this.lt(other) ? -1 : Number(this.gt(other));
  }

  valueOf(): number {
    return toRational(this.#number('turns a value into a number, as <, + and Number() do')).valueOf();
  }

  toString(): string {
    return formatRational(toRational(this.#number('turns a value into text, as sort() does by default')));
  }

  toJSON(): string {
    return this.toString();
  }

  /** For `console.log`. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #with(content: N): Amount {
    return new ExactAmount(this.#numbers, content);
  }

  #number(deed: string): Quotient {
    return this.#numbers.known(this.#content) ?? this.#numbers.refuse(deed);
  }

  #contentOf(other: Operand): N {
    if (typeof other === 'object' && other !== null && #content in other) {
      if (other.#numbers !== this.#numbers) throw new TypeError('this amount was kept from an earlier call');
      return other.#content as N;
    }
    if (Number.isSafeInteger(other)) return this.#numbers.constant(whole(other as number));
    if (!['number', 'bigint', 'string'].includes(typeof other) || /Infinity|NaN/.test(String(other))) {
      throw new TypeError(`an amount goes with another amount or a finite number, not with ${String(other)}`);
    }
    return this.#numbers.constant(quotientOf(parseRational(other as NumberData)));
  }
}
