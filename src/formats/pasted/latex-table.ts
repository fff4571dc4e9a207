import { at, InputError } from '../../support/errors.js';
import { parseJson } from '../json.js';
import { faultAt, positionOf } from '../position.js';
import { commentsIn, settingsAmong } from '../settings.js';
import { guarded, keywordOf } from '../table/keywords.js';
import { isText } from '../table/numbers.js';
import {
  type Cell,
  columnOf,
  countsOff,
  extent,
  placeOf,
  type Row,
  refuseManyCells,
  sideBySide,
  type Table,
} from '../table/table.js';
import { latexText } from './latex-text.js';

const ENVIRONMENT =
  /\\(begin|end)\s*\{(tabular[*xy]?|longtable|array|tblr|NiceTabular|NiceArray|[pbBvV]?(?:small|Nice)?[mM]atrix\*?)\}/g;
const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;
const RULES = new RegExp(
  String.raw`\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|morecmidrules)(?![a-zA-Z])(?:\[[^\]]*\])?|` +
    String.raw`\\(?:cline|cdashline|cmidrule|hhline|noalign|specialrule|Xhline|arrayrulecolor|caption\*?)(?:\[[^\]]*\]|\([a-z]*\))*${GROUP}(?:\{[\d.]+[a-z]{2}\})*`,
  'g',
);
/** The first line of the tables that `convert` writes. */
const OWN_COMMENT = /^% Needs \\usepackage\{booktabs\}\. (\w+), (\w+) model, delta = (\S+)\.\s*$/m;

interface Body {
  text: string;
  line: number;
  /** The column specification, such as `c|ccc`. */
  columns: string;
  math: boolean;
  /** A matrix in brackets, which holds nothing but values. */
  bracketed?: boolean;
}

/** Reads a `tabular`, an `array` or a matrix, or just the rows of one. */
export function parseLatex(given: string): Table {
  const source = given.replace(/\r\n?/g, '\n');
  const text = source.replace(/\\.|%.*/g, (found) => (found.startsWith('%') ? '' : found));
  const bodies = bodiesIn(text);
  const parts = bodies.map(rowsOf);
  const rows = parts.length === 1 ? parts[0] : continued(parts);
  if (!rows) {
    const lines = bodies.map(({ line }) => line).join(', ');
    throw new InputError(`the file has ${bodies.length} tables, on lines ${lines}. Keep one of them`);
  }
  const captions = [...text.matchAll(new RegExp(String.raw`\\caption\*?(?:\[[^\]]*\])?(${GROUP})`, 'g'))].map(
    ([, caption]) => latexText(caption),
  );
  captions.push(...(/(\w+)\s*=\s*(?:\\left.\s*)?\\begin/.exec(text)?.slice(1) ?? []));
  // A corner such as v_i(g) says what the table holds, and names nobody.
  const [corner, ...across] = rows[0] ?? [];
  const isFormula = /^([ij]|(- ?)?[vucd](_?[ij](,?j)?)?( ?\(.*\))?)$/.test(corner?.text);
  if (isFormula && across.length > 0 && (across.every(isText) || countsOff(across))) {
    captions.push(corner.text);
    corner.text = '';
  }
  if (corner?.text === 't') corner.text = 'round';
  const ruled = bodies[0].text.split('\\\\').map((row) => /^(\[\w+\])?\s*\\(hline|midrule|hdashline)/.test(row));
  if (parts.length === 1) markRuledOff(rows, ruled, bodies[0].columns);
  return {
    rows,
    names: namesIn(rows, bodies[0]),
    typeset: true,
    // Where every row has a rule, the first is nothing special.
    ruledHeader: ruled[1] && !ruled[2],
    ownComment: OWN_COMMENT.test(source),
    settings: settingsIn(source),
    captions,
  };
}

/** Marks the last row and the last column where a rule sets them apart from two or more that have none between them. */
function markRuledOff(rows: Row[], ruled: boolean[], columns: string): void {
  const last = rows.length - 1;
  if (last >= 3 && ruled[last] && !ruled[last - 1]) rows[last][0].apart = 'is ruled off';
  if (last < 0 || !/[lcr]{2}[|:]+[lcr]\|*$/.test(columns.replace(/\s|@\{\}/g, ''))) return;
  for (const row of rows.slice(0, 2)) row[row.length - 1].apart = 'is ruled off';
}

/** A lone bar after the first column sets off names, unless that column holds values: the bar may also end a round. */
function namesIn(rows: Row[], { columns, bracketed }: Body): Table['names'] {
  if (bracketed) return rows[0]?.[0].text === '' ? {} : { top: false, left: false };
  const first = columnOf(rows, 0);
  const isLabels = first.some((cell) => cell.text === '' || isText(cell)) || countsOff(first);
  return isLabels && /^\|*[lcr]\|+[^|]{2,}\|*$/.test(columns.replace(/\s|@\{\}/g, '')) ? { left: true } : {};
}

/** The parts of a table too wide for the page, as `convert` writes them: each takes up the rounds of the last. */
function continued(parts: Row[][]): Row[] | undefined {
  const rounds = parts.map(([top]) =>
    top && keywordOf(top[0]) === 'round' ? top.slice(1).map(({ text }) => Number(text)) : [],
  );
  const follows = rounds
    .slice(1)
    .every((own, index) => own[0] >= Math.max(...rounds[index]) && rounds[index].length > 0);
  return follows ? sideBySide(parts) : undefined;
}

function settingsIn(source: string): Record<string, string> {
  const [, kind, model, delta] = OWN_COMMENT.exec(source) ?? [];
  const settings: Record<string, string> = {
    ...(kind && { kind, model, delta }),
    ...settingsAmong(commentsIn(source)),
  };
  for (const [, key, value] of source.matchAll(/^% (note|source): ("(?:[^"\\\n]|\\.)*") *$/gm)) {
    settings[key] = String(at(`the ${key}`, () => parseJson(value)));
  }
  return settings;
}

