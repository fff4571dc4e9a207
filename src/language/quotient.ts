import { gcd, type Rational, rational } from '../model/rational.js';

/** An exact number with a positive `below`. It is never reduced: formulas are short, and a gcd costs more than it saves. */
export interface Quotient {
  readonly above: bigint;
  readonly below: bigint;
}

export const whole = (above: bigint | number): Quotient => ({ above: BigInt(above), below: 1n });
export const quotientOf = ({ s, n, d }: Rational): Quotient => ({ above: s * n, below: d });
export const toRational = ({ above, below }: Quotient): Rational => rational(above, below);
export const negated = ({ above, below }: Quotient): Quotient => ({ above: -above, below });

export function plus(left: Quotient, right: Quotient): Quotient {
  if (left.below === right.below) return { above: left.above + right.above, below: left.below };
  return { above: left.above * right.below + right.above * left.below, below: left.below * right.below };
}

export const minus = (left: Quotient, right: Quotient): Quotient => plus(left, negated(right));

export function times(left: Quotient, right: Quotient): Quotient {
  if (left.above === left.below) return right;
  return { above: left.above * right.above, below: left.below * right.below };
}

/** The language makes x / 0 equal to 0, so that the average of no items is 0 and every formula has a verdict. */
export function reciprocal({ above, below }: Quotient): Quotient {
  if (above === 0n) return whole(0);
  return above > 0n ? { above: below, below: above } : { above: -below, below: -above };
}

export function floor({ above, below }: Quotient): Quotient {
  return whole(above / below - (above % below < 0n ? 1n : 0n));
}

export const ceil = (number: Quotient): Quotient => negated(floor(negated(number)));

/** −1, 0 or 1. */
export function compare(left: Quotient, right: Quotient): number {
  const same = left.below === right.below;
  const first = same ? left.above : left.above * right.below;
  const second = same ? right.above : right.above * left.below;
  return first < second ? -1 : Number(first > second);
}

/** The numbers times one positive number that makes them all whole. */
export function inWholeNumbers(numbers: readonly Quotient[]): bigint[] {
  const common = numbers.reduce(
    (found, { below }) => (found % below === 0n ? found : (found / gcd(found, below)) * below),
    1n,
  );
  return numbers.map(({ above, below }) => above * (common / below));
}
