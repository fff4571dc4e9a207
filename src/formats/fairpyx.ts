import type { Instance } from '../model/instance.js';
import {
  CARRIED_KEYS,
  instanceFromData,
  isRecord,
  readNames,
  refuseOversize,
  refuseUnknownKeys,
  shown,
} from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { counted, quoted } from '../support/words.js';
import { refuseConstraints } from './constraints.js';
import { keysInOrder } from './json.js';
import type { ReadOptions } from './options.js';

const CONSTRAINTS = [
  'agent_capacities',
  'item_capacities',
  'agent_conflicts',
  'item_conflicts',
  'agent_entitlements',
  'agent_target_weights',
  'item_weights',
  'item_categories',
  'agent_category_capacities',
  'category_capacities',
];
const SHARED_KEYS = [...CARRIED_KEYS, 'batches'];

/** Reads fairpyx's `valuations`, bare or among the other arguments of its `Instance`. */
export function readFairpyx(data: unknown, options: ReadOptions): Instance {
  const file = isWrapped(data) ? data : { valuations: data };
  refuseUnknownKeys(file, ['valuations', 'agents', 'items', ...SHARED_KEYS, ...CONSTRAINTS]);
  const isSet = (given: unknown): boolean =>
    given !== undefined && given !== null && (typeof given !== 'object' || Object.keys(given).length > 0);
  refuseConstraints(
    CONSTRAINTS.filter((key) => isSet(file[key])),
    options,
  );
  const { valuations } = file;
  if (typeof valuations !== 'object' || !isSet(valuations)) {
    throw new InputError('"valuations" must hold a list or an object of values for each agent');
  }
  const agents = isRecord(valuations) ? ordered('agents', keysInOrder(valuations), file.agents) : undefined;
  const rows = isRecord(valuations) ? (agents ?? []).map((agent) => valuations[agent]) : (valuations as unknown[]);
  const whose = (index: number): string => (agents ? `agent ${quoted(agents[index])}` : `row ${index + 1}`);
  const { items, values } = rows.every(isRecord) ? fromObjects(rows, file.items) : fromLists(rows, file.items, whose);
  const shared = Object.fromEntries(SHARED_KEYS.map((key) => [key, file[key]]));
  return instanceFromData(
    { ...shared, agents: agents ?? file.agents ?? undefined, items, values },
    options,
    () => 'valuations',
  );
}

/** Objects three deep can only be valuations under a misspelt key. */
function isWrapped(data: unknown): data is Record<string, unknown> {
  if (!isRecord(data)) return false;
  const holdsRows = (entry: unknown): boolean => isRecord(entry) && isRecord(Object.values(entry)[0]);
  return Object.hasOwn(data, 'valuations') || holdsRows(Object.values(data)[0]);
}

interface Matrix {
  items: unknown;
  values: unknown[];
}

function fromObjects(rows: Record<string, unknown>[], listed: unknown): Matrix {
  const found = new Set<string>();
  for (const row of rows) for (const item of keysInOrder(row)) found.add(item);
  const items = ordered('items', [...found], listed);
  refuseOversize(rows.length, items.length);
  return { items, values: rows.map((row) => items.map((item) => (Object.hasOwn(row, item) ? row[item] : null))) };
}

function fromLists(rows: unknown[], listed: unknown, whose: (index: number) => string): Matrix {
  for (const [index, row] of rows.entries()) {
    if (!Array.isArray(row)) {
      throw new InputError(
        `valuations, ${whose(index)}: has ${shown(row)}, but all agents need lists of values, or all need objects`,
      );
    }
    const { length } = rows[0] as unknown[];
    if (row.length !== length) {
      throw new InputError(
        `valuations, ${whose(index)}: has ${counted(row.length, 'value')}, but ${whose(0)} has ${length}`,
      );
    }
  }
  return { items: listed ?? undefined, values: rows };
}

/** The names in `valuations`, in the order of the file's own list if it has one. */
function ordered(key: 'agents' | 'items', found: string[], listed: unknown): string[] {
  if (listed === undefined || listed === null) return found;
  const names = readNames(key, listed, Array.isArray(listed) ? listed.length : 0) ?? [];
  const [inList, inValuations] = [new Set(names), new Set(found)];
  const unlisted = found.find((name) => !inList.has(name));
  if (unlisted !== undefined) throw new InputError(`"${key}" leaves out ${quoted(unlisted)}, which "valuations" has`);
  const absent = key === 'agents' ? names.find((name) => !inValuations.has(name)) : undefined;
  if (absent !== undefined) throw new InputError(`"valuations" has no values for the agent ${quoted(absent)}`);
  return names;
}
