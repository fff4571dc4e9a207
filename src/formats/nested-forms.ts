import { INSTANCE_KEYS, isRecord } from '../model/instance-data.js';
import { keysInOrder } from './json.js';

// Which form an object has, by its keys.

/** Objects three deep can only be valuations under a misspelt key. */
export function holdsValuations(data: Record<string, unknown>): boolean {
  const [key, first] = Object.entries(data)[0] ?? [];
  return (
    Object.hasOwn(data, 'valuations') ||
    (!['values', 'data'].includes(key) && isRecord(first) && isRecord(first[keysInOrder(first)[0]]))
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
