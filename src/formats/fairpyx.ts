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
import { at, InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { quoted } from '../support/words.js';
import { refuseConstraints } from './constraints.js';
import { HONOURED, readConstraints } from './fairpyx-constraints.js';
import { warnOfRounding } from './floats.js';
import { frameOf, holdsValuations } from './nested-forms.js';
import { type ReadOptions, warnOfUnused } from './options.js';
import { labelsOfSets } from './table/bundle-labels.js';

/** These are outside the model. */
const CONSTRAINTS = [
  'item_capacities',
  'agent_target_weights',
  'item_weights',
  'item_categories',
  'agent_category_capacities',
  'category_capacities',
];
const NAMES_SAMPLED = 300;
const WEIGHTS = ['agent_entitlements', 'weights'];
const SHARED_KEYS = [...CARRIED_KEYS, 'batches', 'data', 'feasible'];

/** Reads fairpyx's `valuations`, bare or among the other arguments of its `Instance`. */
export function readFairpyx(data: unknown, options: ReadOptions): Instance {
  const file = isRecord(data) && holdsValuations(data) ? data : { valuations: data };
  refuseUnknownKeys(file, ['valuations', 'agents', 'items', ...SHARED_KEYS, ...WEIGHTS, ...HONOURED, ...CONSTRAINTS]);
  // --ignore-constraints asks for the values alone.
  const outside = options.ignoreConstraints ? [...HONOURED, ...CONSTRAINTS, 'agent_entitlements'] : CONSTRAINTS;
  refuseConstraints(
    outside.filter((key) => isSet(file[key]) && !(key === 'item_capacities' && areAllOne(file[key]))),
    options,
  );
  warnOfUnused(['names', 'decimal', 'dateOrder'], '"valuations"', options);
  if (options.layout === 'long') throw new InputError('"valuations" is a matrix, which --layout long cannot read');
  const byItem = options.layout === 'item-rows';
  const [outerKey, innerKey] = byItem ? (['items', 'agents'] as const) : (['agents', 'items'] as const);
  const { index, columns, rows } = at('valuations', () => frameOf(file.valuations, outerKey.slice(0, -1)));
  const [outer, inner] = [ordered(outerKey, index, file[outerKey]), ordered(innerKey, columns, file[innerKey])];
  const absent = outer.places?.indexOf(-1) ?? -1;
  if (inner.places && !byItem) refuseOversize(rows.length, inner.places.length);
  if (absent >= 0) throw new InputError(`"${outerKey}", entry ${absent + 1}: "valuations" has no values for it`);
  const values = (outer.places?.map((row) => rows[row]) ?? rows).map(
    (row) => inner.places?.map((at) => row[at]) ?? row,
  );
  const given: Record<string, unknown> = {
    ...Object.fromEntries(SHARED_KEYS.map((key) => [key, file[key]])),
    [outerKey]: outer.names,
    [innerKey]: inner.names,
    values: byItem ? values[0].map((_, agent) => values.map((row) => row[agent])) : values,
  };
  const [weightsKey, second] = WEIGHTS.filter((key) => isSet(file[key]) && !outside.includes(key));
  if (second) throw new InputError(`"${weightsKey}" and "${second}" both give the weights: keep one`);
  const weights = weightsKey && weightsIn(weightsKey, file[weightsKey], given.agents);
  warnOfRounding(values, options);
  const [set] = Array.isArray(given.items) ? labelsOfSets(given.items.slice(0, NAMES_SAMPLED).map(String)) : [];
  if (set !== undefined) {
    options.onWarning?.(
      `${quoted(set)} looks like a bundle, but "valuations" are additive, so it was read as one item. For bundle values, give the agents' objects without that key`,
    );
  }
  const rowsByAgent = given.values as unknown[][];
  const namesOf = (names: unknown, count: number): string[] =>
    (Array.isArray(names) ? names : range(count)).map(String);
  const constraints = readConstraints(
    file,
    HONOURED.filter((key) => isSet(file[key]) && !outside.includes(key)),
    { agent: namesOf(given.agents, rowsByAgent.length), item: namesOf(given.items, rowsByAgent[0]?.length ?? 0) },
  );
  return instanceFromData({ ...given, weights, ...constraints }, options, () => 'valuations');
}

const areAllOne = (given: unknown): boolean =>
  (typeof given === 'object' ? Object.values(given as object) : [given]).every((each) => Number(each) === 1);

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

/** One side's names. Where the file also lists them, that list gives their order, and `places` where each was found. */
function ordered(
  key: 'agents' | 'items',
  found: unknown[] | undefined,
  listed: unknown,
): { names: unknown; places?: number[] } {
  if (!found || !isSet(listed)) return { names: found ?? listed ?? undefined };
  const names = readNames(key, listed, Array.isArray(listed) ? listed.length : 0) ?? [];
  const [inList, places] = [new Set<unknown>(names), new Map(found.map((name, place) => [name, place]))];
  const unlisted = found.find((name) => !inList.has(name));
  if (unlisted !== undefined) throw new InputError(`"${key}" leaves out ${shown(unlisted)}, which "valuations" has`);
  return { names, places: names.map((name) => places.get(name) ?? -1) };
}
