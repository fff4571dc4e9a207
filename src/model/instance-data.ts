import { at, InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { range, sum } from '../support/lists.js';
import { counted, quoted, suggestion, wholeNumber } from '../support/words.js';
import { selectData } from './data.js';
import { calendarRounds, defaultNames, type Instance, type InstanceOutline, type Kind } from './instance.js';
import { mergedData, parseData } from './plain-data.js';
import { parseRational, type Rational, ZERO } from './rational.js';
import { parseBatches, parseSetting, parseWeights, type SettingOptions } from './shape.js';
import { Symbols } from './symbols.js';

/** These replace what the instance itself says. */
export interface Overrides extends SettingOptions {
  batches?: readonly number[] | string;
  /** Puts all items in one batch. */
  static?: boolean;
  /** Agents and items to leave out, by name. `batches` and `weights` then describe those that remain. */
  drop?: readonly string[];
  /** Numbers for the symbols in values such as 1-ε, each as `NAME=NUMBER`. */
  set?: readonly string[];
  /** Reads a missing value as 0. */
  missing?: 'zero';
}

/** The keys that other formats carry beside their values, under the same names. */
export const CARRIED_KEYS = ['model', 'delta', 'kind', 'note', 'source'] as const;
export const INSTANCE_KEYS: readonly string[] = [
  ...CARRIED_KEYS,
  'agents',
  'weights',
  'items',
  'batches',
  'values',
  'bundleValues',
  'data',
  'feasible',
  '$schema',
];

export function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

function isScalar(data: unknown): data is string | number | bigint {
  return typeof data === 'string' || typeof data === 'number' || typeof data === 'bigint';
}

/** Any piece of data as it should appear in a message. */
export function shown(data: unknown): string {
  if (Array.isArray(data)) return 'a list';
  if (isRecord(data)) return 'an object';
  return typeof data === 'string' ? quoted(data) : String(data);
}

export function refuseUnknownKeys(data: Record<string, unknown>, known: readonly string[]): void {
  for (const key of Object.keys(data)) {
    if (!known.includes(key))
      throw new InputError(`unknown key ${quoted(key)}.${suggestion(key.toLowerCase(), known)}`);
  }
}

/** Call this before building a matrix: a short file can describe a huge one by leaving values out. */
export function refuseOversize(agents: number, items: number): void {
  const sizes = { agents, items, values: agents * items };
  for (const what of ['agents', 'items', 'values'] as const) {
    if (sizes[what] > LIMITS[what]) throw new InputError(`${sizes[what]} ${what} go past the limit of ${LIMITS[what]}`);
  }
}

/** Validates an instance with additive values, given as plain data, under the overrides. `placeOf` says where a value stood in the user's file. */
export function instanceFromData(
  data: unknown,
  overrides: Overrides = {},
  placeOf: (agent: number, column: number) => string = () => 'values',
): Instance {
  if (!isRecord(data)) throw new InputError('an instance is an object with a "values" key');
  refuseUnknownKeys(data, INSTANCE_KEYS);
  if (data.bundleValues !== undefined) {
    throw new InputError('this needs additive values, one for each item, but the instance has bundle values');
  }
  const rows = readRows(data.values, 'values');
  const { outline, keptAgents, order, agents, items, symbols } = readOutline(
    data,
    overrides,
    rows.length,
    rows[0].length,
  );
  const valueAt = (agent: number, column: number): Rational => {
    try {
      return readValue(rows[agent][column], outline.kind, overrides.missing, symbols);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const whose = `agent ${quoted(agents[agent])}, item ${quoted(items[column])}`;
      throw new InputError(`${placeOf(agent, column)}, ${whose}: ${error.message}`);
    }
  };
  const values = keptAgents.map((agent) => order.map((column) => valueAt(agent, column)));
  symbols.refuseUnused();
  return { ...outline, values };
}

/** All but the values, with what it takes to read those: the data's own names, and which of them remain, in order. */
export function readOutline(
  data: Record<string, unknown>,
  overrides: Overrides,
  agentCount: number,
  itemCount: number,
): {
  outline: InstanceOutline;
  agents: string[];
  items: string[];
  keptAgents: number[];
  order: number[];
  symbols: Symbols;
} {
  refuseUnknownKeys(data, INSTANCE_KEYS);
  for (const key of CARRIED_KEYS) {
    const given = data[key];
    if (given === undefined || (key === 'delta' ? isScalar(given) : typeof given === 'string')) continue;
    throw new InputError(`"${key}" must be ${key === 'delta' ? 'a number' : 'text'}, not ${shown(given)}`);
  }
  const given = data as SettingOptions & Pick<Instance, 'note' | 'source'>;
  const setting = parseSetting({
    model: overrides.model ?? given.model,
    // The file's δ belongs to the file's model.
    delta: overrides.delta ?? (overrides.model === 'cumulative' ? undefined : given.delta),
    kind: overrides.kind ?? given.kind,
  });
  const symbols = new Symbols(overrides.set ?? []);
  const key = data.bundleValues === undefined ? 'values' : 'bundleValues';
  const agents = readNames('agents', data.agents, agentCount, key) ?? defaultNames('a', agentCount);
  const names = readNames('items', data.items, itemCount, key) ?? defaultNames('g', itemCount);
  const kept = keptAfter(overrides.drop ?? [], agents, names);
  const { sizes, order } = readBatches(data.batches, names, kept.item, overrides);
  const keptAgents = range(agentCount).filter(kept.agent);
  const givenWeights = Array.isArray(given.weights)
    ? given.weights.map((weight) => at('weights', () => symbols.evaluate(String(weight)))?.toFraction() ?? weight)
    : given.weights;
  const weights =
    overrides.weights !== undefined
      ? parseWeights(overrides.weights, keptAgents.length).weights
      : parseWeights(givenWeights, agentCount).weights?.filter((_, agent) => kept.agent(agent));
  const namesRounds = data.batches !== undefined || overrides.batches !== undefined || overrides.static;
  const [agentNames, itemNames] = [keptAgents.map((agent) => agents[agent]), order.map((column) => names[column])];
  const ownData = selectData(
    selectData(parseData(data.data, agents, names).data, 'agent', keptAgents).data,
    'item',
    order,
  );
  const feasible = readFeasible(data.feasible);
  const outline: InstanceOutline = {
    ...setting,
    ...(weights && { weights }),
    ...mergedData(ownData.data, parseData(overrides.data, agentNames, itemNames).data),
    ...(feasible.length > 0 && { feasible }),
    agents: agentNames,
    items: itemNames,
    batches: sizes,
    ...(!namesRounds && { roundsAssumed: true }),
    ...(given.note !== undefined && { note: given.note }),
    ...(given.source !== undefined && { source: given.source }),
  };
  return { outline, agents, items: names, keptAgents, order, symbols };
}

function readFeasible(given: unknown = []): string[] {
  const names: unknown[] = [given].flat();
  if (names.every((name) => typeof name === 'string')) return names;
  throw new InputError('"feasible" must be a list of the names of notions');
}

export function readRows(values: unknown, key: 'values' | 'bundleValues'): unknown[][] {
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError(`"${key}" must be a list with one row of numbers for each agent`);
  }
  for (const [index, row] of values.entries()) {
    if (!Array.isArray(row) || row.length === 0)
      throw new InputError(`${key}, row ${index + 1}: must be a list of numbers`);
    if (row.length !== values[0].length) {
      throw new InputError(
        `${key}, row ${index + 1}: has ${counted(row.length, 'value')}, but row 1 has ${values[0].length}`,
      );
    }
  }
  refuseOversize(values.length, values[0].length);
  return values;
}

