import { quoted } from '../../support/words.js';
import { type Cell, fault, filled, type Row, refuseManyCells } from '../table/table.js';
import { cellValue, type Shared, type StoredCell } from './cell-values.js';
import { isOn, type Workbook } from './parts.js';
import { damaged } from './zip.js';

/** Lines and columns count from 1, and both ends belong to the range. */
interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface SheetContent {
  /** With a cell in every column that is in use. */
  rows: Row[];
  warnings: Set<string>;
  /** Why the sheet cannot be used, should it be the one to read. */
  refusal?: Error;
}

export function readSheet(workbook: Workbook, part: string, shared: Shared): SheetContent {
  const warnings = new Set<string>();
  const cells: Cell[] = [];
  const formulas: { cell: Cell; formula: string; hasResult: boolean }[] = [];
  const merged: Range[] = [];
  const arrays: { range: Range; formula: string }[] = [];
  let { stale } = shared;
  let stored: StoredCell = { attributes: {} };
  let [line, column] = [0, 0];
  let arrayRange: Range | undefined;
  const found = workbook.visit(part, {
    open(tag, attributes) {
      if ((tag === 'row' || tag === 'col') && isOn(attributes.hidden))
        warnings.add('hidden rows and columns were read too');
      if (tag === 'row') [line, column] = [Number(attributes.r) || line + 1, 0];
      if (tag === 'c') [stored, column] = [{ attributes }, columnIn(attributes.r) || column + 1];
      if (tag === 'f') arrayRange = attributes.t === 'array' ? rangeOf(attributes.ref) : undefined;
      if (tag === 'mergeCell') merged.push(rangeOf(attributes.ref));
      if (tag === 'sheetCalcPr' && isOn(attributes.fullCalcOnLoad)) stale = true;
    },
    close(tag, text, parent) {
      if (tag === 'v' && parent === 'c') stored.value = text;
      if (tag === 't' && parent !== 'rPh') stored.inline = (stored.inline ?? '') + text;
      if (tag === 'f') stored.formula = text;
      if (tag === 'f' && arrayRange) arrays.push({ range: arrayRange, formula: text });
      if (tag !== 'c') return;
      const cell: Cell = { ...cellValue(stored, shared, warnings), line, column, within: 'sheet' };
      // An array formula stands only in the first of its cells.
      const formula = stored.formula ?? arrays.find(({ range }) => holds(range, cell))?.formula;
      const hasResult = cell.text !== '' || (stored.attributes.t === 'str' && stored.value !== undefined);
      if (formula !== undefined) formulas.push({ cell, formula, hasResult });
      if (!hasResult && formula !== undefined) cell.text = '=';
      if (cell.text !== '') cells.push(cell);
    },
  });
  if (!found) throw damaged(`${part} is missing`);

  const totals = declaredTotals(workbook, part);
  const isKept = (cell: Cell): boolean => !totals.some((range) => holds(range, cell));
  for (const range of totals) {
    const label = cells.find((cell) => holds(range, cell) && !cell.stored)?.text;
    warnings.add(`line ${range.top}${label ? `, ${quoted(label)},` : ''} is the table's totals row, and was left out`);
  }
  const used = formulas.filter(({ cell }) => isKept(cell));
  // Libraries that cannot calculate store nothing or 0, and ask the spreadsheet to calculate on opening.
  const uncalculated = used.find(
    ({ cell, hasResult }) => !hasResult || (stale && (cell.text === '' || Number(cell.text) === 0)),
  );
  const refusal =
    uncalculated &&
    fault(
      uncalculated.cell,
      `the formula ${uncalculated.formula && `${quoted(`=${uncalculated.formula}`)} `}is not a number yet: it was never calculated, and has ` +
        `${uncalculated.hasResult ? 'only a placeholder' : 'no saved result'}. ${RECALCULATE}`,
    );
  if (used.length > 0 && (stale || used.every(({ cell }) => cell.text === '0'))) {
    warnings.add(`formulas were read by their saved results, which may never have been calculated. ${RECALCULATE}`);
  }
  return { rows: inRows(cells.filter(isKept), merged), warnings, refusal };
}

const RECALCULATE =
  'Open the workbook in a spreadsheet, recalculate it (in LibreOffice with Ctrl+Shift+F9) and save it';

/** The last rows of the ranges that were formatted as a table with totals. */
function declaredTotals(workbook: Workbook, part: string): Range[] {
  const ranges: Range[] = [];
  for (const table of workbook.relationships(part).filter(({ type }) => type === 'table')) {
    workbook.visit(table.part, {
      open(tag, { ref, totalsRowCount }) {
        if (tag !== 'table' || !(Number(totalsRowCount) > 0)) return;
        const range = rangeOf(ref);
        ranges.push({ ...range, top: range.bottom + 1 - Number(totalsRowCount) });
      },
    });
  }
  return ranges;
}

/** 28 for "AB7". */
function columnIn(reference = ''): number {
  const letters = /^[A-Z]{1,3}/.exec(reference.toUpperCase())?.[0] ?? '';
  return [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);
}

function rangeOf(reference = ''): Range {
  const [first, last = first] = reference.replaceAll('$', '').split(':');
  const [top, bottom] = [first, last].map((corner) => Number(corner.replace(/\D/g, '')));
  return { top, bottom, left: columnIn(first), right: columnIn(last) };
}

function holds({ top, left, bottom, right }: Range, { line, column }: Cell): boolean {
  return line >= top && line <= bottom && column >= left && column <= right;
}

function inRows(cells: Cell[], merged: Range[]): Row[] {
  const inOrder = (numbers: number[]): number[] => [...new Set(numbers)].sort((left, right) => left - right);
  const [lines, columns] = [inOrder(cells.map(({ line }) => line)), inOrder(cells.map(({ column }) => column))];
  refuseManyCells(lines.length * columns.length);
  const [rowAt, columnAt] = [lines, columns].map((numbers) => new Map(numbers.map((number, index) => [number, index])));
  const rows = lines.map((line) => columns.map((column): Cell => ({ text: '', line, column, within: 'sheet' })));
  for (const cell of cells) {
    const [row, at] = [rows[rowAt.get(cell.line) ?? 0], columnAt.get(cell.column) ?? 0];
    if (row[at].text !== '') throw fault(cell, 'the workbook is damaged: it holds this cell twice');
    row[at] = cell;
  }
  for (const range of merged) {
    const [top, left] = [rowAt.get(range.top), columnAt.get(range.left)];
    if (top === undefined || left === undefined) continue;
    const first = rows[top][left];
    for (let row = top; lines[row] <= range.bottom; row++) {
      // What a merged cell covers is not shown, whatever is still stored there.
      for (let at = left; columns[at] <= range.right; at++) {
        if (rows[row][at] !== first)
          rows[row][at] = { text: '', line: lines[row], column: columns[at], within: 'sheet', mergedWith: first };
      }
    }
  }
  return rows.filter((row) => filled(row).length > 0);
}
