import { isRecord, refuseUnknownKeys, shown } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { range } from '../support/lists.js';
import { counted } from '../support/words.js';
import { keysInOrder } from './json.js';
import { type Frame, frameOf, isFrame } from './nested-forms.js';
import { guarded, isKeyword } from './table/keywords.js';
import { HEADS_NAMES } from './table/names.js';
import { isName } from './table/numbers.js';
import { type Cell, type Row, refuseManyCells, type Table } from './table/table.js';

/** Lists and objects of values as a table, in any of the forms that pandas writes. */
export function tableFromData(data: unknown): Table {
  const frame = isRecord(data) && isFrame(data) ? declaredFrame(data) : uprightFrame(frameOf(data));
  const { columns, index, rows, keyed } = frame;
  refuseManyCells(rows.length * rows[0].length);
  const body = rows.map((row, at) =>
    cellsOf(row, at + 1, index ? `${keyed ? 'key' : 'row'} ${shown(index[at])}` : `row ${at + 1}`),
  );
  const labels = index && cellsOf(index, 0, 'the names of the rows');
  const header = columns && cellsOf(columns, 0, 'the names of the columns');
  const numbered = !labels || labels.every(({ text }) => /^\d+$/.test(text));
  const headsNames = (cell: Cell, column: number): boolean =>
    (numbered && HEADS_NAMES.test(cell.text)) || body.every((row) => !row[column].stored && isName(row[column]));
  // Beside a column of names, an index only numbers the rows.
  const hasNames = header
    ? header.some(headsNames)
    : body.some((row) => row.some((cell) => !cell.stored && isName(cell)));
  const nested = keyed && !hasNames ? 'keys' : 'lists';
  if (!labels || (header && hasNames && numbered)) {
    const names = { top: header ? true : hasNames ? undefined : false, left: hasNames ? undefined : false };
    return { rows: header ? [header, ...body] : body, nested, names };
  }
  const named = body.map((row, at) => [{ ...labels[at], within: row[0].within }, ...row]);
  const top = header && [{ ...header[0], text: cornerOf(data) }, ...header];
  return { rows: top ? [top, ...named] : named, nested, names: { top: !!top, left: true } };
}

/**
 * Whether the rows hold only numbers, too many to be one for each agent, and no name has a meaning in a table.
 * Nothing is then left to decide, and the data need not become a table first.
 */
export function isPlainAndLong(data: object): boolean {
  const isPlain = (name: string): boolean => guarded(name) === name;
  const isNumber = (entry: unknown): boolean =>
    typeof entry === 'string' && entry.length <= 20 && /^-?\d[\d.]*$/.test(entry);
  const rows = Object.values(data);
  const names = isRecord(rows[0]) ? keysInOrder(rows[0]) : [];
  const fits = (row: unknown): boolean =>
    Array.isArray(row)
      ? row.length > LIMITS.agents && row.every(isNumber)
      : isRecord(row) &&
        names.length > LIMITS.agents &&
        keysInOrder(row).length === names.length &&
        isNumber(row[names[0]]);
  return rows.length > 0 && rows.every(fits) && Object.keys(data).every(isPlain) && names.every(isPlain);
}

/** A frame whose axes have names, as after `pivot`, says by them whether its rows are agents or items. */
function cornerOf(data: unknown): string {
  if (!isRecord(data) || !isFrame(data)) return '';
  const [down, across] = [data.index_names, data.column_names].map((names) => ({ text: `${names}` }));
  if (isKeyword(down, 'agent', 'item')) return down.text;
  return isKeyword(across, 'agent') ? 'item' : isKeyword(across, 'item') ? 'agent' : '';
}

function declaredFrame(data: Record<string, unknown>): Frame {
  refuseUnknownKeys(data, ['columns', 'index', 'data', 'index_names', 'column_names', 'schema']);
  const given = frameOf(data.data);
  // pandas takes an object's keys for the columns.
  const frame = given.keyed ? transposed(given) : given;
  if (isRecord(data.schema)) return withIndex(frame, data.schema.primaryKey);
  const names = (key: 'columns' | 'index', expected: number): unknown[] | undefined => {
    const listed = data[key];
    if (listed === undefined || listed === null) return frame[key];
    if (frame[key]) throw new InputError(`"${key}" and "data" both give names: leave one of them out`);
    if (Array.isArray(listed) && listed.length === expected) return listed;
    throw new InputError(`"${key}" must be a list of ${counted(expected, 'name')}`);
  };
  return {
    columns: names('columns', frame.rows[0].length),
    index: names('index', frame.rows.length),
    rows: frame.rows,
  };
}

/** The orient "table" keeps the index as a first column, which it calls the primary key. */
function withIndex(frame: Frame, primaryKey: unknown): Frame {
  const { columns, rows } = frame;
  const first = String(columns?.[0]);
  if (!columns || ![String(primaryKey), 'index'].includes(first)) return frame;
  if (isKeyword({ text: first }, 'agent', 'item', 'round', 'time')) return frame;
  return { columns: columns.slice(1), index: rows.map(([label]) => label), rows: rows.map((row) => row.slice(1)) };
}

/** A key that holds nothing but names heads a column, and so do the others. */
function uprightFrame(frame: Frame): Frame {
  const { keyed, index = [], rows } = frame;
  const headsColumn = (row: unknown[], at: number): boolean => {
    if (/^(agent|item)s?([ _]?(id|name))?$/i.test(String(index[at]))) return true;
    return (
      row.length > 1 && row.every((entry) => typeof entry === 'string' && isName({ text: entry, line: 0, column: 0 }))
    );
  };
  return keyed && rows.some(headsColumn) ? transposed(frame) : frame;
}

function transposed({ columns, index, rows }: Frame): Frame {
  return {
    columns: index,
    index: columns,
    rows: range(rows[0].length).map((column) => rows.map((row) => row[column])),
  };
}

function cellsOf(entries: unknown[], line: number, place: string): Row {
  const within = { place };
  return entries.map((entry, at): Cell => {
    if (typeof entry === 'object' && entry !== null) {
      const hint = line === 0 ? ' (write a table with several levels of names as CSV)' : '';
      throw new InputError(`${place}, entry ${at + 1}: ${shown(entry)} is neither a number nor a name${hint}`);
    }
    const text = String(entry);
    const cell: Cell = { text, line, column: at + 1, within };
    if (/^-?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(text)) cell.stored = true;
    return cell;
  });
}
