import { quoted } from '../../support/words.js';
import { recoveredFloat } from '../floats.js';
import type { ReadOptions } from '../options.js';
import { type Cell, fault, isEllipsis, LEFT_OUT } from './table.js';

type Mark = '.' | ',';
type Cells = readonly (readonly (Cell | undefined)[])[];

const MISSING = /^(|n\/?a|#n\/a|null|none)$/i;
/** Could be a number with three decimals, or one with a thousands separator. */
const TWO_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const DECIMAL = /^[+-]?\d*([.,])\d+(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

// Currency signs are listed, since each Unicode property in a pattern slows the start of every command.
const CURRENCY = String.raw`(?:[A-Z]{1,2})?[$¢-¥฿₠-₿]|(?:USD|EUR|GBP|CHF|JPY|CNY|INR|ILS|NIS|CAD|AUD|SEK|NOK|DKK|PLN|kr\.?|zł|Kč|Rs\.?)`;
const UNIT_BEFORE = new RegExp(String.raw`^([+-]?)(${CURRENCY})(?:\s+|(?<=[$¢-¥฿₠-₿]))(?=[+-]?[.,]?\d)`, 'u');
const UNIT_AFTER = new RegExp(String.raw`(?<=\d)\s?(%|${CURRENCY})$`, 'u');
const EPSILON = /[εϵɛ𝜀𝜖]|\\?(?<![a-z])(?:var)?eps(?:ilon)?(?![a-z])/giu;
const MIXED = /^([+-]?)(\d{1,15})\s+(\d{1,15})\/(\d{1,15})$/;
const POWER = /^([+-]?)(?:(\d+(?:\.\d+)?)\s*[×·*]\s*)?([1-9]\d{0,2})(?:\^|\*\*)(-?\d{1,3})$/;

/** The number apart from its percent sign or currency, with a plain minus and ½ as 1/2. */
function withoutUnit(written: string): { text: string; unit?: string } {
  if (/^[\d.]*$/.test(written)) return { text: written };
  const text = written
    .replace(/[−–]\s?(?=[\d.,$¢-¥฿₠-₿])/gu, '-')
    .replace(/[¼-¾⅐-⅞]/, (fraction) => ` ${fraction.normalize('NFKD')}`)
    .replace(/⁄|(?<=\d)\/\/(?=\d)/, '/')
    // Accountants write $- for nothing, and ($5) for a debt.
    .replace(/^([$¢-¥฿₠-₿])\s*-$|^-\s*([$¢-¥฿₠-₿])$/u, (_, before, after) => `${before ?? after}0`)
    .replace(/^([$¢-¥฿₠-₿])\s*\(([\d.,]+)\)$|^\(([$¢-¥฿₠-₿])([\d.,]+)\)$/u, '-$1$2$3$4')
    .trim();
  const before = UNIT_BEFORE.exec(text);
  if (before) return { text: before[1] + text.slice(before[0].length), unit: before[2] };
  const after = UNIT_AFTER.exec(text);
  return after ? { text: text.slice(0, after.index), unit: after[1] } : { text };
}

/** Whether the cell is neither empty nor, in some country's spelling, a number. */
export function isText(cell: Cell): boolean {
  if (/^[a-z]{4}|^[a-z]\d+$/i.test(cell.text)) return true;
  const { text } = withoutUnit(cell.text);
  return text !== '' && !/^[+-]?[.,]?\d[\d.,'’\s]*(e[+-]?\d+)?(\/\s*\d+)?$/i.test(text) && !POWER.test(text);
}

/** Whether the cell is text that does not stand in for a value. */
export function isName(cell: Cell): boolean {
  return isText(cell) && !/^(nan|n\/?a|null|-?inf(inity)?|#.*[!?])$/i.test(cell.text) && !isSymbolic(cell);
}

/** Whether the cell is a formula in some unknown, such as ε, 1-x or 1/n, which no name resembles. */
export function isSymbolic({ text }: Cell): boolean {
  if (text.length > 60 || /^[-+]?[\d.]+e[-+]?\d+$/i.test(text)) return false;
  const formula = text.replace(EPSILON, 'ε').replace(/\s/g, '').replaceAll('−', '-');
  if (!/^[\d.+\-*/^()·×_'{}$a-zα-ω]+$/i.test(formula) || /[a-zα-ω]{2}/i.test(formula.replaceAll('ε', ''))) return false;
  if (formula.includes('ε')) return !/[α-ω]{2}/.test(formula);
  // In a name such as g1+g2 or a^1, a number follows its letter, and h(×3) is a number of copies.
  if (/[a-z][_^]?\d|[a-z]\(?×|×[a-z]/i.test(formula)) return false;
  return (
    /^[\d.]+(-[a-zα-ω]|[α-ω])$|^\([a-z]\)$/i.test(formula) ||
    (/\d/.test(formula) && /[a-zα-ω]/i.test(formula) && /[+*/^]/.test(formula))
  );
}

/** Refuses by name what stands in a paper's table in place of numbers. */
export function refuseNonValue(cell: Cell): void {
  if (isEllipsis(cell)) throw fault(cell, LEFT_OUT);
  if (/^[>≻]$|^[^\s>]+(\s*[>≻]\s*[^\s>\d][^\s>]*)+$/.test(cell.text))
    throw fault(cell, `${quoted(cell.text)} is part of a ranking, but a value is needed for each item`);
}

/** A cell's number as instance JSON would spell it, or null if it is missing. Other text comes back as it is. */
export type NumberReader = (cell: Cell | undefined) => string | null;

export function numberReader(cells: Cells, semicolons: boolean | undefined, options: ReadOptions): NumberReader {
  const mark = options.decimal ? ({ point: '.', comma: ',' } as const)[options.decimal] : undefined;
  const isDecimal = mark ? (found: Mark): boolean => found === mark : judgeMarks(cells, semicolons);
  const withPoint = (text: string, cell: Cell): string => {
    const doubtful = TWO_WAY.exec(text)?.[1] as Mark | undefined;
    if (doubtful) {
      const decimal = isDecimal(doubtful);
      if (decimal !== undefined) return text.replace(doubtful, decimal ? '.' : '');
      throw fault(
        cell,
        `${quoted(cell.text)} could mean ${text.replace(doubtful, '.')} or ${text.replace(doubtful, '')}. ` +
          'Name the decimal mark with --decimal point or --decimal comma',
      );
    }
    if (DECIMAL.test(text)) return text.replace(',', '.');
    const grouped = GROUPED.exec(text);
    return grouped ? grouped[1].replaceAll(grouped[2], '') + (grouped[4] ? `.${grouped[4]}` : '') : asFraction(text);
  };
  return (cell) => {
    if (!cell || MISSING.test(cell.text)) return null;
    if (cell.mergedWith) throw fault(cell, 'this value is merged with its neighbour: give each cell its own');
    if (/^\d+$/.test(cell.text)) return cell.text;
    if (cell.stored) return recoveredFloat(cell.text) ?? cell.text;
    const { text, unit } = withoutUnit(cell.text);
    const number = withPoint(text, cell);
    if (unit !== '%') return recoveredFloat(number) ?? number;
    return /^[+-]?[\d.]+$/.test(number) ? `${number}e-2` : /^[+-]?\d+\/\d+$/.test(number) ? `${number}00` : cell.text;
  };
}

/** Multiplies out `1 1/2` and `3×10^4`. */
function asFraction(text: string): string {
  const mixed = MIXED.exec(text);
  if (mixed) {
    const [whole, above, below] = mixed.slice(2).map(BigInt);
    return above < below ? `${mixed[1]}${whole * below + above}/${below}` : text;
  }
  const power = POWER.exec(text);
  if (!power) return text;
  const [, sign, factor = '1', base, exponent] = power;
  const size = BigInt(base) ** BigInt(exponent.replace('-', ''));
  if (exponent.startsWith('-')) return `${sign}${factor}/${size}`;
  const [units, decimals = ''] = factor.split('.');
  return `${sign}${BigInt(units + decimals) * size}e-${decimals.length}`;
}

/** Amounts in two currencies cannot be added, and 25 beside 75% may have lost its sign. */
export function checkUnits(row: readonly (Cell | undefined)[], options: ReadOptions): void {
  if (row.every((cell) => !cell || cell.stored || /^[\d.]*$/.test(cell.text))) return;
  const byUnit = new Map<string | undefined, Cell>();
  for (const cell of row) {
    if (cell && /[1-9]/.test(cell.text)) byUnit.set(cell.stored ? undefined : withoutUnit(cell.text).unit, cell);
  }
  const [first, second] = [...byUnit].filter(([unit]) => unit !== undefined).map(([, cell]) => cell);
  if (second) throw fault(second, `${quoted(second.text)} and ${quoted(first.text)} are in different units`);
  const plain = byUnit.get(undefined);
  if (plain && byUnit.has('%')) {
    options.onWarning?.(`${quoted(plain.text)} stands beside ${quoted(first.text)}, but was not read as a percentage`);
  }
}

/** What the numbers that have one reading say about a mark: decimal, not decimal, or undefined if that is open. */
function judgeMarks(cells: Cells, semicolons: boolean | undefined): (mark: Mark) => boolean | undefined {
  const [decimal, grouping] = [new Set<string | undefined>(), new Set<string>()];
  let pointMayGroup = semicolons;
  for (const cell of cells.flatMap((row) => row.filter((cell) => cell && /\D/.test(cell.text)))) {
    if (!cell || cell.stored) continue;
    const { text, unit } = withoutUnit(cell.text);
    if (TWO_WAY.test(text)) {
      // Where these signs come first, a comma marks the thousands. With other money, a point may.
      if (!semicolons && /^[$£¥₹₪][^.]*$/.test(cell.text)) grouping.add(',');
      else if (unit !== undefined && !/^[%$£]$/.test(unit)) pointMayGroup = true;
      continue;
    }
    const grouped = GROUPED.exec(text);
    if (grouped) grouping.add(grouped[2]);
    decimal.add(grouped ? grouped[3] : DECIMAL.exec(text)?.[1]);
  }
  return (mark) => {
    if (grouping.has(mark)) return decimal.has(mark) ? undefined : false;
    if (mark === ',' && decimal.has('.') && !decimal.has(',') && !semicolons) return false;
    if (decimal.has(mark === '.' ? ',' : '.')) return undefined;
    return decimal.has(mark) || (mark === '.' && !pointMayGroup) ? true : undefined;
  };
}
