import { InputError } from '../../support/errors.js';
import { faultAt } from '../position.js';
import { hasNumberedNames, parseCsv } from '../table/csv.js';
import { keywordOf } from '../table/keywords.js';
import { isText } from '../table/numbers.js';
import { countsOff, type Row, sideBySide, type Table } from '../table/table.js';

/** Lines that R, MATLAB, Julia and pandas print around a table. */
const FRAME_LINES =
  /^[ \t]*(?:[-=]{2,}[-= \t]*|\[\d+ rows x \d+ columns\]|\d+×\d+ \S+.*:|Columns? \d+(?: (?:through|and) \d+)?:?|(?:>|>>>|julia>) [^,;\t\n]+|Out\[\d+\]:)[ \t]*$/gm;

/** Longer text was not typed or copied from a screen. */
const PASTED_LENGTH = 1_000_000;

/** Reads separated values, or a table as a program prints it at its prompt. */
export async function parsePrinted(source: string): Promise<Table> {
  // A web page lines columns up with no-break spaces. A single one may stand inside a number.
  const text = source
    .replace(/\r\n?/g, '\n')
    .replace(/^\xa0| \xa0[ \xa0]*|\xa0[ \xa0]+/gm, (gap) => ' '.repeat(gap.length));
  if (/^\s*<(!doctype|html|table|div|style)\b/i.test(text))
    throw new InputError('this is HTML. Copy the table from the page as a browser shows it, or save it as CSV');
  const scale = /^[ \t]*1(\.0+)?e[+-]\d+ \*[ \t]*$/m.exec(text);
  if (scale) throw faultAt(text, scale.index, 'MATLAB shows these values scaled and rounded. Print them with mat2str');
  if (/^\s*(>.*\s+)?# A tibble:/.test(text))
    throw new InputError('R prints a tibble rounded and cut short. Save it with write.csv');
  const variable = /^\s*(?:>>.*\s+)?(\w+) =[ \t]*$/m.exec(text.slice(0, 200));
  const bare = (variable?.index === 0 ? variable[0].replace(/.+/g, '') + text.slice(variable[0].length) : text)
    .replace(FRAME_LINES, '')
    // R's labels for a matrix without names.
    .replace(/^ +\[,\d+\].*/gm, (labels) => labels.replace(/\[,(\d+)\]/g, 'g$1'))
    .replace(/^ *\[(\d+),\](?= )/gm, 'a$1')
    // pandas ends the header so where more columns follow below.
    .replace(/ {2}\\$/gm, '');
  const labelled = labelledRows(bare);
  const tabbed = labelled ?? alignedColumns(bare);
  const table = await (tabbed ? parseCsv(tabbed, '\t') : parseCsv(bare));
  const starts = [...text.matchAll(/^[ \t]*Columns? \d+\b.*$/gm)].length;
  const rows = starts > 1 ? inColumnBlocks(table.rows, starts) : inRepeatedRows(table.rows);
  return {
    ...table,
    ...(labelled && { names: { left: true } }),
    rows: rows ?? table.rows,
    captions: variable?.index === 0 ? [variable[1]] : [],
  };
}

/** Lines such as `Ann: 3, 1, 4`, with tabs between the cells. */
function labelledRows(source: string): string | undefined {
  const row = /^ *([^\s:#][^:,;\t\n"]*): +([^\s,;:]+(?:(?:, +| +)[^\s,;:]+)+|[\d./-]+(?:,(?!0\d)[\d./-]+){2,}) *$/gm;
  if (!source.includes(': ') || source.length > PASTED_LENGTH) return undefined;
  const text = source.replace(/^([^#\n]*): +\[ *([^\]\n]*)\],? *$/gm, '$1: $2');
  // Only comments and titles may stand beside them.
  const others = text.replace(row, '');
  if (others === text || /^(?! *#).*[,;\t]|^(?! *#).*\d +[-\d]/m.test(others)) return undefined;
  return text.replace(row, (_, name: string, values: string) =>
    [/^[-\d.]/.test(values) ? name : asCorner(name), ...(/[>≻]/.test(values) ? [values] : values.split(/[, ]+/))].join(
      '\t',
    ),
  );
}

/** A label heads its line, whereas a table's corner heads its column. */
function asCorner(label: string): string {
  const keyword = keywordOf({ text: label });
  return keyword === 'item' ? `agent/${label}` : keyword === 'agent' ? `item/${label}` : label;
}

/** Columns that two spaces or more set apart, where names hold single ones, with tabs between the cells. */
function alignedColumns(text: string): string | undefined {
  if (text.length > PASTED_LENGTH || /[\t,;"]/.test(text)) return undefined;
  const lines = text.split('\n').map((line) => line.trim());
  const split = (gap: RegExp): string[][] => lines.filter((line) => /^[^#]/.test(line)).map((line) => line.split(gap));
  const isTable = ([header, ...body]: string[][]): boolean =>
    body.length > 0 &&
    [0, 1].includes(body[0].length - header.length) &&
    body.every((row) => row.length === body[0].length && row.slice(1).every((cell) => /^[-+.$£€\d]\S*$/.test(cell)));
  const aligned = split(/ {2,}/);
  if (!isTable(aligned) || aligned[1].length < 2 || !aligned.slice(1).every(([name]) => /^[^-+.$£€\d]/.test(name)))
    return undefined;
  if (isTable(split(/ +/)) && !hasNumberedNames(text)) return undefined;
  return lines.map((line) => (line.startsWith('#') ? line : line.replace(/ {2,}/g, '\t'))).join('\n');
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
