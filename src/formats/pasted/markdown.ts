import { tidy } from '../../model/allocation-data.js';
import { InputError } from '../../support/errors.js';
import { extent, type Row, refuseManyCells, type Table } from '../table/table.js';
import { latexText } from './latex-text.js';

const BAR = /(?<!\\)[|│┃║]/;
const BORDER = /^[+\u2500-\u257f][\s:+=\u2500-\u257f-]*$/;

/** Reads a table whose cells stand between bars: Markdown's, or one that a program drew. */
export function parseMarkdown(text: string): Table {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+/, '').trim());
  const inTable = lines.map((line) => BAR.test(line) || BORDER.test(line));
  const isRule = (index: number): boolean =>
    !/[\p{L}\d]/u.test(lines[index]) && /[-=\u2500\u2501\u2550]/.test(lines[index]);
  const [first, last] = [inTable.indexOf(true), inTable.lastIndexOf(true)];
  if (first < 0) throw new InputError('this holds no Markdown table');
  const gap = inTable.findIndex(
    (inside, index) =>
      index > first && index < last && !inside && (lines[index] !== '' || isRule(Math.min(index + 2, last))),
  );
  if (gap >= 0)
    throw new InputError(`line ${inTable.indexOf(true, gap) + 1}: a second table starts here. Keep one of them`);
  const rows: Row[] = [];
  let [cells, ruledHeader, tableRows] = [0, false, 0];
  for (const [index, line] of lines.entries()) {
    if (!inTable[index]) {
      // The text around the table is read as its comments, and so may hold settings.
      if (/[\p{L}\d]/u.test(line))
        rows.push([{ text: `# ${line.replace(/^(#+|<!--)\s*|\s*-->$/g, '')}`, line: index + 1, column: 1 }]);
    } else if (isRule(index)) ruledHeader ||= tableRows === 1;
    else {
      const parts = line.split(BAR);
      if (parts[0] === '') parts.shift();
      if (parts.at(-1) === '') parts.pop();
      cells += parts.length;
      refuseManyCells(cells);
      const row = parts.map((part, column) => ({ text: plainText(part), line: index + 1, column: column + 1 }));
      if (extent(row) > 0) rows.push(row);
      tableRows++;
    }
  }
  return { rows, typeset: true, ruledHeader };
}

/** A cell without its emphasis. */
function plainText(cell: string): string {
  const text = tidy(cell.replace(/<\/?(b|i|u|em|strong|mark|sub)>/g, '').replaceAll('&nbsp;', ' '));
  const bare = /^(\*{1,3}|_{1,3}|`)(\S.*?)\1$/.exec(text)?.[2] ?? text;
  return /\$.+\$|\\\(.+\\\)/.test(bare) ? latexText(bare) : bare.replace(/\\([|*_`$\\])/g, '$1');
}
