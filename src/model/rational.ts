import Fraction from 'fraction.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { quoted } from '../support/words.js';

/** An exact number in lowest terms: sign `s`, numerator `n` and denominator `d`. Never mutated. */
export type Rational = Fraction;

/** A number as files and callers give it: `3`, `3n`, `"1/3"`, `"0.1"` or `"1e-10"`. */
export type NumberData = number | bigint | string;

export function rational(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  return new Fraction(BigInt(numerator), BigInt(denominator));
}

export const ZERO = rational(0);
export const ONE = rational(1);

// Large instances repeat small integers, and sharing them saves most of their memory.
const SHARED_BELOW = 10_000;
const shared = new Map<string, Rational>();

/** Reads a number from its text, never through a float. A JavaScript number is read as it prints. */
export function parseRational(given: NumberData): Rational {
  if (typeof given === 'number' && Number.isInteger(given) && !Number.isSafeInteger(given)) {
    throw new InputError(`${given} is too large to be exact as a JavaScript number; pass a string or a bigint`);
  }
  const text = String(given);
  const known = shared.get(text);
  if (known) return known;
  if (text.length > LIMITS.digits) throw new InputError(`a number may have at most ${LIMITS.digits} digits`);
  if (/^(0|[1-9]\d*)$/.test(text)) {
    const value = rational(BigInt(text));
    if (value.n < SHARED_BELOW) shared.set(text, value);
    return value;
  }
  const [above, below, ...extra] = text.split('/').map((part) => parseDecimal(part.trim(), text));
  if (extra.length > 0) throw notANumber(text);
  if (below?.n === 0n) throw new InputError(`${quoted(text)} divides by zero`);
  return below ? above.div(below) : above;
}

function parseDecimal(part: string, whole: string): Rational {
  const found = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(part);
  if (!found || !(found[2] || found[3])) throw notANumber(whole);
  const [, sign, units, decimals = '', exponent = '0'] = found;
  if (Math.abs(Number(exponent)) > LIMITS.exponent) {
    throw new InputError(`the exponent of ${quoted(whole)} is past the limit of ±${LIMITS.exponent}`);
  }
  const digits = BigInt(`${sign}${units}${decimals}`);
  const shift = BigInt(exponent) - BigInt(decimals.length);
  return shift >= 0n ? rational(digits * 10n ** shift) : rational(digits, 10n ** -shift);
}

function notANumber(text: string): InputError {
  return new InputError(`${quoted(text)} is not a number (write 3, 0.25, 1/3 or 1e-10)`);
}

/** A number above 0 and at most 1, such as δ or α. */
export function parseFactor(name: string, given: NumberData): Rational {
  let value: Rational;
  try {
    value = parseRational(given);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
  if (value.gt(ZERO) && value.lte(ONE)) return value;
  throw new InputError(`${name} must be above 0 and at most 1, not ${quoted(String(given))}`);
}

/** "3" or "1/3". */
export function formatRational(value: Rational): string {
  return value.d === 1n ? `${value.s * value.n}` : `${value.s * value.n}/${value.d}`;
}

/** As it stands in a JSON file: a number if every JSON reader keeps it exact, else a string. */
export function rationalToData(value: Rational): number | string {
  return value.d === 1n && value.n <= Number.MAX_SAFE_INTEGER ? Number(value.s * value.n) : formatRational(value);
}

/** The numerator with its sign. */
export function numeratorOf({ s, n }: Rational): bigint {
  return s < 0n ? -n : n;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(left: bigint, right: bigint): bigint {
  let [a, b] = [left, right];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** The fraction with the least denominator from `low` to `high`, both included, for 0 ≤ low ≤ high. */
export function simplestBetween(low: Rational, high: Rational): Rational {
  const whole = rational(low.n / low.d);
  if (whole.equals(low)) return low;
  if (whole.add(ONE).lte(high)) return whole.add(ONE);
  return whole.add(simplestBetween(high.sub(whole).inverse(), low.sub(whole).inverse()).inverse());
}

export function commonDenominator(values: Iterable<Rational>, start = 1n): bigint {
  let common = start;
  for (const { d } of values) if (d !== 1n && common % d !== 0n) common *= d / gcd(common, d);
  return common;
}

/**
 * Formats a non-negative fraction whose denominator has only prime factors of `base`.
 * Powers of δ make denominators of many thousand digits, on which a plain gcd is slow.
 */
export function formatOverPowers(numerator: bigint, denominator: bigint, base: bigint): string {
  if (numerator === 0n) return '0';
  let [above, below] = [numerator, denominator];
  for (;;) {
    const factor = gcd(gcd(base, above % base), below % base);
    if (factor === 1n) return below === 1n ? `${above}` : `${above}/${below}`;
    // Squaring takes out a high power in few steps.
    for (let power = factor; above % power === 0n && below % power === 0n; power *= power) {
      above /= power;
      below /= power;
    }
  }
}
