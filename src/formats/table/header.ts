import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { isDayOrMonth } from './dates.js';
import { attributeOf, isKeyword, keywordOf } from './keywords.js';
import { isName, isText } from './numbers.js';
import { isRound, namesRound } from './rounds.js';
import { type Cell, columnOf, countsOff, extent, filled, type Row, transpose } from './table.js';

// Programs and papers spread a header in several ways. These bring it to one row of names, below any row of rounds.

/** R and pandas print no cell above the names of the rows, which leaves the header one short. */
export function withCorner(rows: Row[], options: ReadOptions): Row[] {
  const [header, ...body] = rows;
  if (body.length === 0 || !body.every((row) => row.length === header.length + 1 && extent(row) > 0)) return rows;
  if (body.every((row) => row[header.length].text === '')) return rows;
  const labels = columnOf(body, 0);
  const numbered = labels.every(({ text }) => /^\d+$/.test(text));
  const headsNames = isKeyword(header[0], 'agent', 'item', 'label');
  // Otherwise the header is whole, and the rows were split at a decimal comma.
  const shifted = headsNames
    ? (body.every((row) => isText(row[1])) &&
        (numbered || new Set(columnOf(body, 1).map(({ text }) => text)).size === body.length) &&
        new Set(labels.map(({ text }) => text)).size === body.length) ||
      (numbered && countsOff(labels))
    : labels.every(isName) || countsOff(labels) || (numbered && body.every((row) => isText(row[1])));
  if (!shifted || !(header.every(isText) || (countsOff(header) && (body.length > 1 || !numbered)))) return rows;
  if (!headsNames) {
    options.onWarning?.(
      `the header is one cell short, so ${quoted(header[0].text)} was read as heading the second column`,
    );
  }
  return [[{ ...header[0], text: '' }, ...header], ...body];
}

/** Qualtrics adds two rows below the header. Other forms head their columns "Question [rice]", "Question [oil]". */
export function withoutQuestions(rows: Row[]): Row[] {
  if (rows[2]?.[0].text.startsWith('{"ImportId"')) return rows.toSpliced(1, 2);
  if (attributeOf(rows[0][0].text) !== 'timestamp') return rows;
  const parts = rows[0].map(({ text }) => /^(.*) \[(.+)\]$/s.exec(text));
  if (new Set(parts.flatMap((found) => found?.[1] ?? [])).size !== 1) return rows;
  return rows.with(
    0,
    rows[0].map((cell, column) => ({ ...cell, text: parts[column]?.[2] ?? cell.text })),
  );
}

/** pandas puts the names of the index in a row of their own, below the header. */
export function withoutIndexRow(rows: Row[]): { rows: Row[]; headings: string[] } {
  const isIndexName = (cell: Cell): boolean => isKeyword(cell, 'agent', 'item', 'label', 'round', 'time');
  const at = rows.slice(0, 3).findIndex((row, index) => {
    const names = row.slice(0, extent(row));
    const headsRows = names.length > 1 || !isKeyword(names[0], 'round', 'time');
    return (
      index > 0 &&
      index < rows.length - 1 &&
      names.length < extent(rows[index - 1]) &&
      headsRows &&
      names.every(isIndexName)
    );
  });
  if (at < 0) return { rows, headings: [] };
  const names = filled(rows[at]);
  // Printed with spaces, the header has no cells above them.
  const isShort = rows[at - 1].length + names.length === rows[at + 1].length;
  const header = [...names, ...rows[at - 1].slice(isShort ? 0 : names.length)];
  return { rows: rows.toSpliced(at - 1, 2, header), headings: isShort ? [] : [rows[at - 1][0].text] };
}

/** Resolves a heading that spans the names: rounds become a row headed "round", and a word such as "Goods" goes. */
export function withoutSpanningHeadings(given: Row[], options: ReadOptions): { rows: Row[]; headings: string[] } {
  const down = given[0].length > 2 ? unstacked(columnOf(given, 0), columnOf(given, 1), 'left', options) : undefined;
  const left = down && transpose(down.lines);
  const rows = left ? given.map((row, index) => [...left[index], ...row.slice(2)]) : given;
  const across = rows.length > 2 ? unstacked(rows[0], rows[1], 'top', options) : undefined;
  return {
    rows: across ? [...across.lines, ...rows.slice(2)] : rows,
    headings: [...(down?.headings ?? []), ...(across?.headings ?? [])],
  };
}

