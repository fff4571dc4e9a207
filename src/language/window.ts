import { type BundleWorth, wholeBundleValues } from '../model/bundle-values.js';
import type { Data } from '../model/data.js';
import { arrivals, wholeValues } from '../model/discounted-order.js';
import {
  type AnyInstance,
  type BundleInstance,
  calendarRounds,
  type Instance,
  type InstanceOutline,
  type Round,
  type Setting,
} from '../model/instance.js';
import { ONE } from '../model/rational.js';
import type { Reduction } from '../model/reduction.js';
import { range } from '../support/lists.js';
import type { ItemSet } from './item-sets.js';
import { type Quotient, quotientOf } from './quotient.js';

export const SCOPES = ['every-round', 'each-batch', 'overall'] as const;
/** `expected` has no windows of its own: it is asked of a lottery, and only expected.ts reads it. */
export type Scope = (typeof SCOPES)[number] | 'expected';

/** All that a formula can ask but the values and the allocation. */
export interface WindowShape {
  agents: readonly number[];
  /** Those in scope. */
  items: ItemSet;
  /** The calendar round of each item, from 1. */
  rounds: readonly number[];
  /** They add up to 1. */
  weights: readonly Quotient[];
  data?: Data;
}

/** What a formula is asked of. */
export interface Window extends WindowShape {
  /** `values[agent][item]`, as the scope weights them, times `unit`. */
  values: readonly (readonly bigint[])[];
  unit: bigint;
  worth?: undefined;
}

export interface BundleWindow extends WindowShape {
  /** As the scope weights the bundles of its items, times `unit`. */
  worth: BundleWorth;
  unit: bigint;
}

export type AnyWindow = Window | BundleWindow;

export function sharesOf(agents: number, weights: Setting['weights']): Quotient[] {
  if (!weights) return range(agents).map(() => ({ above: 1n, below: BigInt(agents) }));
  const total = weights.reduce((sum, weight) => sum.add(weight));
  return weights.map((weight) => quotientOf(weight.div(total)));
}

/** All items, undiscounted: what a class is asked of. */
export function undiscountedWindow(instance: Instance): Window {
  const { unit, value } = wholeValues(instance);
  const shape = wholeShape(instance);
  return { ...shape, values: shape.agents.map((agent) => shape.items.map((item) => value(agent, item))), unit };
}

export function undiscountedBundleWindow(instance: BundleInstance): BundleWindow {
  const { worth, units } = wholeBundleValues(instance, ONE);
  return { ...wholeShape(instance), worth, unit: units[0] };
}

function wholeShape({ agents, items, batches, weights, data }: InstanceOutline): WindowShape {
  return {
    agents: range(agents.length),
    items: range(items.length),
    rounds: arrivals(batches).map((round) => round + 1),
    weights: sharesOf(agents.length, weights),
    data,
  };
}

/** The first item of the scope's window at a round, and the one after its last, if it has a window then. */
export function boundsAt(
  { model, batches, items }: InstanceOutline,
  scope: Scope,
  { number, start, end }: Round,
): [start: number, end: number] | undefined {
  if (scope === 'each-batch') return [start, end];
  if (scope === 'overall' && number !== (model === 'future' ? 1 : batches.length)) return undefined;
  return model === 'future' ? [start, items.length] : [0, end];
}

/** The scope's window at a round, if it has one, read off the model with no reduction. `all` is the undiscounted window. */
export function windowAt(instance: Instance, all: Window, scope: Scope, at: Round): Window | undefined {
  const { model, batches, delta } = instance;
  const { number: round, start } = at;
  const bounds = boundsAt(instance, scope, at);
  if (!bounds) return undefined;
  const items = all.items.slice(...bounds);
  if (scope === 'each-batch' || model === 'cumulative') return { ...all, items };
  const scale = delta.d ** BigInt(batches.length - round);
  const discounts = [scale];
  for (let later = round; later < batches.length; later++) {
    discounts.push((discounts[later - round] / delta.d) * delta.n);
  }
  const discounted = (row: readonly bigint[]): bigint[] =>
    row.map((value, item) => (item < start ? 0n : value * discounts[all.rounds[item] - round]));
  const values = delta.n === delta.d ? all.values : all.values.map(discounted);
  return { ...all, items, values, unit: all.unit * scale };
}

/** For either kind of values: a scope's window at a round, if it has one. */
export function windowFinder(instance: AnyInstance): (scope: Scope, at: Round) => AnyWindow | undefined {
  if (!instance.bundleValues) {
    const all = undiscountedWindow(instance);
    return (scope, at) => windowAt(instance, all, scope, at);
  }
  const [shape, { worth, units }] = [wholeShape(instance), wholeBundleValues(instance)];
  return (scope, at) => {
    const bounds = boundsAt(instance, scope, at);
    return bounds && { ...shape, items: shape.items.slice(...bounds), worth, unit: units[at.number - 1] };
  };
}

/** The scope's windows in calendar order, each with its round. */
export function windowsOf(instance: Instance, scope: Scope): Generator<{ round: number; window: Window }>;
export function windowsOf(instance: AnyInstance, scope: Scope): Generator<{ round: number; window: AnyWindow }>;
export function* windowsOf(instance: AnyInstance, scope: Scope): Generator<{ round: number; window: AnyWindow }> {
  const find = windowFinder(instance);
  for (const round of calendarRounds(instance.batches)) {
    const window = find(scope, round);
    if (window) yield { round: round.number, window };
  }
}

/** Where the batches of a reduced instance end, in window order, and what else a formula can ask of them. */
export type Layout = Pick<Reduction, 'ends' | 'rounds' | 'weights' | 'data'> & { agents: number };

/**
 * The scope's windows over the positions of a reduced instance, each with the position just past it. Their values
 * differ from the true ones by one positive factor a window, which no notion can see.
 */
export function reducedWindows(layout: Layout, scope: Scope): { end: number; shape: WindowShape }[] {
  const { ends } = layout;
  const positions = range(ends[ends.length - 1]);
  const common = {
    agents: range(layout.agents),
    rounds: ends.flatMap((end, batch) => new Array<number>(end - (ends[batch - 1] ?? 0)).fill(layout.rounds[batch])),
    weights: sharesOf(layout.agents, layout.weights),
    data: layout.data,
  };
  return ends.flatMap((end, batch) => {
    if (scope === 'overall' && batch < ends.length - 1) return [];
    const start = scope === 'each-batch' ? (ends[batch - 1] ?? 0) : 0;
    return [{ end, shape: { ...common, items: positions.slice(start, end) } }];
  });
}
