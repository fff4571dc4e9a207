import { refuseOversize } from '../../model/instance-data.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, statisticOf } from './heading-words.js';
import { findKeyword, findRounds, keywordOf, nameIn } from './keywords.js';
import type { Matrix } from './matrix.js';
import { isText } from './numbers.js';
import { rankRounds } from './rounds.js';
import { type Cell, columnOf, fault, filled, type Row } from './table.js';

const ROLES = ['agent', 'item', 'value'] as const;

/** Reads a table with a row for each value. */
export function readLong(rows: Row[], options: ReadOptions): Matrix {
  const headed = options.names ? ['top', 'both'].includes(options.names) : hasHeader(rows);
  const body = withoutLastTotal(rows.slice(Number(headed)), options);
  const [agentAt, itemAt, valueAt, roundAt, weightAt = -1] = headed
    ? headedColumns(rows[0], body, options)
    : plainColumns(rows[0], options);
  if (body.length === 0) throw new InputError('the table has no values');
  const agents = numberNames(body, agentAt, 'agent', options);
  const items = numberNames(body, itemAt, 'item', options);
  refuseOversize(agents.names.length, items.names.length);
  const ranks = roundAt < 0 ? undefined : rankRounds(columnOf(body, roundAt), { ...options, onWarning: undefined });
  const cells = agents.names.map(() => new Array<Cell | undefined>(items.names.length).fill(undefined));
  for (const [index, row] of body.entries()) {
    const [agent, item] = [agents.ofRow[index], items.ofRow[index]];
    if (ranks && ranks[index] !== ranks[items.firstRows[item]]) {
      const first = body[items.firstRows[item]][roundAt];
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
  const firstCells = ({ firstRows }: Names, column: number): Cell[] | undefined =>
    column < 0 ? undefined : firstRows.map((row) => body[row][column]);
  return {
    agents: firstCells(agents, agentAt),
    items: firstCells(items, itemAt),
    rounds: firstCells(items, roundAt),
    weights: firstCells(agents, weightAt),
    cells,
    headings: headed ? [rows[0][itemAt].text, rows[0][valueAt].text] : [],
  };
}

/** A last row that holds only a word such as "Total" and a figure names no agent and item. */
function withoutLastTotal(body: Row[], options: ReadOptions): Row[] {
  const last = filled(body.at(-1) ?? []);
  if (body.length < 2 || last.length !== 2 || !statisticOf(last[0].text) || isText(last[1])) return body;
  if (body.slice(0, -1).some((row) => row.some(({ text }) => text === last[0].text))) return body;
  options.onWarning?.(`${quoted(last[0].text)} looks like totals, and was left out`);
  return body.slice(0, -1);
}

/** A first row with a mistyped value is no header: its agent or its item comes up again. */
function hasHeader([top, ...body]: Row[]): boolean {
  if (ROLES.filter((role) => top.some((cell) => keywordOf(cell) === role)).length >= 2) return true;
  if (top[0].text === '' && top[1]?.text !== undefined && !body.some((row) => row[1].text === top[1].text)) return true;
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

/** The same columns, and that of the agents' weights or −1. */
function headedColumns(header: Row, body: Row[], options: ReadOptions): number[] {
  const columns = [...ROLES.map((role) => findKeyword(header, role)), findRounds(header, options)];
  const lacking = ROLES.filter((_, index) => columns[index] < 0);
  const others = header.filter((_, index) => !columns.includes(index));
  // With no column to spare, "weight" heads the values, as in a list of a graph's edges.
  const weight = others.length > lacking.length ? others.find(({ text }) => attributeOf(text) === 'weight') : undefined;
  const weightAt = weight ? header.indexOf(weight) : -1;
  const unclaimed = others.filter((cell) => cell !== weight);
  // melt puts the former headings under "variable", whatever other columns it keeps.
  const melted = unclaimed.filter(({ text }) => lacking.length === 1 && lacking[0] !== 'value' && text === 'variable');
  const spare = [...melted, ...unclaimed.filter((cell) => !melted.includes(cell))];
  if (lacking.length > melted.length && lacking.length !== spare.length) {
    throw fault(header[0], `a long table needs a column headed ${quoted(lacking[0])} (for other tables, see --layout)`);
  }
  for (const [index, cell] of spare.entries()) {
    const role = lacking[index];
    if (role) columns[ROLES.indexOf(role)] = header.indexOf(cell);
    // Values that spill into a column with no heading were split at a comma.
    else if (cell.text === '' && cell !== header[0]) throw fault(cell, 'this column has no heading');
    const column = cell.text === '' ? `column ${cell.column}` : `the column ${quoted(cell.text)}`;
    const ranks = role === 'value' && /rank|position|choice/i.test(cell.text);
    const caution = ranks ? ', so a higher number is better. If it holds rankings, replace them by values' : '';
    options.onWarning?.(`${column} was ${role ? `read as the ${role}` : 'ignored'}${caution}`);
  }
  if (!weight) return columns;
  const firstChange = (nameAt: number): Row | undefined => {
    const first = new Map(body.toReversed().map((row) => [row[nameAt].text, row[weightAt].text]));
    return body.find((row) => first.get(row[nameAt].text) !== row[weightAt].text);
  };
  const change = firstChange(columns[0]);
  if (!change) {
    options.onWarning?.(`the column ${quoted(weight.text)} was read as the agents' entitlements`);
    return [...columns, weightAt];
  }
  if (firstChange(columns[1])) {
    throw fault(change[weightAt], `the agent ${quoted(change[columns[0]].text)} has another weight on an earlier line`);
  }
  options.onWarning?.(`the column ${quoted(weight.text)} describes the items, and was ignored`);
  return columns;
}

interface Names {
  /** In order of first appearance. */
  names: string[];
  /** For each name, the row where it first appears. */
  firstRows: number[];
  /** For each row, the index of its name. */
  ofRow: number[];
}

function numberNames(body: Row[], column: number, what: 'agent' | 'item', options: ReadOptions): Names {
  const indices = new Map<string, number>();
  const byLetters = new Map<string, string>();
  const firstRows: number[] = [];
  const ofRow = body.map((row, index) => {
    const name = nameIn(row[column], what);
    const known = indices.get(name);
    if (known !== undefined) return known;
    const twin = byLetters.get(name.toLowerCase());
    if (twin !== undefined && byLetters.size === indices.size) {
      options.onWarning?.(`${quoted(twin)} and ${quoted(name)} (line ${row[column].line}) were read as two ${what}s`);
    }
    byLetters.set(name.toLowerCase(), name);
    indices.set(name, indices.size);
    firstRows.push(index);
    return indices.size - 1;
  });
  return { names: [...indices.keys()], firstRows, ofRow };
}
