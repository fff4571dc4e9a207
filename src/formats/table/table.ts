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
  /** Set where a workbook stores a number, whose point is then a decimal point. */
  stored?: true;
}

export type Row = Cell[];

/** The rows that hold something. Those of a text file may differ in length. */
export interface Table {
  rows: Row[];
  /** Semicolons suggest a country in which 1.234 is over a thousand. */
  semicolons?: boolean;
}

export function placeOf({ line, column }: Cell): string {
  return `line ${line}, column ${column}`;
}

export function fault(cell: Cell, cause: string): InputError {
  return new InputError(`${placeOf(cell)}: ${cause}`);
}

export function refuseManyCells(cells: number): void {
  if (cells > LIMITS.cells) throw new InputError(`the table goes past the limit of ${LIMITS.cells} cells`);
}

export function filled(row: Row): Row {
  return row.filter(({ text }) => text !== '');
}

/** The number of cells up to the last that holds something. */
export function extent(row: Row): number {
  return row.findLastIndex(({ text }) => text !== '') + 1;
}

/** Rows of one length, without the columns that are empty throughout. A ragged row is an error. */
export function rectangle(rows: Row[]): Row[] {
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