/** The outermost tables. One inside a cell only breaks that cell's lines. */
function bodiesIn(text: string): Body[] {
  const bodies: Body[] = [];
  const open: RegExpExecArray[] = [];
  for (const found of text.matchAll(ENVIRONMENT)) {
    if (found[1] === 'begin') open.push(found as RegExpExecArray);
    const begin = found[1] === 'end' ? open.pop() : undefined;
    if (!begin || open.length > 0) continue;
    const [name, after] = [begin[2], begin.index + begin[0].length];
    const math = /array|matrix/i.test(name);
    if (math) refuseArithmetic(text, begin.index, found.index + found[0].length);
    const groups = /atrix/.test(name) ? 0 : /tabular[*xy]/.test(name) ? 2 : 1;
    const head = new RegExp(String.raw`^(?:\s*(?:\[[^\]]*\]\s*)?(${GROUP})){${groups}}`).exec(text.slice(after));
    const start = after + (head?.[0].length ?? 0);
    bodies.push({
      text: text.slice(start, found.index),
      line: positionOf(text, start).line,
      columns: head?.[1]?.slice(1, -1) ?? '',
      math,
      bracketed: /^[pbBvV](small)?matrix/.test(name),
    });
  }
  if (open.length > 0) throw faultAt(text, open[0].index, `this ${open[0][2]} has no \\end`);
  if (bodies.length > 0) return bodies;
  const bordered = new RegExp(String.raw`\\k?bordermatrix\s*(${GROUP})`).exec(text);
  if (bordered)
    return [{ text: bordered[1].slice(1, -1), line: positionOf(text, bordered.index).line, columns: '', math: true }];
  if (!text.includes('&') || text.includes('\\begin'))
    throw new InputError('this LaTeX holds no tabular, array or matrix');
  return [{ text, line: 1, columns: '', math: false }];
}

/** A factor, a sign or a transpose outside a matrix changes what its entries mean. */
function refuseArithmetic(text: string, start: number, end: number): void {
  const before = text
    .slice(Math.max(0, start - 200), start)
    .replace(/(\\left\s*(\\?[^a-z\s])|[([])?(\s|\\[,;! ])*$/, '');
  const after = text.slice(end, end + 200).replace(/^\s*(\\right\s*\\?[^a-z\s]|[)\]])?\s*/, '');
  const isScaled =
    /((?<![\w^_])[\d.]+|[-+]|\\(cdot|times|(var)?epsilon)|frac\s*(\d\d|\{[^{}]*\}\s*\{[^{}]*\}))\s*$/.test(before);
  if (isScaled || /^([-+/^']|\\(cdot|times)(?![a-z]))/.test(after)) {
    const cure = 'write out the result (to transpose, use --layout item-rows)';
    throw faultAt(text, start, `this matrix is part of a formula: ${cure}`);
  }
}

function rowsOf(body: Body): Row[] {
  const lineBreaksOf = (gone: string): string => gone.replace(/[^\n]/g, '');
  const text = body.text
    // A longtable repeats its header for later pages.
    .replace(/\\endfirsthead[\s\S]*\\end(head|foot|lastfoot)|\\endhead([\s\S]*\\end(last)?foot)?/, lineBreaksOf)
    .replace(RULES, lineBreaksOf)
    .replace(/\\begin\{tabular\}(?:\[\w\])?\{(?:[^{}]|\{\})*\}/g, '{')
    .replaceAll('\\end{tabular}', '}');
  const rows: Row[] = [];
  let row: Row = [];
  let [start, depth, line, count] = [0, 0, body.line, 0];
  const tall: { cell: Cell; rows: number }[] = [];
  const endCell = (end: number): void => {
    const source = text.slice(start, end);
    const indent = source.length - source.trimStart().length;
    const place = { text: '', line: line + lineBreaksOf(source.slice(0, indent)).length, column: row.length + 1 };
    const cell: Cell = { ...place, text: at(placeOf(place), () => cellText(source.trim(), body.math)) };
    const above = tall[row.length];
    if (above && --above.rows > 0 && cell.text === '') cell.mergedWith = above.cell;
    const height = Number(/\\multirow(?:\[\w\])?\{(\d+)\}/.exec(source)?.[1] ?? 0);
    if (height > 1) tall[row.length] = { cell, rows: height };
    const width = Number(/^\s*\\multicolumn\s*\{?(\d+)/.exec(source)?.[1] ?? 1);
    count += width;
    refuseManyCells(count);
    row.push(cell);
    for (let more = 1; more < width; more++) row.push({ ...place, column: row.length + 1, mergedWith: cell });
    line += lineBreaksOf(source).length;
  };
  const endRow = (): void => {
    if (extent(row) > 0) rows.push(row);
    row = [];
  };
  for (const found of text.matchAll(
    /(\\\\\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?|\\(?:cr|tabularnewline)(?![a-zA-Z]))|\\.|[{}&]/gs,
  )) {
    const [mark, rowEnd] = found;
    depth += mark === '{' ? 1 : mark === '}' ? -1 : 0;
    if (depth !== 0 || !(rowEnd || mark === '&')) continue;
    endCell(found.index);
    if (rowEnd) endRow();
    start = found.index + mark.length;
  }
  if (depth !== 0) throw new InputError(`line ${line}: the braces from here on do not match`);
  endCell(text.length);
  endRow();
  return rows;
}

/** A leading `{}` marks a plain name, as an apostrophe does in other tables. */
export function cellText(source: string, math = false): string {
  const text = latexText(source, math);
  return /^\{\}\S/.test(source) ? guarded(text) : text;
}
