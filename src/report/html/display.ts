import { formatValue } from '../../model/decimal.js';
import { gcd, rational } from '../../model/rational.js';
import { safe } from '../../support/words.js';
import { clipped } from './text.js';

const NAME_LENGTH = 80;
const SIGNIFICANT_DIGITS = 6;
/** Whole numbers below this are shown in full, and so are fractions whose two parts multiply to less. */
const EXACT_BELOW = 10n ** 21n;

/** Users' text, with control characters and whatever XML forbids spelled out. */
export function displayText(text: string, length = NAME_LENGTH): string {
  const spelled = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16)}`;
  return safe(clipped(text, length)).replace(/[\p{Cs}\ufffe\uffff]/gu, spelled);
}

const negative = (shown: string): string => shown.replace(/^≈?/, '$&-');

/** A fraction in lowest terms: exact if it is short, and otherwise rounded and marked with ≈. */
export function displayNumber(numerator: bigint, denominator = 1n): string {
  if (numerator < 0n) return negative(displayNumber(-numerator, denominator));
  if (numerator * denominator >= EXACT_BELOW) return rounded(numerator, denominator);
  return denominator === 1n ? `${numerator}` : formatValue(rational(numerator, denominator));
}

/**
 * The same for a fraction that is too long to put in lowest terms quickly.
 * It is shown exactly if it is a short multiple of 1/`grain`.
 */
export function displayRatio(numerator: bigint, denominator: bigint, grain: bigint): string {
  if (numerator < 0n) return negative(displayRatio(-numerator, denominator, grain));
  const scaled = numerator * grain;
  if (scaled % denominator !== 0n) return rounded(numerator, denominator);
  const grains = scaled / denominator;
  if (grains === 0n) return '0';
  if (grain >= EXACT_BELOW ** 4n) return rounded(numerator, denominator);
  const factor = gcd(grains, grain);
  return displayNumber(grains / factor, grain / factor);
}

/** Never less than the number of binary digits, and at most 3 more. */
export function bitsOf(value: bigint): number {
  return value.toString(16).length * 4;
}

/** A positive fraction as mantissa · 10^exponent, with the mantissa from 1 to 10. Doubles cannot hold the whole. */
function scientific(numerator: bigint, denominator: bigint): { mantissa: number; exponent: number } {
  const shift = 16 - Math.floor((bitsOf(numerator) - bitsOf(denominator)) * Math.log10(2));
  const power = 10n ** BigInt(Math.abs(shift));
  const digits = String(shift >= 0 ? (numerator * power) / denominator : numerator / (denominator * power));
  return { mantissa: Number(`${digits[0]}.${digits.slice(1)}`), exponent: digits.length - 1 - shift };
}

function rounded(numerator: bigint, denominator: bigint): string {
  const { mantissa, exponent } = scientific(numerator, denominator);
  const [digits, carry] = mantissa.toExponential(SIGNIFICANT_DIGITS - 1).split('e');
  const power = exponent + Number(carry);
  return `≈${power >= -4 && power < SIGNIFICANT_DIGITS ? Number(`${digits}e${power}`) : `${Number(digits)}e${power}`}`;
}

export function log10(count: bigint): number {
  const { mantissa, exponent } = scientific(count, 1n);
  return exponent + Math.log10(mantissa);
}
