import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import { type Data, dataToPlain, type PlainData } from './data.js';
import { formatRational, type NumberData, ONE, type Rational, rationalToData } from './rational.js';

export const MODELS = ['future', 'cumulative'] as const;
export const KINDS = ['goods', 'chores', 'mixed'] as const;
export type Model = (typeof MODELS)[number];
export type Kind = (typeof KINDS)[number];

/** An instance as it stands in a file, and as the library takes and returns it. */
export interface InstanceData {
  model?: Model;
  delta?: NumberData;
  kind?: Kind;
  agents?: readonly string[];
  /** One positive number an agent. Only their ratios matter, and they are equal by default. */
  weights?: readonly NumberData[];
  /** In calendar order. */
  items?: readonly string[];
  /** The size of each round's batch, or the names of its items. */
  batches?: readonly number[] | readonly (readonly string[])[];
  /** One row an agent, one column an item. */
  values: readonly (readonly NumberData[])[];
  bundleValues?: undefined;
  /** Named numbers that formulas can read. */
  data?: PlainData;
  /** Notions that every allocation of this instance must meet, as with the option `feasible`. */
  feasible?: readonly string[];
  note?: string;
  source?: string;
}

export interface BundleInstanceData extends Omit<InstanceData, 'values' | 'bundleValues'> {
  /** One row an agent, one column a bundle. Item k, from 0, is in bundle number b if bit k of b is set. */
  bundleValues: readonly (readonly NumberData[])[];
  values?: undefined;
}

export type AnyInstanceData = InstanceData | BundleInstanceData;

/** How time and values are read. δ is 1 in the cumulative model. Only `mixed` values can be negative. */
export interface Setting {
  model: Model;
  delta: Rational;
  kind: Kind;
  /** The agents' entitlements as they were given, if they were. */
  weights?: readonly Rational[];
  data?: Data;
}

/** All of a validated instance but its values. Agents, items and rounds are indexed from 0, items in calendar order. */
export interface InstanceOutline extends Setting {
  agents: readonly string[];
  items: readonly string[];
  /** Batch sizes in calendar order, each 1 or more. */
  batches: readonly number[];
  /** Set where neither the data nor an option named the rounds. */
  roundsAssumed?: true;
  feasible?: readonly string[];
  note?: string;
  source?: string;
}

/** An instance with additive values. */
export interface Instance extends InstanceOutline {
  values: readonly (readonly Rational[])[];
  bundleValues?: undefined;
}

/** It has no `values`, so code that adds up single items cannot be given it. */
export interface BundleInstance extends InstanceOutline {
  /** `bundleValues[agent][bundle]`, with bundles numbered as in bundles.ts. */
  bundleValues: readonly (readonly Rational[])[];
}

export type AnyInstance = Instance | BundleInstance;

/** The numbers of either kind of instance, for what does not read them as values. */
export const rowsOf = (instance: AnyInstance): Instance['values'] => instance.bundleValues ?? instance.values;

/** One round's batch: the items `start` to `end` − 1. */
export interface Round {
  /** In the calendar, from 1. */
  number: number;
  start: number;
  end: number;
}

export function defaultNames(prefix: 'a' | 'g', count: number): string[] {
  return range(count).map((index) => `${prefix}${index + 1}`);
}

/** An instance with the default names, from values already known to be valid. */
export function makeInstance(
  values: readonly (readonly Rational[])[],
  form: Partial<Setting> & { batches?: readonly number[]; valuations?: string } = {},
): Instance {
  ensure(!form.valuations, 'a shape of bundle values gets no additive instance');
  return {
    model: form.model ?? 'future',
    delta: form.delta ?? ONE,
    kind: form.kind ?? 'goods',
    ...(form.weights && { weights: form.weights }),
    ...(form.data && { data: form.data }),
    agents: defaultNames('a', values.length),
    items: defaultNames('g', values[0].length),
    batches: form.batches ?? values[0].map(() => 1),
    values,
  };
}

export function calendarRounds(batches: readonly number[]): Round[] {
  let end = 0;
  return batches.map((size, index) => {
    end += size;
    return { number: index + 1, start: end - size, end };
  });
}

/** The number of each item's round, from 1. */
export function roundOfEachItem(batches: readonly number[]): number[] {
  return batches.flatMap((size, index) => new Array<number>(size).fill(index + 1));
}

/** The rounds in the order in which they join the window that counts: last round first in `future`. */
export function windowRounds({ model, batches }: Pick<Instance, 'model' | 'batches'>): Round[] {
  const rounds = calendarRounds(batches);
  return model === 'future' ? rounds.reverse() : rounds;
}

export function instanceToData(instance: Instance): InstanceData;
export function instanceToData(instance: AnyInstance): AnyInstanceData;
export function instanceToData(instance: AnyInstance): AnyInstanceData {
  const rows = rowsOf(instance).map((row) => row.map(rationalToData));
  return {
    ...(instance.note !== undefined && { note: instance.note }),
    ...(instance.source !== undefined && { source: instance.source }),
    model: instance.model,
    ...(instance.model === 'future' && { delta: formatRational(instance.delta) }),
    kind: instance.kind,
    agents: instance.agents,
    ...(instance.weights && { weights: instance.weights.map(rationalToData) }),
    items: instance.items,
    batches: instance.batches,
    ...(instance.data && { data: dataToPlain(instance.data) }),
    ...(instance.feasible && { feasible: instance.feasible }),
    // The line for a user's program is put together with the values last.
    ...(instance.bundleValues ? { bundleValues: rows } : { values: rows }),
  };
}
