// fairpyx's capacities and conflicts, as data and the library's notions that read it. Each table has fairpyx's name.

import type { Axis, DataTable } from '../model/data.js';
import type { InstanceOutline } from '../model/instance.js';
import { isRecord, shown } from '../model/instance-data.js';
import { rationalToData } from '../model/rational.js';
import { at, InputError } from '../support/errors.js';

export const HONOURED = ['agent_capacities', 'agent_conflicts', 'item_conflicts'] as const;
type Honoured = (typeof HONOURED)[number];

const AXES: Record<Honoured, string> = {
  agent_capacities: 'agent',
  agent_conflicts: 'agent,item',
  item_conflicts: 'item,item',
};

const notionOf = (key: Honoured): string => key.replace('_', '-');

/** As the file calls them. Those without names are numbered from 0. */
type Names = Record<Axis, readonly string[]>;

/** fairpyx takes a list, an object by name, or one entry that all share. */
function byName(given: unknown, axis: Axis, { [axis]: names }: Names): unknown[] {
  if (Array.isArray(given) && given.length !== names.length) {
    throw new InputError(`it has ${given.length} entries, but there are ${names.length} ${axis}s`);
  }
  if (!isRecord(given)) return Array.isArray(given) ? given : names.map(() => given);
  for (const name of Object.keys(given)) placeOf(name, axis, names);
  return names.map((name) => (Object.hasOwn(given, name) ? given[name] : undefined));
}

function placeOf(name: unknown, axis: Axis, names: readonly string[]): number {
  const place = names.indexOf(String(name));
  if (place < 0) throw new InputError(`it has the ${axis} ${shown(name)}, which "valuations" lacks`);
  return place;
}

function conflictsOf(given: unknown, axis: Axis, names: Names): number[][] {
  return byName(given, axis, names).map((listed = []) => {
    if (!Array.isArray(listed)) throw new InputError(`a list of items is expected, not ${shown(listed)}`);
    const places = new Set(listed.map((item) => placeOf(item, 'item', names.item)));
    return names.item.map((_, item) => Number(places.has(item)));
  });
}

function tableOf(key: Honoured, given: unknown, names: Names): object {
  if (key === 'agent_capacities') return { agents: byName(given, 'agent', names) };
  if (key === 'agent_conflicts') return { agentsByItems: conflictsOf(given, 'agent', names) };
  const listed = conflictsOf(given, 'item', names);
  return { items: listed.map((row, item) => row.map((conflict, other) => conflict | listed[other][item])) };
}

/** The `data` and `feasible` of the instance, as plain data. */
export function readConstraints(file: Record<string, unknown>, keys: readonly Honoured[], names: Names): object {
  if (keys.length === 0) return {};
  const tables = keys.map((key) => [key, at(`"${key}"`, () => tableOf(key, file[key], names))]);
  return {
    data: { ...(file.data as object), ...Object.fromEntries(tables) },
    feasible: [file.feasible ?? [], keys.map(notionOf)].flat(),
  };
}

/** The constraints that fairpyx has, under its keys, and what is left of the instance's data and notions. */
export function writeConstraints(instance: InstanceOutline): {
  entries: [key: string, value: object][];
  rest: Pick<InstanceOutline, 'data' | 'feasible'>;
} {
  const { agents, items, feasible = [], data = new Map<string, DataTable>() } = instance;
  const keys = HONOURED.filter((key) => feasible.includes(notionOf(key)) && `${data.get(key)?.axes}` === AXES[key]);
  const entries = keys.map((key): [string, object] => {
    const { axes, rows } = data.get(key) as DataTable;
    const listed =
      axes.length === 1
        ? rows[0].map(rationalToData)
        : rows.map((row) => items.filter((_, item) => row[item].n !== 0n));
    return [
      key,
      Object.fromEntries((axes[0] === 'agent' ? agents : items).map((name, place) => [name, listed[place]])),
    ];
  });
  const tables = [...data].filter(([name]) => !keys.some((key) => key === name));
  const notions = feasible.filter((name) => !keys.some((key) => notionOf(key) === name));
  return {
    entries,
    rest: { ...(tables.length > 0 && { data: new Map(tables) }), ...(notions.length > 0 && { feasible: notions }) },
  };
}
