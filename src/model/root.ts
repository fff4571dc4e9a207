// Algebraic numbers from 0 to 1, isolated and compared in whole numbers alone.

import { stopIfSpent } from '../support/budget.js';
import {
  commonFactor,
  dividedBy,
  mostRootsBelowOne,
  type Polynomial,
  primitive,
  shiftedByOne,
  signAt,
  squareFree,
} from './polynomial.js';
import { type Rational, rational, simplestBetween } from './rational.js';

/** Two roots that this many halvings do not part are tested for being equal. */
const HALVINGS_BEFORE_EQUALITY = 24n;

/**
 * The only root of a polynomial from `index / 2^depth` to `(index + 1) / 2^depth`, which is simple and is neither end.
 * Or, if it `isDyadic`, the first of those fractions itself. The interval narrows as comparisons need it.
 */
export class Root {
  static readonly ZERO = new Root([0n, 1n], 0n, 0n, true);
  static readonly ONE = new Root([-1n, 1n], 1n, 0n, true);

  private constructor(
    private polynomial: Polynomial,
    private index: bigint,
    private depth: bigint,
    private isDyadic = false,
  ) {}

  /** The distinct roots strictly between 0 and 1, ascending, of a polynomial that is not zero. */
  static allOf(given: Polynomial): Root[] {
    if (mostRootsBelowOne(given) === 0) return [];
    let polynomial: Polynomial = given.slice(given.findIndex((coefficient) => coefficient !== 0n));
    while (signAt(polynomial, 1n, 1n) === 0) polynomial = dividedBy(polynomial, Root.ONE.polynomial);
    if (mostRootsBelowOne(polynomial) > 1) polynomial = squareFree(polynomial);
    const roots: Root[] = [];
    // Each `stretched` is the polynomial with its interval mapped onto that from 0 to 1.
    const intervals = [{ stretched: polynomial, index: 0n, depth: 0n }];
    for (let next = intervals.pop(); next; next = intervals.pop()) {
      stopIfSpent();
      const { stretched, index, depth } = next;
      const most = mostRootsBelowOne(stretched);
      if (most === 1) roots.push(new Root(polynomial, index, depth));
      if (most <= 1) continue;
      const lower = stretched.map((coefficient, power) => coefficient << BigInt(stretched.length - 1 - power));
      const upper = shiftedByOne(lower);
      const middle = { index: 2n * index + 1n, depth: depth + 1n };
      if (upper[0] === 0n) {
        const factor = [-middle.index, 1n << middle.depth];
        const root = new Root(factor, middle.index, middle.depth, true);
        return [root, ...Root.allOf(dividedBy(polynomial, factor))].sort((left, right) => left.compare(right));
      }
      intervals.push({ stretched: upper, ...middle }, { stretched: lower, index: 2n * index, depth: middle.depth });
    }
    return roots;
  }

  /** −1, 0 or 1. */
  compare(other: Root): number {
    for (let mayBeEqual = true; this !== other; ) {
      if (this.depth > other.depth) return 0 - other.compare(this);
      const gap = other.depth - this.depth;
      const start = this.index << gap;
      if (other.index < start) return 1;
      if (this.isDyadic) return other.isDyadic && other.index === start ? 0 : -1;
      if (other.index >= start + (1n << gap)) return -1;
      if (other.isDyadic && other.index === start) return 1;
      if (mayBeEqual && !other.isDyadic && this.depth >= HALVINGS_BEFORE_EQUALITY) {
        if (this.sharesRootWith(other)) return 0;
        mayBeEqual = false;
      }
      this.halve();
      // The shallower one is halved next, so they keep in step.
      if (this.depth > other.depth && !other.isDyadic) other.halve();
    }
    return 0;
  }

  /** The other's interval must lie within this one's. Equal roots keep the common factor, so as to be known again. */
  private sharesRootWith(other: Root): boolean {
    if (this.polynomial === other.polynomial) return true;
    const common = commonFactor(this.polynomial, other.polynomial);
    const below = 1n << other.depth;
    if (signAt(common, other.index, below) === signAt(common, other.index + 1n, below)) return false;
    this.polynomial = other.polynomial = common;
    return true;
  }

  private halve(): void {
    const atStart = signAt(this.polynomial, this.index, 1n << this.depth);
    const middle = 2n * this.index + 1n;
    const atMiddle = signAt(this.polynomial, middle, 1n << ++this.depth);
    this.isDyadic = atMiddle === 0;
    this.index = atMiddle === -atStart ? middle - 1n : middle;
  }

  /** Fractions at most 2^−bits apart, between which the polynomial has no other root. Both may be the root itself. */
  bounds(bits = 0): [low: Rational, high: Rational] {
    while (!this.isDyadic && this.depth < bits) this.halve();
    const below = 1n << this.depth;
    return [rational(this.index, below), rational(this.index + (this.isDyadic ? 0n : 1n), below)];
  }

  /** Its value, if that is a fraction. The denominator would divide the last coefficient. */
  asFraction(): Rational | undefined {
    const leading = primitive(this.polynomial).at(-1) as bigint;
    const [low, high] = this.bounds(leading.toString(2).length);
    const candidate = rational((high.n * leading) / high.d, leading);
    return candidate.gte(low) && signAt(this.polynomial, candidate.n, candidate.d) === 0 ? candidate : undefined;
  }

  /** Of degree 1 for a fraction. Otherwise it has no repeated or cyclotomic factor, but need not be irreducible. */
  definingPolynomial(): Polynomial {
    const fraction = this.asFraction();
    if (fraction) return [-fraction.n, fraction.d];
    let polynomial = squareFree(this.polynomial);
    for (let order = 2; order <= 2 * this.polynomial.length; order++) {
      const unity = [-1n, ...new Array<bigint>(order - 1).fill(0n), 1n];
      polynomial = dividedBy(polynomial, commonFactor(polynomial, unity));
    }
    return primitive(polynomial);
  }

  /** A fraction strictly between this root and a larger one, with a small denominator. */
  fractionBefore(larger: Root): Rational {
    for (let bits = 4; ; bits += 4) {
      const [[least, low], [high, most]] = [this.bounds(bits), larger.bounds(bits)];
      const margin = most.sub(least).div(16);
      if (high.sub(low).gt(margin.mul(14))) return simplestBetween(low.add(margin), high.sub(margin));
    }
  }
}
