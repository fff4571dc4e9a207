import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { attributeOf } from './heading-words.js';
import { has, keywordOf } from './keywords.js';
import { isName, isText } from './numbers.js';
import { isDate } from './rounds.js';
import { refuseSymbolicLine } from './symbols.js';
import { type Cell, countsOff, fault, type Row, type Table } from './table.js';

/** Shorter tables of numbers can pair every "agent" with every "item" by chance. */
const CONVINCING_ROWS = 6;

/** Whether each row holds one value: agent, item, value and perhaps round. */
export function isLong({ rows, nested }: Table, options: ReadOptions): boolean {
  if (options.layout) return options.layout === 'long';
  if (nested === 'keys' && !rows[1]?.slice(1).some(isName)) return false;
  const [top] = rows;
  if (top.some(({ mergedWith }) => mergedWith)) return false;
  const headings = [has(top, 'agent'), has(top, 'item'), has(top, 'value')].filter(Boolean).length;
  if (headings >= 2 && top.length >= 3) return true;
  // The headings that melt gives in pandas and in R.
  if (top.length >= 3 && has(top, 'value') && top.some(({ text }) => /^(variable|Var2)$/.test(text))) return true;
  if (top.length < 3 || top.length > 4 || has(top, 'item') || attributeOf(top[0].text) === 'timestamp') return false;
  if (top[0].text === '' && top[1].text !== '') return false;
  // Agents come up again in a long table. Without that, text in the second column is a faulty value.
  const repeats = new Set(rows.map((row) => row[0].text)).size < rows.length;
  if (!repeats || has([top[0]], 'round') || has([top[0]], 'time')) return false;
  if (2 * rows.filter((row) => isText(row[1]) && !isDate(row[1])).length > rows.length) return true;
  return !nested && options.names === undefined && !top.slice(1, 3).some(isText) && pairsUp(rows);
}

/** Whether the first two columns are ids, which a matrix of values resembles. */
function pairsUp(rows: Row[]): boolean {
  if (!rows.every((row) => /^\d+$/.test(row[1].text))) return false;
  const distinct = (key: (row: Row) => string): number => new Set(rows.map(key)).size;
  const [agents, items] = [distinct((row) => row[0].text), distinct((row) => row[1].text)];
  if (items === rows.length) return false;
  const pairs = distinct(([agent, item]) => `${item.text} ${agent.text}`);
  if (rows.some((row) => isText(row[0]))) return pairs === rows.length;
  if (rows.length >= CONVINCING_ROWS && pairs === rows.length && pairs === agents * items) return true;
  if (rows.length < 4) return false;
  throw new InputError(
    'the table has no header, and its rows could be agents or (agent, item, value) triples. ' +
      'Choose --layout agent-rows or --layout long',
  );
}

/** Whether a matrix has names in its top row and in its left column. */
export function findNames(table: Table, options: ReadOptions): { top: boolean; left: boolean } {
  const { names } = options;
  if (names) return { top: names === 'top' || names === 'both', left: names === 'left' || names === 'both' };
  const { rows, names: known = {} } = table;
  const [corner, ...across] = rows[0];
  const down = rows.slice(1).map((row) => row[0]);
  const heading = keywordOf(corner);
  // A word such as "No" may as well be the first agent's name.
  if (corner.text === '' || (heading && heading !== 'serial'))
    return { top: known.top ?? true, left: known.left ?? true };
  const doubt = (cell: Cell, line: string): InputError =>
    fault(cell, `${quoted(cell.text)} is in a ${line} that could hold names or values. ${CHOOSE_NAMES}`);
  const holdsNames = (cells: Cell[], line: string): boolean => {
    refuseSymbolicLine([corner, ...cells]);
    const text = cells.find(isText);
    const isLabel = (cell: Cell): boolean => cell.text === '' || cell.text === 'ε' || isName(cell);
    if (text && !(isText(corner) && cells.every(isLabel))) throw doubt(text, line);
    return text !== undefined;
  };
  const numbersItems = table.ruledHeader && across.length > 1 && countsOff(isText(corner) ? across : rows[0]);
  const top = known.top ?? (numbersItems || holdsNames(across, 'row'));
  const left = known.left ?? holdsNames(down, 'column');
  if (known.left !== undefined) return { top, left };
  if (!top && !left && isText(corner)) {
    if (across.length > 0 && down.length > 0) throw doubt(corner, 'row or column');
    return { top: across.length === 0, left: down.length === 0 };
  }
  const countsUp = (cells: Cell[]): boolean =>
    cells.every(
      ({ text }, index) => /^\d+$/.test(text) && (index === 0 || Number(text) > Number(cells[index - 1].text)),
    );
  if (top && !left && down.length > 1 && (table.typeset ? countsOff(down) : countsUp(down)))
    throw doubt(down[0], 'column');
  // The header that pandas writes for unnamed columns.
  if (!top && !left && across.length > 1 && rows[0].every(({ text }, index) => text === String(index))) {
    throw doubt(corner, 'row');
  }
  return { top, left };
}

const CHOOSE_NAMES = 'Correct it, or say where the names are: --names top, left, both or none';
