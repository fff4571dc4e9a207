import { defaultNames, type Instance, type InstanceData } from '../model/instance.js';
import { LIMITS } from '../model/limits.js';
import { parseRational, type Rational } from '../model/rational.js';
import { parseBatches, parseSetting, type SettingOptions } from '../model/shape.js';
import { InputError } from '../support/errors.js';
import { range, sum } from '../support/lists.js';
import { counted, quoted, suggestion, wholeNumber } from '../support/words.js';

/** These replace what the instance itself says. */
export interface Overrides extends SettingOptions {
  batches?: readonly number[] | string;
}

const KEYS = ['model', 'delta', 'kind', 'agents', 'items', 'batches', 'values', 'note', 'source'];

export function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

/** Validates an instance given as plain data. */
export function instanceFromData(data: unknown, overrides: Overrides = {}): Instance {
  if (!isRecord(data)) throw new InputError('an instance is an object with a "values" key');
  for (const key of Object.keys(data)) {
    if (!KEYS.includes(key)) throw new InputError(`unknown key ${quoted(key)}.${suggestion(key, KEYS)}`);
  }
  const rows = readRows(data.values);
  const agents = readNames('agents', data.agents, rows.length) ?? defaultNames('a', rows.length);
  const names = readNames('items', data.items, rows[0].length) ?? defaultNames('g', rows[0].length);
  const { sizes, order } = readBatches(data.batches, names, overrides.batches);
  const given = data as Partial<InstanceData>;
  return {
    ...parseSetting({
      model: overrides.model ?? given.model,
      // The file's δ belongs to the file's model.
      delta: overrides.delta ?? (overrides.model === 'cumulative' ? undefined : given.delta),
      kind: overrides.kind ?? given.kind,
    }),
    agents,
    items: order.map((item) => names[item]),
    batches: sizes,
    values: rows.map((row, agent) => order.map((item) => readValue(row[item], agents[agent], names[item]))),
    ...(data.note !== undefined && { note: String(data.note) }),
    ...(data.source !== undefined && { source: String(data.source) }),
  };
}

function readRows(values: unknown): unknown[][] {
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError('"values" must be a list with one row of numbers for each agent');
  }
  for (const [index, row] of values.entries()) {
    if (!Array.isArray(row) || row.length === 0)
      throw new InputError(`values, row ${index + 1}: must be a list of numbers`);
    if (row.length !== values[0].length) {
      throw new InputError(
        `values, row ${index + 1}: has ${counted(row.length, 'value')}, but row 1 has ${values[0].length}`,
      );
    }
  }
  for (const [what, size] of [
    ['agents', values.length],
    ['items', values[0].length],
    ['values', values.length * values[0].length],
  ] as const) {
    if (size > LIMITS[what]) throw new InputError(`${size} ${what} go past the limit of ${LIMITS[what]}`);
  }
  return values;
}

function readValue(given: unknown, agent: string, item: string): Rational {
  try {
    if (typeof given !== 'string' && typeof given !== 'number' && typeof given !== 'bigint') {
      throw new InputError(
        given === null || given === undefined ? 'the value is missing' : 'the value is not a number',
      );
    }
    const value = parseRational(given);
    if (value.s >= 0n) return value;
    throw new InputError(`${quoted(String(given))} is negative (for costs, give positive numbers and --kind chores)`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`values, agent ${quoted(agent)}, item ${quoted(item)}: ${error.message}`);
  }
}

function readNames(key: 'agents' | 'items', given: unknown, expected: number): string[] | undefined {
  if (given === undefined) return undefined;
  if (!Array.isArray(given)) throw new InputError(`"${key}" must be a list of names`);
  if (given.length !== expected) {
    const lines = counted(expected, key === 'agents' ? 'row' : 'column');
    throw new InputError(`"${key}" has ${counted(given.length, 'name')}, but "values" has ${lines}`);
  }
  const seen = new Set<string>();
  for (const [index, name] of given.entries()) {
    if (typeof name !== 'string' || name === '')
      throw new InputError(`${key}, entry ${index + 1}: a name must be text`);
    if (seen.has(name)) throw new InputError(`${key}, entry ${index + 1}: the name ${quoted(name)} is used twice`);
    seen.add(name);
  }
  return given;
}

/** The batch sizes, and the columns in calendar order. */
function readBatches(
  given: unknown,
  items: string[],
  override: Overrides['batches'],
): { sizes: number[]; order: number[] } {
  if (given !== undefined && !Array.isArray(given)) {
    throw new InputError('"batches" must be a list of sizes, or of lists of item names');
  }
  const named = given !== undefined && given.length > 0 && given.every(Array.isArray);
  const order = named ? orderByName(given, items) : range(items.length);
  const size = (batch: unknown, index: number): number =>
    wholeNumber(`the size of batch ${index + 1}`, named ? (batch as unknown[]).length : batch, 1);
  const sizes = override === undefined ? (given?.map(size) ?? items.map(() => 1)) : parseBatches(override);
  if (sum(sizes) !== items.length) {
    throw new InputError(`the batches hold ${counted(sum(sizes), 'item')}, but "values" has ${items.length}`);
  }
  return { sizes, order };
}

function orderByName(batches: unknown[][], items: string[]): number[] {
  const waiting = new Map(items.map((name, column) => [name, column]));
  const order = batches.flatMap((batch, index) =>
    batch.map((entry) => {
      const name = String(entry);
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
