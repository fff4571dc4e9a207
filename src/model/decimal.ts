import { formatRational, type Rational } from './rational.js';

/** Past this many decimals, a fraction such as 1/1024 is easier to read. */
const SHOWN_DECIMALS = 6;

/** The exact decimal, or undefined for a number such as 1/3 that has none. */
export function decimalOf({ s, n, d }: Rational): string | undefined {
  if (d === 1n) return String(s * n);
  // A denominator that divides a power of ten divides this one.
  const places = d.toString(2).length;
  const scale = 10n ** BigInt(places);
  if (scale % d !== 0n) return undefined;
  const digits = String(n * (scale / d)).padStart(places + 1, '0');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${s < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(digits.length - places, end)}`;
}

function isShortDecimal({ d }: Rational): boolean {
  return 10n ** BigInt(SHOWN_DECIMALS) % d === 0n;
}

/** A value for a reader: 1200.5, but 1/3. Both are exact. */
export function formatValue(value: Rational): string {
  return (isShortDecimal(value) && decimalOf(value)) || formatRational(value);
}

/** How to write numbers that stand together: 1/2 beside 1/3, and 0.5 beside 0.3. */
export function formatAmong(values: readonly Rational[]): (value: Rational) => string {
  return values.every(isShortDecimal) ? formatValue : formatRational;
}
