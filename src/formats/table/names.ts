import type { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, isKeyword, keywordOf } from './keywords.js';
import { isName, isSymbolic, isText } from './numbers.js';
import { isDate } from './rounds.js';
import { type Cell, columnOf, countsOff, fault, filled, type Row, type Table } from './table.js';

/** Fewer words than a corner may hold, since these stand among names: an agent may be called Owner. */
export const HEADS_NAMES = /^(agent|player|person|participant|item|good|chore)([ _-]?(id|name))?$|^(agent|item)s$/i;
const CHOOSE_NAMES = 'Correct it, or say where the names are: --names top, left, both or none';

/**
 * The column of names. It is the first, unless a program or a form put row numbers, rounds or times before it.
 * A form that has no names gives −1.
 */
export function namesColumn([header, ...body]: Row[]): number {
  const isNames = (column: number): boolean => {
    const cells = filled(columnOf(body, column));
    return cells.length > 0 && cells.every((cell) => isName(cell) && !isDate(cell));
  };
  const isForm = attributeOf(header[0].text) === 'timestamp';
  const isCounter = (header[0].text === '' || isKeyword(header[0], 'serial', 'label', 'round', 'time')) && !isNames(0);
  // Names may be numbers, but then only a first column of row numbers shows that it does not hold them itself.
  const headed = header.findIndex(
    ({ text }, column) => HEADS_NAMES.test(text) && (column === 0 || isCounter || isNames(column)),
  );
  if (headed >= 0 || (!isForm && isNames(0))) return Math.max(headed, 0);
  const candidates = header.filter((cell, column) => column > 0 && isText(cell) && isNames(column));
  const named =
    candidates.find(({ text }) => /name|^who$|^_row$/i.test(text)) ??
    candidates.find((cell) => (isForm ? /mail/i.test(cell.text) : isCounter && cell === header[1]));
  return named ? header.indexOf(named) : isForm ? -1 : 0;
}

/** Whether a matrix has names in its top row and in its left column. */
export function findNames(table: Table, options: ReadOptions): { top: boolean; left: boolean } {
  const { names } = options;
  if (names) return { top: names === 'top' || names === 'both', left: names === 'left' || names === 'both' };
  const { rows, names: known = {} } = table;
  const [corner, ...across] = rows[0];
  const down = rows.slice(1).map((row) => row[0]);
  const heading = keywordOf(corner);
  const doubt = (cell: Cell, line: string): InputError =>
    fault(cell, `${quoted(cell.text)} is in a ${line} that could hold names or values. ${CHOOSE_NAMES}`);
  // A word such as "No" may as well be the first agent's name. So may Owner or Day, before numbers in no order.
  if (corner.text === '' || (heading && heading !== 'serial')) {
    const isValues = (cells: Cell[]): boolean =>
      !cells.some(isText) && cells.some(({ text }, index) => Number(text || 'NaN') < Number(cells[index - 1]?.text));
    const mayBeName = /^(?!Agent|Item|Name)[A-Z][a-z]+$/.test(corner.text) && corner.text !== options.roundsFrom;
    if (mayBeName && !table.nested && (isValues(across) || isValues(down))) throw doubt(corner, 'row or column');
    return { top: known.top ?? true, left: known.left ?? true };
  }
  const holdsNames = (cells: Cell[], line: string): boolean => {
    // A formula such as 1-ε is a value, but among agents called α, β and so on, ε is one more.
    const text = cells.find((cell) => isText(cell) && !isSymbolic(cell));
    const isLabel = (cell: Cell): boolean => cell.text === '' || cell.text === 'ε' || isName(cell);
    if (text && !(isText(corner) && cells.every(isLabel))) throw doubt(text, line);
    return text !== undefined;
  };
  const numbersItems = table.ruledHeader && across.length > 1 && countsOff(isText(corner) ? across : rows[0]);
  const top = known.top ?? (numbersItems || holdsNames(across, 'row'));
  const left = known.left ?? holdsNames(down, 'column');
  if (known.left === undefined && !top && !left && isText(corner) && !isSymbolic(corner)) {
    if (across.length > 0 && down.length > 0) throw doubt(corner, 'row or column');
    return { top: across.length === 0, left: down.length === 0 };
  }
  const countsUp = (cells: Cell[]): boolean =>
    cells.every(
      ({ text }, index) => /^\d+$/.test(text) && (index === 0 || Number(text) > Number(cells[index - 1].text)),
    );
  if (top && known.left === undefined && !left && down.length > 1 && (table.typeset ? countsOff(down) : countsUp(down)))
    throw doubt(down[0], 'column');
  // The header that pandas writes for unnamed columns.
  if (
    !top &&
    !left &&
    known.top === undefined &&
    across.length > 1 &&
    rows[0].every(({ text }, index) => text === String(index))
  ) {
    throw doubt(corner, 'row');
  }
  for (const [line, isNames, cells] of [
    ['row', top, across],
    ['column', left, down],
  ] as const) {
    if (!table.nested && !(isNames && cells.some(isText)))
      options.onWarning?.(`the first ${line} was read as ${isNames ? 'names' : 'values'} (see --names)`);
  }
  return { top, left };
}