export function readValue(given: unknown, kind: Kind, missing: Overrides['missing'], symbols: Symbols): Rational {
  if (given === null || given === undefined || given === '') {
    if (missing === 'zero') return ZERO;
    throw new InputError('the value is missing (--missing zero reads missing values as 0)');
  }
  if (!isScalar(given)) throw new InputError(`${shown(given)} is not a number`);
  const value = (typeof given === 'string' && symbols.evaluate(given)) || parseRational(given);
  if (value.s >= 0n || kind === 'mixed') return value;
  throw new InputError(
    `${quoted(String(given))} is negative (for costs, give positive numbers and --kind chores; for values of both signs, --kind mixed)`,
  );
}

export function readNames(
  key: 'agents' | 'items',
  given: unknown,
  expected: number,
  rows = 'values',
): string[] | undefined {
  if (given === undefined) return undefined;
  if (!Array.isArray(given)) throw new InputError(`"${key}" must be a list of names`);
  if (given.length !== expected) {
    const lines = counted(expected, key === 'agents' ? 'row' : 'column');
    throw new InputError(`"${key}" has ${counted(given.length, 'name')}, but "${rows}" has ${lines}`);
  }
  const seen = new Set<string>();
  for (const [index, name] of given.entries()) {
    if (typeof name !== 'string' || name === '')
      throw new InputError(`${key}, entry ${index + 1}: a name must be some text, not ${shown(name)}`);
    if (seen.has(name)) throw new InputError(`${key}, entry ${index + 1}: the name ${quoted(name)} is used twice`);
    seen.add(name);
  }
  return given;
}

