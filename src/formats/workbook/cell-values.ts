import { tidy } from '../../model/allocation-data.js';
import { quoted } from '../../support/words.js';
import { SAFE_DIGITS, significantDigits, storedFraction } from '../floats.js';
import type { Cell } from '../table/table.js';
import { type Attributes, isOn } from './parts.js';
import { damaged } from './zip.js';

const DOUBLE_DIGITS = 17;
const DAY_SECONDS = 86_400;

/** How a cell shows its number, as far as that changes what it means. */
export type Style = 'date' | 'fraction' | 'plain';

/** What the cells of every sheet refer to. */
export interface Shared {
  strings: string[];
  styles: Style[];
  from1904: boolean;
  /** The workbook says that the saved results of its formulas are not to be trusted. */
  stale: boolean;
}

/** A cell as the file has it. */
export interface StoredCell {
  attributes: Attributes;
  value?: string;
  inline?: string;
  formula?: string;
}

export function cellValue(cell: StoredCell, shared: Shared, warnings: Set<string>): Pick<Cell, 'text' | 'stored'> {
  const { t: type = 'n', s: styleIndex = '0' } = cell.attributes;
  // A cell may have both, and then its type says which one counts.
  const isInline = cell.inline !== undefined && (type === 'inlineStr' || !cell.value);
  const content = (isInline ? cell.inline : cell.value) ?? '';
  if (content.trim() === '') return { text: '' };
  if (type === 's' && !isInline) {
    const text = shared.strings[Number(content)];
    if (text === undefined) throw damaged('a cell refers to text that is not there');
    return { text };
  }
  if (type === 'b') return { text: isOn(content) ? 'TRUE' : 'FALSE' };
  if (type !== 'n' || isInline) return { text: tidy(unescaped(content)) };
  const style = shared.styles[Number(styleIndex)];
  if (style === 'date') return { text: dateText(content, shared.from1904) };
  return { text: numberText(content.trim(), style === 'fraction', cell.formula ?? '', warnings), stored: true };
}

function numberText(stored: string, asFraction: boolean, formula: string, warnings: Set<string>): string {
  const text = meantNumber(stored);
  if (/^-?\d+$/.test(stored)) return text;
  if (asFraction || /^[-\d\s()+*]+\/[\d\s()+*]+$/.test(formula)) {
    const fraction = storedFraction(stored);
    // A short decimal such as 0.333 is what was typed, whichever fraction the sheet shows for it.
    if (fraction !== undefined && significantDigits(text) >= SAFE_DIGITS - 2) {
      warnings.add('fractions were read exactly, not as the rounded decimals that the workbook stores');
      return fraction;
    }
    if (asFraction && !/^-?\d*\.(\d|[27]5|[16]25|[38]75)$/.test(text)) {
      warnings.add(
        `a cell formatted as a fraction holds ${quoted(text)}, and was read as that, not as the rounded fraction shown`,
      );
    }
  }
  if (Number(text) !== Number(stored))
    warnings.add('calculated numbers were rounded to the 15 digits that a spreadsheet shows');
  return text;
}

/**
 * The number that the sheet shows. Spreadsheets keep 15 digits of what is typed, and save the nearest double with
 * up to 17, so 0.1 may be stored as 0.10000000000000001. Whole numbers and all other lengths are taken as written.
 */
function meantNumber(stored: string): string {
  const found = /^-?(\d+)\.(\d+)(e[+-]?\d+)?$/i.exec(stored);
  if (!found) return stored;
  const digits = (found[1] + found[2]).replace(/^0+/, '').length;
  const value = Number(stored);
  if (digits <= SAFE_DIGITS || digits > DOUBLE_DIGITS || value === 0 || !Number.isFinite(value)) return stored;
  return String(Number(value.toPrecision(SAFE_DIGITS)));
}

/** The built-in formats are known by number alone. */
export function styleOf(id: number, code: string | undefined): Style {
  if (code !== undefined) {
    const marks = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
    return /[dmyhs]/i.test(marks) ? 'date' : /[?#0]\s*\/\s*[?#\d]/.test(marks) ? 'fraction' : 'plain';
  }
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return isDate ? 'date' : id === 12 || id === 13 ? 'fraction' : 'plain';
}

/** A count of days as an ISO date, with the time unless it is midnight. */
function dateText(serial: string, from1904: boolean): string {
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(epoch + Math.round(Number(serial) * DAY_SECONDS) * 1000);
  return Number.isNaN(date.getTime()) ? '#VALUE!' : date.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** Workbooks write a character that XML forbids as _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
