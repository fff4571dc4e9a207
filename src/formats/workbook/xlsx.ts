import { tidy } from '../../model/allocation-data.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { filled, type Table } from '../table/table.js';
import { type Shared, type Style, styleOf, unescaped } from './cell-values.js';
import { isOn, Workbook } from './parts.js';
import { readSheet } from './sheet.js';
import { damaged } from './zip.js';

interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

/** The sheet that the options name, or the one called `usual`, or else the only visible one that holds a table. */
export function parseXlsx(bytes: Buffer, options: ReadOptions, usual?: string): Table {
  const workbook = new Workbook(bytes);
  const { sheets, shared } = readOutline(workbook);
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
  const tables = used.length === 1 ? used : used.filter(({ rows }) => rows.some((row) => filled(row).length > 1));
  if (tables.length !== 1) {
    const remedy = usual ? `Name one of them ${quoted(usual)}` : 'Choose one with --sheet';
    throw new InputError(`the workbook has the sheets ${listed(used)}. ${remedy}`);
  }
  const [{ name, rows, warnings, refusal }] = tables;
  if (refusal) throw refusal;
  if (used.length > 1) options.onWarning?.(`only the sheet ${quoted(name)} was read`);
  for (const warning of warnings) options.onWarning?.(warning);
  return { rows, captions: [name] };
}

/** Parts are found by their relationships, and by their usual names only where a file has none. */
function readOutline(workbook: Workbook): { sheets: Sheet[]; shared: Shared } {
  const main = workbook.relationships('').find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml';
  const related = workbook.relationships(main);
  const partOf = (kind: string): string => related.find(({ type }) => type === kind)?.part ?? `xl/${kind}.xml`;
  const sheets: Sheet[] = [];
  let [from1904, stale] = [false, false];
  if (main.endsWith('.bin')) throw damaged('it is an .xlsb file; save the table as .xlsx or CSV');
  workbook.visit(main, {
    open(tag, { name = '', id, state = 'visible', date1904, fullCalcOnLoad, calcOnSave = '1', calcMode }) {
      if (tag === 'workbookPr' && isOn(date1904)) from1904 = true;
      if (tag === 'calcPr') stale = isOn(fullCalcOnLoad) || (calcMode === 'manual' && !isOn(calcOnSave));
      if (tag !== 'sheet') return;
      const part = related.find((other) => other.id === id)?.part ?? `xl/worksheets/sheet${sheets.length + 1}.xml`;
      sheets.push({ name, part, hidden: state !== 'visible' });
    },
  });
  if (sheets.length === 0) throw damaged('it is some other zip file; save the table as .xlsx or CSV');
  const strings = readStrings(workbook, partOf('sharedStrings'));
  return { sheets, shared: { strings, styles: readStyles(workbook, partOf('styles')), from1904, stale } };
}

function readStrings(workbook: Workbook, part: string): string[] {
  const strings: string[] = [];
  let current = '';
  workbook.visit(part, {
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

function readStyles(workbook: Workbook, part: string): Style[] {
  const codes = new Map<number, string | undefined>();
  const formats: number[] = [];
  workbook.visit(part, {
    open(_, { numFmtId, formatCode }, parent) {
      if (parent === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (parent === 'cellXfs') formats.push(Number(numFmtId));
    },
  });
  return formats.map((id) => styleOf(id, codes.get(id)));
}
