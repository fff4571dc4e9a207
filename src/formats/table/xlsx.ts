import { posix } from 'node:path';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { tidy } from '../allocation-data.js';
import type { ReadOptions } from '../options.js';
import { type Cell, type Row, refuseManyCells, type Table } from './table.js';
import { type Attributes, damaged, Workbook } from './workbook.js';
import { dateText, isDateFormat, meantNumber, unescaped } from './xlsx-values.js';

interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  /** For each cell style, whether it shows a date. */
  dateStyles: boolean[];
  from1904: boolean;
}

/** The sheet that the options name, or the one called `usual`, or else the only visible one that holds a table. */
export function parseXlsx(bytes: Uint8Array, options: ReadOptions, usual?: string): Table {
  const workbook = new Workbook(bytes);
  const { sheets, from1904 } = listSheets(workbook);
  const shared = { strings: readStrings(workbook), dateStyles: readDateStyles(workbook), from1904 };
  const listed = (some: Sheet[]): string => some.map(({ name }) => quoted(name)).join(', ');
  const wanted = (options.sheet ?? usual)?.toString().toLowerCase();
  const chosen = sheets.find(({ name }) => name.toLowerCase() === wanted) ?? sheets[Number(wanted) - 1];
  if (options.sheet !== undefined && !chosen) {
    throw new InputError(`there is no sheet ${quoted(String(options.sheet))}, only ${listed(sheets)}`);
  }
  const used = (chosen ? [chosen] : sheets.filter(({ hidden }) => !hidden))
    .map((sheet) => ({ ...sheet, ...readSheet(workbook, sheet.part, shared) }))
    .filter(({ rows }) => rows.length > 0);
  if (used.length === 0) throw new InputError('the sheet is empty');
  // A sheet of remarks has a single column.
  const tables = used.length === 1 ? used : used.filter(({ rows }) => rows.some((row) => row.length > 1));
  if (tables.length !== 1) {
    const remedy = usual ? `Name one of them ${quoted(usual)}` : 'Choose one with --sheet';
    throw new InputError(`the workbook has the sheets ${listed(used)}. ${remedy}`);
  }
  const [{ name, rows, warnings }] = tables;
  if (used.length > 1) options.onWarning?.(`only the sheet ${quoted(name)} was read`);
  for (const warning of warnings) options.onWarning?.(warning);
  return { rows: padded(rows) };
}

function listSheets(workbook: Workbook): { sheets: Sheet[]; from1904: boolean } {
  const parts = new Map<string | undefined, string>();
  workbook.visit('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target }) => Target && parts.set(Id, posix.resolve('/xl', Target).slice(1)),
  });
  const sheets: Sheet[] = [];
  let from1904 = false;
  const found = workbook.visit('xl/workbook.xml', {
    open(tag, { name = '', id, state = 'visible', date1904 }) {
      if (tag === 'workbookPr' && isOn(date1904)) from1904 = true;
      if (tag !== 'sheet') return;
      const part = parts.get(id) ?? `xl/worksheets/sheet${sheets.length + 1}.xml`;
      sheets.push({ name, part, hidden: state !== 'visible' });
    },
  });
  if (!found) throw damaged('it is some other zip file; save the table as .xlsx or CSV');
  return { sheets, from1904 };
}

function isOn(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true';
}

function readStrings(workbook: Workbook): string[] {
  const strings: string[] = [];
  let current = '';
  workbook.visit('xl/sharedStrings.xml', {
    close(tag, text, parent) {
      // rPh holds a reading aid, which is no part of the text.
      if (tag === 't' && parent !== 'rPh') current += text;
      if (tag !== 'si') return;
      strings.push(tidy(unescaped(current)));
      current = '';
    },
  });
  return strings;
}

function readDateStyles(workbook: Workbook): boolean[] {
  const codes = new Map<number, string | undefined>();
  const formats: number[] = [];
  workbook.visit('xl/styles.xml', {
    open(_, { numFmtId, formatCode }, parent) {
      if (parent === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (parent === 'cellXfs') formats.push(Number(numFmtId));
    },
  });
  return formats.map((id) => isDateFormat(id, codes.get(id)));
}

/** Rows of the cells that hold something. */
function readSheet(workbook: Workbook, part: string, shared: Shared): { rows: Row[]; warnings: Set<string> } {
  const rows: Row[] = [];
  const warnings = new Set<string>();
  let row: Row = [];
  let current: Attributes = {};
  let [line, column, content, formula] = [0, 0, '', ''];
  const found = workbook.visit(part, {
    open(tag, attributes) {
      if ((tag === 'row' || tag === 'col') && isOn(attributes.hidden))
        warnings.add('hidden rows and columns were read too');
      if (tag === 'row') [line, column, row] = [Number(attributes.r) || line + 1, 0, []];
      if (tag === 'c') [current, column, content, formula] = [attributes, columnOf(attributes.r) || column + 1, '', ''];
    },
    close(tag, text, parent) {
      if (tag === 'v' || (tag === 't' && parent !== 'rPh')) content += text;
      if (tag === 'f') formula = `=${text}`;
      if (tag === 'row' && row.length > 0) rows.push(row);
      if (tag !== 'c') return;
      // A formula that was never calculated must not pass for an empty cell.
      const uncalculated = content === '' && current.t !== 'str';
      const value = uncalculated ? { text: formula } : cellValue(content, current, shared, warnings);
      if (value.text !== '') row.push({ ...value, line, column });
    },
  });
  if (!found) throw damaged(`${part} is missing`);
  return { rows, warnings };
}

function cellValue(
  content: string,
  { t: type = 'n', s: style = '0' }: Attributes,
  shared: Shared,
  warnings: Set<string>,
): Pick<Cell, 'text' | 'stored'> {
  if (type === 's') {
    const text = shared.strings[Number(content)];
    if (text === undefined) throw damaged('a cell refers to text that is not there');
    return { text };
  }
  if (type === 'b') return { text: isOn(content) ? 'TRUE' : 'FALSE' };
  if (type !== 'n') return { text: tidy(unescaped(content)) };
  if (shared.dateStyles[Number(style)]) return { text: dateText(content, shared.from1904) };
  const text = meantNumber(content.trim());
  if (text !== content.trim() && Number(text) !== Number(content)) {
    warnings.add('calculated numbers were rounded to the 15 digits that a spreadsheet shows');
  }
  return { text, stored: true };
}

/** 28 for "AB7". */
function columnOf(reference = ''): number {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0] ?? '';
  return [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);
}

/** Gives each row a cell in every column that is in use. */
function padded(rows: Row[]): Row[] {
  const used = new Set<number>();
  for (const row of rows) for (const { column } of row) used.add(column);
  refuseManyCells(rows.length * used.size);
  const columns = [...used].sort((left, right) => left - right);
  return rows.map((row) => {
    const cells = new Map(row.map((cell) => [cell.column, cell]));
    return columns.map((column) => cells.get(column) ?? { text: '', line: row[0].line, column });
  });
}
