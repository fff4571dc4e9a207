import { faultAt } from '../position.js';
import { parseCsv } from '../table/csv.js';
import { isText } from '../table/numbers.js';
import { countsOff, type Row, sideBySide, type Table } from '../table/table.js';

/** Lines that R, MATLAB, Julia and pandas print around a table. */
const FRAME_LINES =
  /^[ \t]*(?:[-=]{2,}[-= \t]*|\[\d+ rows x \d+ columns\]|\d+×\d+ \S+.*:|Columns? \d+(?: (?:through|and) \d+)?:?)[ \t]*$/gm;

/** Reads separated values, or a table as a program prints it at its prompt. */
export function parsePrinted(source: string): Table {
  const text = source.replace(/\r\n?/g, '\n');
  const scale = /^[ \t]*1(\.0+)?e[+-]\d+ \*[ \t]*$/m.exec(text);
  if (scale) throw faultAt(text, scale.index, 'MATLAB shows these values scaled and rounded. Print them with mat2str');
  const variable = /^\s*(?:>>.*\s+)?(\w+) =[ \t]*$/m.exec(text.slice(0, 200));
  const bare = (variable?.index === 0 ? variable[0].replace(/.+/g, '') + text.slice(variable[0].length) : text)
    .replace(FRAME_LINES, '')
    // R's labels for a matrix without names.
    .replace(/^ +\[,\d+\].*/gm, (labels) => labels.replace(/\[,(\d+)\]/g, 'g$1'))
    .replace(/^ *\[(\d+),\](?= )/gm, 'a$1')
    // pandas ends the header so where more columns follow below.
    .replace(/ {2}\\$/gm, '');
  const table = parseCsv(bare);
  const starts = [...text.matchAll(/^[ \t]*Columns? \d+\b.*$/gm)].length;
  const rows = starts > 1 ? inColumnBlocks(table.rows, starts) : inRepeatedRows(table.rows);
  return { ...table, rows: rows ?? table.rows, captions: variable?.index === 0 ? [variable[1]] : [] };
}

/** MATLAB prints a wide matrix in blocks of columns. */
function inColumnBlocks(rows: Row[], blocks: number): Row[] | undefined {
  const height = rows.length / blocks;
  if (!Number.isInteger(height)) return undefined;
  return rows.slice(0, height).map((_, agent) => rows.filter((_, index) => index % height === agent).flat());
}

/** R and pandas do so too, and give each block a header without a corner, and the rows' names again. */
function inRepeatedRows(rows: Row[]): Row[] | undefined {
  const isHeader = (index: number): boolean =>
    rows[index].length + 1 === rows[index + 1]?.length &&
    (rows[index].every(isText) || index > 0 || countsOff(rows[index]));
  if (rows.length < 4 || !isHeader(0)) return undefined;
  const height =
    rows.findIndex((row, index) => index > 1 && row[0].text === rows[1][0].text && isHeader(index - 1)) - 1;
  if (height < 2 || rows.length % height !== 0) return undefined;
  const blocks = Array.from({ length: rows.length / height }, (_, block) => {
    const [header, ...body] = rows.slice(block * height, (block + 1) * height);
    return [[{ ...header[0], text: '' }, ...header], ...body];
  });
  return blocks.every((block) => block.every((row) => row.length === block[0].length)) ? sideBySide(blocks) : undefined;
}
