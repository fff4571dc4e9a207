import { at, InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { counted, quoted, suggestion } from '../support/words.js';
import type { Axis, Data, DataTable } from './data.js';
import { type NumberData, ONE, parseRational, type Rational, ZERO } from './rational.js';

type Names = Record<Axis, readonly string[]>;

const FORMS = 'give {"items": [...]}, {"agents": [...]}, {"agentsByItems": [[...], ...]} or a list of pairs of names';

const isObject = (given: unknown): given is Record<string, unknown> =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

/** Validates data about these agents and items. The result is to be spread into an instance or a shape. */
export function parseData(given: unknown, agents: readonly string[], items: readonly string[]): { data?: Data } {
  if (given === undefined) return {};
  if (!isObject(given)) throw new InputError('data: an object is expected, such as {"shelf": {"items": [1, 1, 2]}}');
  const tables = Object.keys(given).map((name): [string, DataTable] =>
    at(`data, ${quoted(name)}`, () => {
      if (!/^[A-Za-z_]\w*$/.test(name)) throw new InputError('a name has letters, digits and _, as in a formula');
      return [name, parseTable(given[name], { agent: agents, item: items })];
    }),
  );
  return mergedData(new Map(tables));
}

/** Later tables replace earlier ones of their name. Sorting makes equal data read alike. */
export function mergedData(...all: (Data | undefined)[]): { data?: Data } {
  const tables = [...new Map(all.flatMap((data) => [...(data ?? [])]))];
  return tables.length > 0 ? { data: new Map(tables.sort(([left], [right]) => (left < right ? -1 : 1))) } : {};
}

function parseTable(given: unknown, names: Names): DataTable {
  if (Array.isArray(given)) return fromPairs(given, names);
  const [[key, entries] = [], another] = isObject(given) ? Object.entries(given) : [];
  if (another) throw new InputError(`one key is expected: ${FORMS}`);
  if ((key === 'pairs' || key === 'edges') && Array.isArray(entries)) return fromPairs(entries, names);
  if (key === 'agentsByItems') return fromMatrix(entries, ['agent', 'item'], names);
  if (key !== 'agents' && key !== 'items') throw new InputError(FORMS);
  const axis = key === 'agents' ? 'agent' : 'item';
  if (!Array.isArray(entries) || !entries.every(Array.isArray)) {
    return { axes: [axis], rows: [parseRow(entries, axis, names)] };
  }
  const count = names[axis].length;
  const isNamed = entries.some(([first]) => /^\p{L}/u.test(first) && names[axis].includes(first));
  const isSquare = entries.length === count && entries.every((row) => row.length === count);
  const arePairs = isNamed || (!isSquare && entries.every((row) => row.length === 2));
  return arePairs ? fromPairs(entries, names, axis) : fromMatrix(entries, [axis, axis], names);
}

function parseNumber(given: unknown): Rational {
  if (typeof given === 'boolean') return given ? ONE : ZERO;
  if (typeof given === 'object' || given === undefined) throw new InputError('a number is expected');
  return parseRational(given as NumberData);
}

function parseRow(given: unknown, axis: Axis, { [axis]: names }: Names): Rational[] {
  const entries = isObject(given) ? inOrder(given, axis, names) : given;
  if (!Array.isArray(entries)) throw new InputError(`a list with a number for each ${axis} is expected`);
  if (entries.length !== names.length) {
    throw new InputError(`it has ${counted(entries.length, 'number')} for ${counted(names.length, axis)}`);
  }
  return entries.map((entry, index) => at(`${axis} ${quoted(names[index])}`, () => parseNumber(entry)));
}

function inOrder(byName: Record<string, unknown>, axis: Axis, names: readonly string[]): unknown[] {
  const known = new Set(names);
  const stranger = Object.keys(byName).find((name) => !known.has(name));
  if (stranger !== undefined)
    throw new InputError(`unknown ${axis} ${quoted(stranger)}.${suggestion(stranger, names)}`);
  return names.map((name) => (Object.hasOwn(byName, name) ? byName[name] : undefined));
}

function fromMatrix(given: unknown, axes: [Axis, Axis], names: Names): DataTable {
  const count = names[axes[0]].length;
  if (!Array.isArray(given) || given.length !== count) {
    throw new InputError(`${counted(count, 'row')} of numbers are expected, one for each ${axes[0]}`);
  }
  return { axes, rows: given.map((row, index) => at(`row ${index + 1}`, () => parseRow(row, axes[1], names))) };
}

/** An agent or an item by its name, or else by its place from 1. A place is an item's, unless `only` says otherwise. */
function parseEnd(given: unknown, names: Names, only?: Axis): { axis: Axis; index: number } {
  const name = String(given);
  const axes: Axis[] = only ? [only] : ['agent', 'item'];
  const [axis, another] = axes.filter((each) => names[each].includes(name));
  if (another) throw new InputError(`${quoted(name)} is an agent and an item, so give a table of numbers instead`);
  if (axis) return { axis, index: names[axis].indexOf(name) };
  if (/^\d+$/.test(name)) {
    const numbered = only ?? 'item';
    if (Number(name) >= 1 && Number(name) <= names[numbered].length) return { axis: numbered, index: Number(name) - 1 };
    throw new InputError(`${name} is no ${numbered}: they count from 1 to ${names[numbered].length}`);
  }
  const known = axes.flatMap((each) => names[each]);
  throw new InputError(`no ${axes.join(' or ')} is called ${quoted(name)}.${suggestion(name, known)}`);
}

/** A listed pair has the number 1, in either order, and any other has 0. */
function fromPairs(given: unknown[], names: Names, only?: Axis): DataTable {
  const pairs = given.map((pair, index) =>
    at(`pair ${index + 1}`, () => {
      if (!Array.isArray(pair) || pair.length !== 2) throw new InputError(`two names are expected, or else ${FORMS}`);
      return pair.map((end) => parseEnd(end, names, only)).sort((left, right) => left.axis.localeCompare(right.axis));
    }),
  );
  const axes = pairs[0]?.map(({ axis }) => axis) ?? [only ?? 'item', only ?? 'item'];
  const [down, across] = axes.map((axis) => names[axis]);
  if (down.length * across.length > LIMITS.values) {
    throw new InputError(`${down.length} × ${across.length} pairs go past the limit of ${LIMITS.values} numbers`);
  }
  const rows = down.map(() => across.map(() => ZERO));
  for (const [index, [first, second]] of pairs.entries()) {
    if (first.axis !== axes[0] || second.axis !== axes[1]) {
      throw new InputError(`pair ${index + 1} is (${first.axis}, ${second.axis}), but pair 1 is (${axes.join(', ')})`);
    }
    rows[first.index][second.index] = ONE;
    if (first.axis === second.axis) rows[second.index][first.index] = ONE;
  }
  return { axes, rows };
}