/** Which agents and items remain. Where both have a name, `agent:NAME` and `item:NAME` tell them apart. */
function keptAfter(
  drop: readonly string[],
  agents: string[],
  items: string[],
): Record<'agent' | 'item', (index: number) => boolean> {
  const dropped = { agent: new Set<number>(), item: new Set<number>() };
  for (const name of drop) {
    const [agent, item] = [indexOfName(name, 'agent', agents), indexOfName(name, 'item', items)];
    if (agent >= 0 && item >= 0) {
      throw new InputError(`--drop: ${quoted(name)} is an agent and an item. Write agent:${name} or item:${name}`);
    }
    if (agent >= 0) dropped.agent.add(agent);
    else if (item >= 0) dropped.item.add(item);
    else throw new InputError(`--drop: nothing is called ${quoted(name)}.${suggestion(name, [...agents, ...items])}`);
  }
  if (dropped.agent.size === agents.length) throw new InputError('--drop leaves no agent');
  if (dropped.item.size === items.length) throw new InputError('--drop leaves no item');
  return { agent: (index) => !dropped.agent.has(index), item: (index) => !dropped.item.has(index) };
}

function indexOfName(name: string, side: 'agent' | 'item', names: string[]): number {
  return names.findIndex((own) => name === own || name === `${side}:${own}`);
}

/** The batch sizes, and the columns that are kept in calendar order. A round that loses all its items goes. */
function readBatches(
  given: unknown,
  items: string[],
  isKept: (column: number) => boolean,
  overrides: Overrides,
): { sizes: number[]; order: number[] } {
  if (given !== undefined && !Array.isArray(given)) {
    throw new InputError('"batches" must be a list of sizes, or of lists of item names');
  }
  const named = given !== undefined && given.length > 0 && given.every(Array.isArray);
  const order = named ? orderByName(given, items) : range(items.length);
  const size = (batch: unknown, index: number): number => {
    if (!named && !isScalar(batch)) {
      throw new InputError(
        `batches, round ${index + 1}: give a size for every round, or a list of names for every round`,
      );
    }
    return wholeNumber(`the size of batch ${index + 1}`, Array.isArray(batch) ? batch.length : batch, 1);
  };
  const holding = (sizes: number[], count: number): number[] => {
    if (sum(sizes) === count) return sizes;
    throw new InputError(`the batches hold ${counted(sum(sizes), 'item')}, but there are values for ${count}`);
  };
  const kept = order.filter(isKept);
  if (overrides.static && overrides.batches !== undefined) {
    throw new InputError('--static puts all items in one batch, so it cannot go with --batches');
  }
  if (overrides.static) return { sizes: [kept.length], order: kept };
  if (overrides.batches !== undefined)
    return { sizes: holding(parseBatches(overrides.batches), kept.length), order: kept };
  if (given === undefined) return { sizes: kept.map(() => 1), order: kept };
  const sizes = holding(Array.from(given, size), items.length);
  if (kept.length === items.length) return { sizes, order };
  const remaining = calendarRounds(sizes).map(({ start, end }) => order.slice(start, end).filter(isKept).length);
  return { sizes: remaining.filter((count) => count > 0), order: kept };
}

function orderByName(batches: unknown[][], items: string[]): number[] {
  const waiting = new Map(items.map((name, column) => [name, column]));
  const order = batches.flatMap((batch, index) =>
    batch.map((name) => {
      if (typeof name !== 'string')
        throw new InputError(`batches, round ${index + 1}: ${shown(name)} is not an item's name`);
      const column = waiting.get(name);
      if (column === undefined) {
        const cause = items.includes(name) ? 'is listed twice' : `is unknown.${suggestion(name, items)}`;
        throw new InputError(`batches, round ${index + 1}: the item ${quoted(name)} ${cause}`);
      }
      waiting.delete(name);
      return column;
    }),
  );
  for (const name of waiting.keys()) throw new InputError(`batches: the item ${quoted(name)} is in no round`);
  return order;
}
