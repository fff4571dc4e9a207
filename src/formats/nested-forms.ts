import { INSTANCE_KEYS, isRecord, refuseOversize, shown } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { counted, quoted } from '../support/words.js';
import { keysInOrder } from './json.js';

// Which form lists and objects have, and the rows that they hold.

/** Objects three deep can only be valuations under a misspelt key. */
export function holdsValuations(data: Record<string, unknown>): boolean {
  const [key, first] = Object.entries(data)[0] ?? [];
  return (
    Object.hasOwn(data, 'valuations') ||
    (!['values', 'bundleValues', 'data'].includes(key) && isRecord(first) && isRecord(first[keysInOrder(first)[0]]))
  );
}

/** A file with a misspelt "values" must stay ours, so that the complaint is about the spelling. */
export function holdsRows(data: Record<string, unknown>): boolean {
  const entries = Object.entries(data);
  if (isFrame(data)) return true;
  if (entries.length > 0 && entries.every(([key, row]) => isRecord(row) && key !== 'values')) return true;
  const isRow = ([key, row]: [string, unknown]): boolean =>
    !INSTANCE_KEYS.includes(key) && (isRecord(row) || (Array.isArray(row) && !Array.isArray(row[0])));
  return entries.length > 0 && entries.every(isRow);
}

/** Whether the object names its parts, as pandas' orients "split" and "table" do. */
export function isFrame(data: Record<string, unknown>): boolean {
  return typeof data.data === 'object' && (Object.hasOwn(data, 'columns') || isRecord(data.schema));
}

/** Rows of data, with the names that the nesting gives them. */
export interface Frame {
  columns?: unknown[];
  index?: unknown[];
  rows: unknown[][];
  /** The index holds an object's outer keys. */
  keyed?: boolean;
}

export function frameOf(data: unknown, what = 'key'): Frame {
  const index = isRecord(data) ? keysInOrder(data) : undefined;
  const entries: unknown[] = isRecord(data) ? (index ?? []).map((key) => data[key]) : Array.isArray(data) ? data : [];
  const whose = (at: number): string => (index ? `${what} ${quoted(index[at])}` : `row ${at + 1}`);
  const keyed = index !== undefined;
  if (entries.length === 0) throw new InputError('this holds no list or object of values');
  if (!keyed && entries.every((entry) => entry === null || typeof entry !== 'object')) return { rows: [entries] };
  if (entries.every(isRecord)) {
    const found = new Set<string>();
    for (const row of entries) for (const key of keysInOrder(row)) found.add(key);
    const columns = [...found];
    if (columns.length === 0) throw new InputError('this holds no values');
    refuseOversize(Math.min(entries.length, columns.length), Math.max(entries.length, columns.length));
    return {
      columns,
      index,
      keyed,
      rows: entries.map((row) => columns.map((key) => (Object.hasOwn(row, key) ? row[key] : null))),
    };
  }
  for (const [at, row] of entries.entries()) {
    if (!Array.isArray(row))
      throw new InputError(`${whose(at)}: has ${shown(row)}, but all rows must be lists of values, or all objects`);
    const { length } = entries[0] as unknown[];
    if (row.length === 0) throw new InputError(`${whose(at)}: has no values`);
    if (row.length !== length)
      throw new InputError(`${whose(at)}: has ${counted(row.length, 'value')}, but ${whose(0)} has ${length}`);
  }
  return { index, keyed, rows: entries as unknown[][] };
}
