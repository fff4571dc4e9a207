import { gcd } from './rational.js';

/** Whole coefficients, the constant first. The last is not 0, so the zero polynomial is empty. */
export type Polynomial = readonly bigint[];

export const signOf = (value: bigint): number => (value < 0n ? -1 : Number(value > 0n));

/** The sign at `above / below`, where `below` is positive. */
export function signAt(polynomial: Polynomial, above: bigint, below: bigint): number {
  let [value, scale] = [0n, 1n];
  for (let power = polynomial.length - 1; power >= 0; power--) {
    value = value * above + polynomial[power] * scale;
    scale *= below;
  }
  return signOf(value);
}

/** The polynomial that has this value at 2^bits, among those whose coefficients are below 2^(bits − 1) in size. */
export function fromValueAtPowerOfTwo(value: bigint, bits: number): Polynomial {
  const coefficients: bigint[] = [];
  for (let rest = value; rest !== 0n; ) {
    const lowest = BigInt.asIntN(bits, rest);
    coefficients.push(lowest);
    rest = (rest - lowest) >> BigInt(bits);
  }
  return coefficients;
}

/** With no common factor, and a positive last coefficient. */
export function primitive(polynomial: Polynomial): Polynomial {
  const common = polynomial.reduce(gcd, 0n) * BigInt(signOf(polynomial.at(-1) ?? 0n));
  return polynomial.map((coefficient) => coefficient / common);
}

/** A multiple of the remainder that has whole coefficients. */
function pseudoRemainder(dividend: Polynomial, divisor: Polynomial): Polynomial {
  const leading = divisor[divisor.length - 1];
  let rest = dividend;
  while (rest.length >= divisor.length) {
    const [top, shift] = [rest[rest.length - 1], rest.length - divisor.length];
    const next = rest.map((each, power) => each * leading - (power < shift ? 0n : top * divisor[power - shift]));
    rest = next.slice(0, next.findLastIndex((each) => each !== 0n) + 1);
  }
  return rest;
}

/** The greatest one. It is primitive. */
export function commonFactor(left: Polynomial, right: Polynomial): Polynomial {
  let [first, second] = [primitive(left), primitive(right)];
  while (second.length > 0) [first, second] = [second, primitive(pseudoRemainder(first, second))];
  return first;
}

/** The factor must be primitive, and leave no remainder. */
export function dividedBy(polynomial: Polynomial, factor: Polynomial): Polynomial {
  const rest = [...polynomial];
  const quotient = new Array<bigint>(polynomial.length - factor.length + 1);
  for (let shift = quotient.length - 1; shift >= 0; shift--) {
    quotient[shift] = rest[shift + factor.length - 1] / factor[factor.length - 1];
    for (const [power, coefficient] of factor.entries()) rest[shift + power] -= quotient[shift] * coefficient;
  }
  return quotient;
}

/** It has the same roots, each once. */
export function squareFree(polynomial: Polynomial): Polynomial {
  const derivative = polynomial.slice(1).map((coefficient, power) => coefficient * BigInt(power + 1));
  return dividedBy(polynomial, commonFactor(polynomial, derivative));
}

/** p(x + 1). */
export function shiftedByOne(polynomial: Polynomial): Polynomial {
  const shifted = [...polynomial];
  for (let lowest = 0; lowest < shifted.length - 1; lowest++) {
    for (let power = shifted.length - 2; power >= lowest; power--) shifted[power] += shifted[power + 1];
  }
  return shifted;
}

/** Descartes' bound on the roots strictly between 0 and 1, with multiplicity. It is exact if it is 0 or 1. */
export function mostRootsBelowOne(polynomial: Polynomial): number {
  let [changes, last] = [0, 0];
  for (const coefficient of shiftedByOne(polynomial.toReversed())) {
    const sign = signOf(coefficient);
    if (sign * last < 0) changes++;
    if (sign !== 0) last = sign;
  }
  return changes;
}

/** "δ^3 + 2δ - 1". */
export function formatPolynomial(polynomial: Polynomial, variable: string): string {
  const terms = polynomial.flatMap((coefficient, power) => {
    if (coefficient === 0n) return [];
    const size = coefficient < 0n ? -coefficient : coefficient;
    const factors = `${size === 1n && power > 0 ? '' : size}${power > 0 ? variable : ''}${power > 1 ? `^${power}` : ''}`;
    return `${coefficient < 0n ? '-' : '+'} ${factors}`;
  });
  return terms.reverse().join(' ').replace(/^\+ /, '');
}
