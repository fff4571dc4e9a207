// What a bundle is worth. In `cumulative` that is its entry. In `future` it is the sum, over the rounds, of the
// discounted entry for its part of that round's batch.

import { InputError } from '../support/errors.js';
import { range, sum } from '../support/lists.js';
import { bundleBetween, restrictedTo } from './bundles.js';
import { selectData } from './data.js';
import {
  type AnyInstance,
  type BundleInstance,
  calendarRounds,
  type Instance,
  type InstanceOutline,
  makeInstance,
  windowRounds,
} from './instance.js';
import { commonDenominator, numeratorOf, ONE, type Rational, rational, ZERO } from './rational.js';
import type { Shape } from './shape.js';

/** `worth[agent][bundle]`: a whole number for each bundle, with any discount applied. */
export type BundleWorth = readonly (readonly bigint[])[];

export interface WholeBundleValues {
  worth: BundleWorth;
  /** For each calendar round, what to divide by for the user's units, discounted to that round. */
  units: readonly bigint[];
}

/** For what is done for additive values only. `what` is the subject of "needs". */
export function requireAdditive(instance: AnyInstance, what: string): Instance {
  if (!instance.bundleValues) return instance;
  throw new InputError(`${what} needs additive values, one for each item, but this instance has bundle values`);
}

/** The bundles whose entries are added up: the batches in `future`, and all items at once in `cumulative`. */
export function separateParts({ model, batches, items }: InstanceOutline): number[] {
  return model === 'future' ? calendarRounds(batches).map(bundleBetween) : [2 ** items.length - 1];
}

export function wholeBundleValues(instance: BundleInstance, { n: p, d: q } = instance.delta): WholeBundleValues {
  const { bundleValues, batches } = instance;
  const common = bundleValues.reduce((found, row) => commonDenominator(row, found), 1n);
  const discounts = batches.map((_, round) => p ** BigInt(round) * q ** BigInt(batches.length - 1 - round));
  const parts = separateParts(instance);
  const worth = bundleValues.map((row) => {
    const sums = [0n];
    // The parts are runs of bits in ascending order, so each one extends the bundles of those before it.
    for (const [round, part] of parts.entries()) {
      const earlier = sums.length;
      for (let bundle = earlier; bundle <= part; bundle += earlier) {
        const added = numeratorOf(row[bundle]) * (common / row[bundle].d) * discounts[round];
        for (let rest = 0; rest < earlier; rest++) sums.push(sums[rest] + added);
      }
    }
    return sums;
  });
  return { worth, units: discounts.map((discount) => discount * common) };
}

/** The first bundle whose entry the model does not read, and which it values otherwise. */
export function firstOverruled(instance: BundleInstance): { agent: number; bundle: number } | undefined {
  if (separateParts(instance).length === 1) return undefined;
  const { worth, units } = wholeBundleValues(instance, ONE);
  for (const [agent, row] of instance.bundleValues.entries()) {
    const bundle = row.findIndex((entry, place) => numeratorOf(entry) * units[0] !== worth[agent][place] * entry.d);
    if (bundle >= 0) return { agent, bundle };
  }
  return undefined;
}

/** The one form that solvers work on, as `TimedProblem` is for additive values. Bundles are of positions. */
export interface BundleProblem extends Pick<InstanceOutline, 'kind' | 'weights' | 'data'> {
  worth: BundleWorth;
  /** The position just past each batch. */
  ends: readonly number[];
  /** The calendar round, from 1, that each of `ends` closes. */
  rounds: readonly number[];
}

export interface BundleReduction extends BundleProblem {
  /** The instance's item at each position. */
  items: readonly number[];
  /** Dividing by this gives the user's units, discounted to round 1. */
  scale: bigint;
}

export function reduceBundles(instance: BundleInstance): BundleReduction {
  const { worth, units } = wholeBundleValues(instance);
  const rounds = windowRounds(instance);
  const items: number[] = [];
  const ends = rounds.map(({ start, end }) => items.push(...range(end).slice(start)));
  const { kind, weights } = instance;
  const numbers = rounds.map(({ number }) => number);
  const data = selectData(instance.data, 'item', items);
  return { kind, weights, ...data, worth: restrictedTo(worth, items), ends, rounds: numbers, items, scale: units[0] };
}

/** The same instance in another model or at another δ, with exactly the same fair allocations. */
export function bundlesToModel(
  instance: BundleInstance,
  target: { model: Instance['model']; delta: Rational },
): BundleInstance {
  const source = windowRounds(instance);
  const rounds = target.model === 'future' ? source.reverse() : source;
  const order = rounds.flatMap(({ start, end }) => range(end).slice(start));
  const { worth, units } = wholeBundleValues(instance);
  const carried: BundleInstance = {
    ...instance,
    ...selectData(instance.data, 'item', order),
    model: target.model,
    delta: ONE,
    items: order.map((item) => instance.items[item]),
    batches: rounds.map(({ start, end }) => end - start),
    bundleValues: restrictedTo(worth, order).map((row) => row.map((value) => rational(value, units[0]))),
  };
  if (firstOverruled(carried)) {
    throw new InputError(
      "the future model adds up the batches' values, and these bundle values are not such sums, so they cannot be carried to it",
    );
  }
  if (target.delta.equals(ONE)) return carried;
  // Weighting round k by δ^−k undoes the discount.
  const raised = wholeBundleValues(carried, target.delta.inverse());
  const bundleValues = raised.worth.map((row) => row.map((value) => rational(value, raised.units[0])));
  return { ...carried, delta: target.delta, bundleValues };
}

/** The instance of the shape with these entries. A bundle that spans the future model's rounds gets the sum of its parts. */
export function makeBundleInstance(shape: Shape, entry: (agent: number, bundle: number) => Rational): BundleInstance {
  const zeros = range(shape.agents).map(() => range(sum(shape.batches)).map(() => ZERO));
  const { values: _, ...outline } = makeInstance(zeros, { ...shape, valuations: undefined });
  const parts = separateParts(outline);
  const entryOf = (agent: number, bundle: number): Rational =>
    parts.reduce((total, part) => (bundle & part ? total.add(entry(agent, bundle & part)) : total), ZERO);
  const bundles = range(2 ** outline.items.length);
  return { ...outline, bundleValues: zeros.map((_, agent) => bundles.map((bundle) => entryOf(agent, bundle))) };
}
