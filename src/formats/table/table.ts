import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { counted } from '../../support/words.js';

export interface Cell {
  /** Trimmed, and empty for an empty cell. */
  text: string;
  /** The line of a text file, or the row of a sheet, from 1. */
  line: number;
  /** From 1. */
  column: number;
  /** Set where a workbook or JSON stores a number, whose point is then a decimal point. */
  stored?: true;
  /** Where line and column alone would not lead the user to the cell: in a sheet, or under this key of some JSON. */
  within?: 'sheet' | { place: string };
  /** For the empty part of a merged cell, the part that holds the text. */
  mergedWith?: Cell;
  /** For the heading of a row or column whose place sets it apart from the others, how it does. */
  apart?: 'is ruled off' | 'stands before the names';
}

export type Row = Cell[];

/** What every format comes to, so that one set of rules reads them all. */
export interface Table {
  /** The rows that hold something. Those of a text file may differ in length. */
  rows: Row[];
  /** Semicolons suggest a country in which 1.234 is over a thousand. */
  semicolons?: boolean;
  /** Whether the top row and the left column hold names, where the format itself tells. */
  names?: { top?: boolean; left?: boolean };
  /** Made for readers, in LaTeX or Markdown. */
  typeset?: boolean;
  /** A rule sets the first row apart. */
  ruledHeader?: boolean;
  /** It opens with the comment that `convert` writes above LaTeX. */
  ownComment?: boolean;
  /** Set for lists and objects, which have no titles and need no heading to be named. */
  nested?: 'lists' | 'keys';
  /** Keys of instance JSON that the format states outside the cells. */
  settings?: Record<string, string>;
  /** What the file calls the table: its caption, sheet or variable. */
  captions?: string[];
}

export function placeOf({ line, column, within }: Cell): string {
  if (typeof within === 'object') return within.place;
  return `line ${line}, column ${column}${within === 'sheet' ? ` (cell ${columnLetters(column)}${line})` : ''}`;
}

function columnLetters(column: number): string {
  return column === 0
    ? ''
    : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

export function fault(cell: Cell, cause: string): InputError {
  return new InputError(`${placeOf(cell)}: ${cause}`);
}

export function refuseManyCells(cells: number): void {
  if (cells > LIMITS.cells) throw new InputError(`the table goes past the limit of ${LIMITS.cells} cells`);
}

export const LEFT_OUT = 'these dots stand for values that were left out: write the table in full';

export function isEllipsis({ text }: Pick<Cell, 'text'>): boolean {
  return /^(\.{2,}|[…⋯⋮⋱])$/.test(text);
}

export function filled(row: readonly Cell[]): Row {
  return row.filter(({ text }) => text !== '');
}

/** The number of cells up to the last that holds something. */
export function extent(row: Row): number {
  return row.findLastIndex(({ text }) => text !== '') + 1;
}

/** Rows of one length, without the columns that are empty throughout. A ragged row is an error. */
export function rectangle(rows: Row[]): Row[] {
  if (
    rows.every((row) => row.length === rows[0].length) &&
    rows[0].every((_, index) => rows.some((row) => row[index].text !== ''))
  )
    return rows;
  const used = new Set<number>();
  for (const row of rows) for (const [index, { text }] of row.entries()) if (text !== '') used.add(index);
  const columns = [...used].sort((left, right) => left - right);
  const width = columns[columns.length - 1] + 1;
  const short = rows.find((row) => row.length < width);
  if (short) {
    const odd = short === rows[0] ? (rows.find((row) => extent(row) > short.length) ?? short) : short;
    throw new InputError(
      `line ${odd[0].line}: has ${counted(odd.length, 'cell')}, but line ${rows[0][0].line} has ${rows[0].length}`,
    );
  }
  return rows.map((row) => (row.length === columns.length ? row : columns.map((index) => row[index])));
}

export function transpose(rows: Row[]): Row[] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

export function columnOf(rows: Row[], index: number): Cell[] {
  return rows.map((row) => row[index]);
}

/** Whether the cells are whole numbers that go up in ones from 0 or 1. */
export function countsOff(cells: readonly Cell[]): boolean {
  const first = cells[0]?.text === '0' ? 0 : 1;
  return cells.length > 0 && cells.every(({ text }, index) => text === String(first + index));
}

/** The rows with each merged cell's text in all of its places. */
export function unmerged(rows: Row[]): Row[] {
  const spread = (cell: Cell): Cell => (cell.mergedWith ? { ...cell, text: cell.mergedWith.text } : cell);
  return rows.map((row) => (row.some(({ mergedWith }) => mergedWith) ? row.map(spread) : row));
}

/** Joins the parts of a table that was too wide for the page. Each part repeats the first column. */
export function sideBySide([first, ...others]: Row[][]): Row[] | undefined {
  const fits = (part: Row[]): boolean =>
    part.length === first.length && part.every((row, index) => row[0].text === first[index][0].text);
  if (!others.every(fits)) return undefined;
  return first.map((row, index) => [...row, ...others.flatMap((part) => part[index].slice(1))]);
}
