import { quoted } from '../support/words.js';
import type { ReadOptions } from './options.js';

/** Every decimal of this many digits survives a trip through a double. */
export const SAFE_DIGITS = 15;
/** The highest chance of an accidental match that still counts as certain. */
const CERTAIN = 1e-6;
/** The same for a match that is worth a warning. */
const LIKELY = 1e-3;

/** A program that rounded a longer row will have shown it within this many values. */
const SAMPLE = 2000;

export function significantDigits(text: string): number {
  return text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length;
}

/** The simplest fraction within `error` of the value, if one so simple would lie there by at most this chance. */
function simpleFraction(value: number, error: number, chance: number): string | undefined {
  const size = Math.abs(value);
  let [above, below, lastAbove, lastBelow] = [Math.floor(size), 1, 1, 0];
  // The convergents of the continued fraction. About q² fractions in each unit have a denominator up to q.
  for (let rest = size - above; below * below * error <= chance && Number.isSafeInteger(above); ) {
    if (above > 0 && Math.abs(above / below - size) <= error) {
      return `${value < 0 ? '-' : ''}${above}${below === 1 ? '' : `/${below}`}`;
    }
    const term = Math.floor(1 / rest);
    rest = 1 / rest - term;
    [above, below, lastAbove, lastBelow] = [term * above + lastAbove, term * below + lastBelow, above, below];
  }
  return undefined;
}

/** The fraction that a spreadsheet stored, to 15 digits or more, as this decimal. */
export function storedFraction(text: string): string | undefined {
  const value = Number(text);
  const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - SAFE_DIGITS);
  return simpleFraction(value, lastDigit, CERTAIN);
}

/** The number behind a double that was printed in full, as numpy prints 0.3 as 2.999999999999999889e-01. */
export function recoveredFloat(text: string): string | undefined {
  if (text.length <= 20) return undefined;
  const decimals = /^-?\d\.(\d{16,60})e[+-]\d\d+$/i.exec(text)?.[1];
  if (decimals === undefined || significantDigits(text) <= SAFE_DIGITS) return undefined;
  const value = Number(text);
  // Digits that no double has were typed on purpose.
  if (!isPrintOf(value, text)) return undefined;
  if (significantDigits(String(value)) <= SAFE_DIGITS) return String(value);
  const fraction = simpleFraction(value, Math.abs(value) * Number.EPSILON, CERTAIN);
  const [above, below = 1] = fraction?.split('/').map(Number) ?? [];
  return above / below === value ? fraction : undefined;
}

/** Whether a program would print the double as this text, in its shortest form or to that many digits. */
function isPrintOf(value: number, text: string): boolean {
  const digits = significantDigits(text);
  if (digits > 60) return false;
  const mantissa = (printed: string): string => printed.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  return [String(value), value.toPrecision(digits)].some((printed) => mantissa(printed) === mantissa(text));
}

/** Warns once if a decimal seems to stand for some other number, since exact ties then break. */
export function warnOfRounding(rows: readonly unknown[], options: ReadOptions): void {
  for (const row of rows) {
    for (const text of Array.isArray(row) ? row.slice(0, SAMPLE) : []) {
      const likeness = typeof text === 'string' && text.length >= 6 && roundingOf(text);
      if (!likeness) continue;
      options.onWarning?.(
        `${quoted(text)} looks like ${likeness}, but was read exactly as written, which can break ties. ` +
          'Write whole numbers or fractions such as 1/3',
      );
      return;
    }
  }
}

function roundingOf(text: string): string | undefined {
  const found = /^-?\d*\.(\d+)(?:e([+-]?\d+))?$/i.exec(text);
  const digits = found ? significantDigits(text) : 0;
  if (!found || digits < 4) return undefined;
  const value = Number(text);
  if (digits > SAFE_DIGITS) return isPrintOf(value, text) ? 'binary floating point' : undefined;
  const lastPlace = 10 ** (Number(found[2] ?? 0) - found[1].length);
  // Programs print 1234567 as 1.23457e+06.
  if (lastPlace > 1 && /e\+\d\d$/i.test(text) && Math.abs(value) < Number.MAX_SAFE_INTEGER)
    return `a number rounded to ${digits} digits`;
  const fraction = simpleFraction(value, lastPlace / 2, LIKELY);
  const [above, below = 1] = fraction?.split('/').map(Number) ?? [];
  return fraction !== undefined && above / below !== value ? `${fraction} rounded` : undefined;
}
