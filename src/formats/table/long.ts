import { refuseOversize } from '../../model/instance-data.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { findKeyword, keywordOf, nameIn } from './keywords.js';
import type { Matrix } from './matrix.js';
import { isText } from './numbers.js';
import { rankRounds } from './rounds.js';
import { type Cell, fault, type Row } from './table.js';
import { findRounds } from './wide.js';

const ROLES = ['agent', 'item', 'value'] as const;

/** Reads a table with a row for each value. */
export function readLong(rows: Row[], options: ReadOptions): Matrix {
  const headed = options.names ? ['top', 'both'].includes(options.names) : hasHeader(rows);
  const [agentAt, itemAt, valueAt, roundAt] = headed ? headedColumns(rows[0], options) : plainColumns(rows[0], options);
  const body = rows.slice(Number(headed));
  if (body.length === 0) throw new InputError('the table has no values');
  const agents = numberNames(body, agentAt, 'agent', options);
  const items = numberNames(body, itemAt, 'item', options);
  refuseOversize(agents.names.length, items.names.length);
  const ranks =
    roundAt < 0
      ? undefined
      : rankRounds(
          body.map((row) => row[roundAt]),
          options,
        );
  const cells = agents.names.map(() => new Array<Cell | undefined>(items.names.length).fill(undefined));
  const firstRows: number[] = [];
  for (const [index, row] of body.entries()) {
    const [agent, item] = [agents.ofRow[index], items.ofRow[index]];
    firstRows[item] ??= index;
    if (ranks && ranks[index] !== ranks[firstRows[item]]) {
      const first = body[firstRows[item]][roundAt];
      throw fault(
        row[roundAt],
        `the item ${quoted(items.names[item])} is in round ${quoted(row[roundAt].text)} here, but in round ` +
          `${quoted(first.text)} on line ${first.line}. An item arrives once: give each copy its own name`,
      );
    }
    const earlier = cells[agent][item];
    if (earlier) {
      const pair = `agent ${quoted(agents.names[agent])} and item ${quoted(items.names[item])}`;
      throw fault(row[valueAt], `duplicate value: ${pair} are listed twice, first on line ${earlier.line}`);
    }
    cells[agent][item] = row[valueAt];
  }
  return { agents: agents.names, items: items.names, rounds: ranks && firstRows.map((row) => ranks[row]), cells };
}

/** A first row with a mistyped value is no header: its agent or its item comes up again. */
function hasHeader([top, ...body]: Row[]): boolean {
  if (ROLES.filter((role) => top.some((cell) => keywordOf(cell) === role)).length >= 2) return true;
  return top.every(isText) && !body.some((row) => row[0].text === top[0].text || row[1]?.text === top[1]?.text);
}

/** The columns of the agent, the item, the value and the round. The last may be −1. */
function plainColumns(top: Row, options: ReadOptions): number[] {
  if (top.length < 3 || top.length > 4) {
    throw fault(
      top[0],
      `without a header, a long table has 3 or 4 columns (agent, item, value, round), not ${top.length}`,
    );
  }
  if (!options.layout) {
    options.onWarning?.(
      `the columns were read as ${[...ROLES, 'round'].slice(0, top.length).join(', ')} (see --layout)`,
    );
  }
  return [0, 1, 2, top.length === 4 ? 3 : -1];
}

function headedColumns(header: Row, options: ReadOptions): number[] {
  const columns = [...ROLES.map((role) => findKeyword(header, role)), findRounds(header, options)];
  const spare = header.filter((_, index) => !columns.includes(index));
  const lacking = ROLES.filter((_, index) => columns[index] < 0);
  if (lacking.length > 0 && lacking.length !== spare.length) {
    throw fault(header[0], `a long table needs a column headed ${quoted(lacking[0])} (for other tables, see --layout)`);
  }
  for (const [index, cell] of spare.entries()) {
    const role = lacking[index];
    if (role) columns[ROLES.indexOf(role)] = header.indexOf(cell);
    // Values that spill into a column with no heading were split at a comma.
    else if (cell.text === '' && cell !== header[0]) throw fault(cell, 'this column has no heading');
    options.onWarning?.(`the column ${quoted(cell.text)} was ${role ? `read as the ${role}` : 'ignored'}`);
  }
  return columns;
}

/** The names in a column in order of first appearance, and the index of each row's. */
function numberNames(
  body: Row[],
  column: number,
  what: 'agent' | 'item',
  options: ReadOptions,
): { names: string[]; ofRow: number[] } {
  const indices = new Map<string, number>();
  const byLetters = new Map<string, string>();
  const ofRow = body.map((row) => {
    const name = nameIn(row[column], what);
    const known = indices.get(name);
    if (known !== undefined) return known;
    const twin = byLetters.get(name.toLowerCase());
    if (twin !== undefined && byLetters.size === indices.size) {
      options.onWarning?.(`${quoted(twin)} and ${quoted(name)} (line ${row[column].line}) were read as two ${what}s`);
    }
    byLetters.set(name.toLowerCase(), name);
    indices.set(name, indices.size);
    return indices.size - 1;
  });
  return { names: [...indices.keys()], ofRow };
}