function unstacked(
  [outerCorner, ...outer]: Cell[],
  [innerCorner, ...inner]: Cell[],
  side: 'top' | 'left',
  options: ReadOptions,
): { lines: Cell[][]; headings: string[] } | undefined {
  if (outerCorner.text !== '' && innerCorner.text !== '' && innerCorner.mergedWith !== outerCorner) return undefined;
  // A heading such as "Total" stands in one line or the other, or is merged over both.
  const alone = (index: number): boolean => inner[index].text === '' || inner[index].mergedWith === outer[index];
  const spans = filled(outer.filter((_, index) => !alone(index)));
  if (spans.length === 0 || filled(inner).length === 0) return undefined;
  const statesRounds = isKeyword(outerCorner, 'round', 'time');
  // Below a heading, 1, 2, 3 are the values of an agent, unless the row has no agent.
  const numbersBelow =
    side === 'top' && countsOff(inner) && (innerCorner.text === '' || keywordOf(innerCorner) === 'agent');
  const namesBelow =
    filled(inner).every(isName) || numbersBelow || (innerCorner.text === '' && outerCorner.text === '');
  if (!(statesRounds ? innerCorner.text === '' || innerCorner.mergedWith === outerCorner : namesBelow))
    return undefined;
  // Otherwise an agent whose values are all faulty would pass for the line of names.
  const spansSeveral = outer.some(
    (cell, index) => !alone(index) && (cell.text === '' || cell.text === outer[index - 1]?.text),
  );
  const isHeading = (cell: Cell): boolean => !!keywordOf(cell) || isRound(cell) || isDayOrMonth(cell);
  if (!spansSeveral && innerCorner.text !== '' && !keywordOf(innerCorner) && !spans.every(isHeading)) return undefined;
  // Programs number the rows, each with its own number.
  if (side === 'left' && !spansSeveral && !statesRounds && !spans.some(isText)) return undefined;
  const names = inner.map((cell, index) => (alone(index) ? outer[index] : cell));
  const corner = statesRounds ? { ...innerCorner, text: '' } : innerCorner.text === '' ? outerCorner : innerCorner;
  const isOneWord = spans.every(({ text }) => text === spans[0].text) && isText(spans[0]) && !namesRound(spans[0]);
  if (isOneWord) {
    // "Agents" along one side says that the other holds the items.
    const rowsAreAgents = isKeyword(spans[0], 'agent') === (side === 'left');
    const says = isKeyword(spans[0], 'agent', 'item');
    const heading = says ? { ...corner, text: rowsAreAgents ? 'agent/item' : 'item/agent' } : corner;
    return { lines: [[heading, ...names]], headings: [spans[0].text, corner.text] };
  }
  const byCalendar = spans.every(isDayOrMonth);
  if (!byCalendar && !spans.every(isRound)) {
    if (side === 'left' || outerCorner.text !== '' || !spans.every(isName) || !filled(inner).every(isName))
      return undefined;
    options.onWarning?.(`headings such as ${quoted(spans[0].text)} were not read as rounds (see --batches)`);
    return { lines: [[corner, ...names]], headings: [] };
  }
  const labels = outer.map((cell, index) => (alone(index) && !isRound(cell) ? { ...cell, text: '' } : cell));
  const rounds = byCalendar ? numberedInOrder(labels) : labels;
  return {
    lines: [
      [{ ...outerCorner, text: 'round' }, ...rounds],
      [keywordOf(corner) ? corner : { ...corner, text: '' }, ...names],
    ],
    headings: [corner.text],
  };
}

/** Weeks and years start again, so only their place puts the names of days and months in order. */
function numberedInOrder(labels: Cell[]): Cell[] {
  let [round, last] = [0, ''];
  return labels.map((cell) => {
    if (cell.text === '') return cell;
    if (cell.text !== last) [round, last] = [round + 1, cell.text];
    return { ...cell, text: String(round) };
  });
}
