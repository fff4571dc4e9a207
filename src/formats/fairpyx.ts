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
import { warnOfRounding } from './floats.js';
import { keysInOrder } from './json.js';
import { holdsValuations } from './nested-forms.js';
import { type ReadOptions, warnOfUnused } from './options.js';

const CONSTRAINTS = [
  'agent_capacities',
  'item_capacities',
  'agent_conflicts',
  'item_conflicts',
  'agent_target_weights',
  'item_weights',
  'item_categories',
  'agent_category_capacities',
  'category_capacities',
];
const WEIGHTS = ['agent_entitlements', 'weights'];
const SHARED_KEYS = [...CARRIED_KEYS, 'batches'];

/** Reads fairpyx's `valuations`, bare or among the other arguments of its `Instance`. */
export function readFairpyx(data: unknown, options: ReadOptions): Instance {
  const file = isRecord(data) && holdsValuations(data) ? data : { valuations: data };
  refuseUnknownKeys(file, ['valuations', 'agents', 'items', ...SHARED_KEYS, ...WEIGHTS, ...CONSTRAINTS]);
  // --ignore-constraints asks for the values alone.
  const outside = options.ignoreConstraints ? [...CONSTRAINTS, 'agent_entitlements'] : CONSTRAINTS;
  refuseConstraints(
    outside.filter((key) => isSet(file[key])),
    options,
  );
  warnOfUnused(['names', 'decimal', 'dateOrder'], '"valuations"', options);
  if (options.layout === 'long') throw new InputError('"valuations" is a matrix, which --layout long cannot read');
  const { valuations } = file;
  if (typeof valuations !== 'object' || !isSet(valuations)) {
    throw new InputError('"valuations" must hold a list or an object of values for each agent');
  }
  const byItem = options.layout === 'item-rows';
  const [outerKey, innerKey] = byItem ? (['items', 'agents'] as const) : (['agents', 'items'] as const);
  const keys = isRecord(valuations) ? ordered(outerKey, keysInOrder(valuations), file[outerKey], true) : undefined;
  const rows = isRecord(valuations) ? (keys ?? []).map((key) => valuations[key]) : (valuations as unknown[]);
  const whose = (index: number): string =>
    keys ? `${byItem ? 'item' : 'agent'} ${quoted(keys[index])}` : `row ${index + 1}`;
  const { names, values } = rows.every(isRecord)
    ? fromObjects(rows, innerKey, file[innerKey])
    : fromLists(rows, file[innerKey], whose);
  const given: Record<string, unknown> = {
    ...Object.fromEntries(SHARED_KEYS.map((key) => [key, file[key]])),
    [outerKey]: keys ?? file[outerKey] ?? undefined,
    [innerKey]: names,
    values: byItem ? values[0].map((_, agent) => values.map((row) => row[agent])) : values,
  };
  const [weightsKey, second] = WEIGHTS.filter((key) => isSet(file[key]) && !outside.includes(key));
  if (second) throw new InputError(`"${weightsKey}" and "${second}" both give the weights: keep one`);
  const weights = weightsKey && weightsIn(weightsKey, file[weightsKey], given.agents);
  warnOfRounding(values, options);
  return instanceFromData({ ...given, weights }, options, () => 'valuations');
}

function isSet(given: unknown): boolean {
  return given !== undefined && given !== null && (typeof given !== 'object' || Object.keys(given).length > 0);
}

/** fairpyx takes a list, an object by agent, or one number that all agents share. */
function weightsIn(key: string, given: unknown, agents: unknown): unknown {
  if (!isRecord(given)) return typeof given === 'string' && Number(given) > 0 ? undefined : given;
  // Agents without names are numbered from 0.
  const names: unknown[] = Array.isArray(agents) ? agents : Object.keys(given).map((_, index) => String(index));
  const stranger = Object.keys(given).find((name) => !names.includes(name));
  if (stranger !== undefined)
    throw new InputError(`"${key}" has the agent ${quoted(stranger)}, which "valuations" lacks`);
  return names.map((name) => {
    if (Object.hasOwn(given, String(name))) return given[String(name)];
    throw new InputError(`"${key}" leaves out the agent ${shown(name)}`);
  });
}

interface Matrix {
  /** Of the columns. */
  names: unknown;
  values: unknown[][];
}

function fromObjects(rows: Record<string, unknown>[], key: 'agents' | 'items', listed: unknown): Matrix {
  const found = new Set<string>();
  for (const row of rows) for (const item of keysInOrder(row)) found.add(item);
  const names = ordered(key, [...found], listed, false);
  if (key === 'items') refuseOversize(rows.length, names.length);
  else refuseOversize(names.length, rows.length);
  return { names, values: rows.map((row) => names.map((name) => (Object.hasOwn(row, name) ? row[name] : null))) };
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
  return { names: listed ?? undefined, values: rows as unknown[][] };
}

/** The names in `valuations`, in the order of the file's own list if it has one. */
function ordered(key: 'agents' | 'items', found: string[], listed: unknown, allNeeded: boolean): string[] {
  if (listed === undefined || listed === null) return found;
  const names = readNames(key, listed, Array.isArray(listed) ? listed.length : 0) ?? [];
  const [inList, inValuations] = [new Set(names), new Set(found)];
  const unlisted = found.find((name) => !inList.has(name));
  if (unlisted !== undefined) throw new InputError(`"${key}" leaves out ${quoted(unlisted)}, which "valuations" has`);
  const absent = allNeeded ? names.find((name) => !inValuations.has(name)) : undefined;
  if (absent !== undefined)
    throw new InputError(`"valuations" has no values for the ${key.slice(0, -1)} ${quoted(absent)}`);
  return names;
}
