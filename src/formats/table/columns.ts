import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, headsFormRecord, headsText } from './heading-words.js';
import { keywordOf } from './keywords.js';
import { isName, isText } from './numbers.js';
import { isDate } from './rounds.js';
import { type Cell, columnOf, fault, filled, type Row } from './table.js';

// Finds the column of names among those that a program or a form puts beside it.

const isWhole = ({ text }: Cell): boolean => /^\d+$/.test(text);
const areDistinct = (cells: Cell[]): boolean => new Set(cells.map(({ text }) => text)).size === cells.length;
const headsRounds = (cell: Cell): boolean => keywordOf(cell) === 'round' || keywordOf(cell) === 'time';
const headsTimestamp = ({ text }: Cell): boolean => attributeOf(text) === 'timestamp';
const headsNames = (cell: Cell): boolean => keywordOf(cell) === 'agent' || keywordOf(cell) === 'item';

function withoutColumns(rows: Row[], dropped: readonly number[]): Row[] {
  return dropped.length === 0 ? rows : rows.map((row) => row.filter((_, column) => !dropped.includes(column)));
}

/** Drops the unnamed row numbers that pandas and R write before the names. */
export function withoutIndex(rows: Row[]): Row[] {
  const [header, ...body] = rows;
  if (header[0].text !== '' || header.length < 3 || body.length === 0) return rows;
  const numbers = columnOf(body, 0);
  const namesFollow =
    header.some(headsNames) || (header[1].text !== '' && areDistinct(numbers) && columnOf(body, 1).every(isName));
  return namesFollow && numbers.every(isWhole) ? withoutColumns(rows, [0]) : rows;
}

/** The rows with their names first, and without the columns that hold remarks, times of entry or row numbers. */
export function namesFirst(given: Row[], options: ReadOptions): Row[] {
  const rows = withoutDescriptions(timestampAsRound(given, options), options);
  const names = namesColumn(rows);
  if (names < 0) return rows;
  if (names === 0) return withoutSerials(rows, options);
  const isValues = (cell: Cell): boolean => cell.text !== '' && !keywordOf(cell) && !attributeOf(cell.text);
  if (rows[0].slice(names + 1).some(isValues)) {
    for (const { text } of rows[0].slice(0, names).filter(isValues)) {
      options.onWarning?.(`the column ${quoted(text)} stands before the names, but was read as values`);
    }
  }
  return withoutSerials(
    rows.map((row) => [row[names], ...row.toSpliced(names, 1)]),
    options,
  );
}

/** The column that is headed "agent" or "item", or else the only one with names, or −1 for the first or none. */
function namesColumn([header, ...body]: Row[]): number {
  const headed = header.findIndex(headsNames);
  if (headed >= 0 || body.length === 0 || headsRounds(header[0]) || !isText(header[0])) return headed;
  if (columnOf(body, 0).some(isText)) return -1;
  const numbered = keywordOf(header[0]) === 'serial' || keywordOf(header[0]) === 'label';
  const isHeading = (cell: Cell, column: number): boolean =>
    (numbered && column === 1) || /name|^_row$/i.test(cell.text);
  return header.findIndex(
    (cell, column) => isHeading(cell, column) && !headsRounds(cell) && columnOf(body, column).every(isName),
  );
}

/** An item's timestamp is its arrival. */
function timestampAsRound(rows: Row[], options: ReadOptions): Row[] {
  const [header] = rows;
  const column = header.findIndex(headsTimestamp);
  if (column < 0 || header.some(headsRounds) || !header.some((cell) => keywordOf(cell) === 'item')) return rows;
  options.onWarning?.(`${quoted(header[column].text)} was read as the round`);
  return rows.with(0, header.with(column, { ...header[column], text: 'round' }));
}

function withoutDescriptions(rows: Row[], options: ReadOptions): Row[] {
  const [header, ...body] = rows;
  const entries = (column: number): Cell[] => filled(columnOf(body, column));
  const all = (column: number, holds: (cell: Cell) => boolean): boolean =>
    body.every((row) => row[column].text === '' || holds(row[column])) && entries(column).length > 0;
  const isMoment = (cell: Cell): boolean =>
    /\d:\d\d/.test(cell.text) && (isDate(cell) || /^\d+[-/.]\d+[-/.]\d+\b/.test(cell.text));
  const isAddress = ({ text }: Cell): boolean => /^[^\s@]+@[^\s@]+$/.test(text);
  const hasRounds = columnOf(body, 0).some(headsRounds);
  const isForm = !hasRounds && !header.some((cell) => keywordOf(cell) === 'item') && header.some(headsTimestamp);
  const describes = (cell: Cell, column: number): boolean => {
    if (headsRounds(cell) || headsNames(cell) || !isText(cell) || cell.text.startsWith("'")) return false;
    if (headsTimestamp(cell)) return !hasRounds;
    if (isForm && headsFormRecord(cell.text)) return true;
    // An anonymous form leaves its column of names empty.
    if (keywordOf(cell) === 'label') return column > 0 && entries(column).length === 0;
    if (headsText(cell.text))
      return all(column, isText) || (!hasRounds && /comment|feedback/i.test(cell.text) && entries(column).length === 0);
    return all(column, isMoment) || all(column, isAddress);
  };
  const found = header.flatMap((cell, column) => (describes(cell, column) ? [column] : []));
  if (found.length === 0 || body.length === 0) return rows;
  const namesRemain = header.some(
    (cell, column) => !found.includes(column) && (headsNames(cell) || (!headsRounds(cell) && all(column, isText))),
  );
  // For want of other names, addresses serve, and so does the first column unless it only says when a form was sent.
  const servesAsNames = (column: number): boolean => {
    if (headsTimestamp(header[column])) return column === 0 && options.layout === 'item-rows';
    return column === 0 || (all(column, isAddress) && areDistinct(columnOf(body, column)) && found.includes(0));
  };
  const spared = namesRemain ? undefined : found.find(servesAsNames);
  const dropped = found.filter((column) => column !== spared);
  const headings = dropped.map((column) => quoted(header[column].text)).join(', ');
  if (dropped.length > 0)
    options.onWarning?.(
      dropped.length > 1 ? `the columns ${headings} were ignored` : `the column ${headings} was ignored`,
    );
  return withoutColumns(isForm ? rows.with(0, withoutQuestion(header)) : rows, dropped);
}

/** A form heads the columns of a grid "Question [rice]", "Question [oil]". */
function withoutQuestion(header: Row): Row {
  const parts = header.map(({ text }) => /^(.*) \[(.+)\]$/s.exec(text));
  if (new Set(parts.flatMap((found) => found?.[1] ?? [])).size !== 1) return header;
  return header.map((cell, column) => ({ ...cell, text: parts[column]?.[2] ?? cell.text }));
}

/** Drops the columns that number the rows, once the names are first. */
function withoutSerials(rows: Row[], options: ReadOptions): Row[] {
  const [header, ...body] = rows;
  const serials = header.flatMap((cell, column) => {
    if (column === 0 || !['serial', 'label'].includes(keywordOf(cell) ?? '')) return [];
    if (!areDistinct(filled(columnOf(body, column)))) {
      throw fault(
        cell,
        `${quoted(cell.text)} looks like row numbers. Delete it, or write '${cell.text} if it is a name`,
      );
    }
    options.onWarning?.(`the column ${quoted(cell.text)} was ignored; write '${cell.text} if it holds values`);
    return [column];
  });
  return withoutColumns(rows, serials);
}
