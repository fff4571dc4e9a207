import { type Data, describeData, readData } from './data.js';
import {
  counted,
  type Fields,
  type Fraction,
  fields,
  fraction,
  gcd,
  list,
  need,
  show,
  signed,
  total,
  upTo,
  whole,
  word,
} from './input.js';
import { bytesOf, needShort, roomFor, within } from './limits.js';
import { sha256 } from './sha256.js';

export type Kind = 'goods' | 'chores' | 'mixed';

/** The proofs made for the EF1 family rest on values that are not negative, so `mixed` has to be asked for. */
const UNMIXED: readonly Kind[] = ['goods', 'chores'];
export const KINDS: readonly Kind[] = [...UNMIXED, 'mixed'];

export interface Calendar {
  kind: Kind;
  /** Whether more is better. */
  goods: boolean;
  future: boolean;
  delta: Fraction;
  /** Batch sizes in calendar order. */
  batches: number[];
}

/** An item, with its value to each agent: discounted to round 1, and times the instance's `scale`. */
export interface Item {
  name: string;
  values: bigint[];
}

export interface Instance {
  goods: boolean;
  agents: string[];
  /**
   * The batches in the order in which they start to count: last round first in the future model. What counts at a
   * round is then a prefix of this list, and its values differ from the true ones by one positive factor.
   */
  rounds: Item[][];
  scale: bigint;
  /** No value is longer than this. */
  bytes: number;
  /** The instance in words. */
  description: string;
}

export function readCalendar(data: Fields, step: string, kinds = UNMIXED): Calendar {
  const future = word(data.model, `${step}.model`, ['future', 'cumulative']) === 'future';
  const [p, q] = fraction(future ? data.delta : (data.delta ?? 1), `${step}.delta`);
  need(p > 0n && (future ? p <= q : p === q), `${step}.delta`, 'it must be in (0, 1], and 1 in the cumulative model');
  const batches = list(data.batches, `${step}.batches`).map((size) => whole(size, `${step}.batches`, 1));
  need(batches.length > 0, `${step}.batches`, 'there is no round');
  const kind = word(data.kind, `${step}.kind`, kinds);
  return { kind, goods: kind !== 'chores', future, delta: [p, q], batches };
}

export function describeTime({ future, delta, batches }: Calendar): string {
  return `${counted(batches.length, 'round')}, ${future ? `future model, δ = ${show(delta)}` : 'cumulative model'}`;
}

export const countedItems = (count: number, kind: Kind): string =>
  counted(count, { goods: 'good', chores: 'chore', mixed: 'mixed item' }[kind]);

/** The weights, scaled to add up to 1, and the agents in words. */
export function readAgents(agents: number, given: unknown, step: string): { weights: Fraction[]; words: string } {
  within('the instance', agents);
  const words = counted(agents, 'agent');
  if (given === undefined) return { weights: upTo(agents).map(() => [1n, BigInt(agents)]), words };
  const stated = list(given, step, agents).map((weight) => fraction(weight, step));
  need(
    stated.every(([above]) => above > 0n),
    step,
    'positive numbers are expected',
  );
  const common = stated.reduce((lcm, [, below]) => needShort(lcm * (below / gcd(lcm, below))), 1n);
  const shares = stated.map(([above, below]) => (above * common) / below);
  const sum = total(shares);
  return { weights: shares.map((share) => [share, sum]), words: `${words} weighted ${stated.map(show).join(':')}` };
}

function readNames(data: unknown, step: string, length?: number): string[] {
  const names = list(data, step, length);
  const valid =
    names.length > 0 && names.every((name) => typeof name === 'string') && new Set(names).size === names.length;
  need(valid, step, 'distinct names are expected');
  return names as string[];
}

/** All that is known of an instance but its values. */
export interface Outline extends Omit<Instance, 'rounds'> {
  /** In calendar order. */
  items: string[];
  calendar: Calendar;
  weights: Fraction[];
  data: Data;
  fingerprint: string;
}

export interface StatedInstance extends Instance, Outline {
  /** As the file has them: for each agent, in calendar order, and not discounted. */
  values: Fraction[][];
  bundleValues?: undefined;
}

export function describeInstance(agents: string, items: number, calendar: Calendar, fingerprint: string): string {
  return `this instance (${agents}, ${countedItems(items, calendar.kind)}, ${describeTime(calendar)}, fingerprint ${fingerprint})`;
}

/** Version 1 has no weights and no data. */
export function readOutline(
  given: unknown,
  version: unknown,
  kinds: readonly Kind[],
  valuesKey: string,
): Pick<Outline, 'calendar' | 'agents' | 'weights' | 'items' | 'data'> & { rows: unknown; words: string } {
  const data = fields(given, 'instance', [
    'note',
    'source',
    'model',
    'delta',
    'kind',
    'agents',
    'items',
    'batches',
    valuesKey,
    ...(version === 1 ? [] : ['weights', 'data']),
  ]);
  const calendar = readCalendar(data, 'instance', kinds);
  const agents = readNames(data.agents, 'instance.agents');
  const { weights, words } = readAgents(agents.length, data.weights, 'instance.weights');
  const items = readNames(
    data.items,
    'instance.items',
    calendar.batches.reduce((sum, size) => sum + size),
  );
  const tables = readData(data.data, agents.length, items.length, 'instance.data');
  return { rows: data[valuesKey], data: tables, calendar, agents, weights, words, items };
}

/** An instance with additive values. Version 1 shows only the start of the fingerprint. */
export function readInstance(given: unknown, version: unknown = 2, kinds = UNMIXED): StatedInstance {
  const { rows, data, calendar, agents, weights, words, items: names } = readOutline(given, version, kinds, 'values');
  const { kind, goods, future, delta, batches } = calendar;
  const values = list(rows, 'instance.values', agents.length).map((row, agent) => {
    const step = `instance.values, row ${agent + 1}`;
    return list(row, step, names.length).map((value) => (kind === 'mixed' ? signed : fraction)(value, step));
  });

  // Round t (from 0) is weighted by δ^t. Multiplying everything by `scale` clears all denominators.
  const [p, q] = delta;
  const last = BigInt(batches.length - 1);
  const count = agents.length * names.length;
  const longest = values.flat().reduce((most, [above]) => Math.max(most, bytesOf(above)), 0);
  const discounted = longest + (q === 1n ? 0 : (batches.length * (q - 1n).toString(2).length) / 8);
  let [common, bytes] = [1n, discounted];
  for (const below of new Set(values.flat().map(([, below]) => below))) {
    common *= below / gcd(common, below);
    bytes = discounted + bytesOf(common);
    roomFor(count, bytes);
  }
  const scale = common * q ** last;
  let [next, weight] = [0, scale];
  const rounds = batches.map((size, round) => {
    if (round > 0) weight = (weight / q) * p;
    return upTo(size).map((): Item => {
      const item = next++;
      return { name: names[item], values: values.map((row) => (row[item][0] * weight) / row[item][1]) };
    });
  });

  // The statement names the numbers that it is about, so it cannot be quoted of any others.
  const numbers = JSON.stringify([batches, values.map((row) => row.map(show))]);
  const fingerprint = sha256(numbers + describeData(data)).slice(0, version === 1 ? 16 : 64);
  const description = describeInstance(words, names.length, calendar, fingerprint);
  return {
    goods,
    agents,
    items: names,
    rounds: future ? rounds.reverse() : rounds,
    scale,
    bytes,
    description,
    calendar,
    weights,
    data,
    values,
    fingerprint,
  };
}
