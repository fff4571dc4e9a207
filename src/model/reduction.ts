import type { Owners } from './allocation.js';
import { type BundleProblem, type BundleReduction, reduceBundles } from './bundle-values.js';
import { type Data, selectData } from './data.js';
import { type AnyInstance, type Instance, type Kind, windowRounds } from './instance.js';
import { commonDenominator, numeratorOf, ONE, type Rational, rational } from './rational.js';

/** The one form that solvers work on: cumulative, over integers. Items stand at positions in window order. */
export interface Problem {
  kind: Kind;
  /** `values[agent][position]`. */
  values: readonly (readonly bigint[])[];
  /** The position just past each batch. */
  ends: readonly number[];
  worth?: undefined;
}

/** A problem with all else that a definition can ask about. */
export interface TimedProblem extends Problem {
  /** The calendar round, from 1, that each of `ends` closes. */
  rounds: readonly number[];
  weights?: Instance['weights'];
  /** Its items stand by position. */
  data?: Data;
}

export interface Reduction extends TimedProblem {
  /** The instance's item at each position. */
  items: readonly number[];
  /** Dividing by this gives the user's units, discounted to round 1. It is the same for all agents. */
  scale: bigint;
}

export type AnyProblem = TimedProblem | BundleProblem;
export type AnyReduction = Reduction | BundleReduction;

export const agentCountOf = (problem: Problem | BundleProblem): number => (problem.worth ?? problem.values).length;

export const reduceAny = (instance: AnyInstance): AnyReduction =>
  instance.bundleValues ? reduceBundles(instance) : reduce(instance);

/** Weights round s by δ^(s−1), clears denominators by one factor, and puts the rounds in window order. */
export function reduce(instance: Instance): Reduction {
  const { n: p, d: q } = instance.delta;
  const common = instance.values.reduce((found, row) => commonDenominator(row, found), 1n);
  const lastRound = BigInt(instance.batches.length - 1);
  const values = instance.values.map((): bigint[] => []);
  const [items, ends, rounds]: number[][] = [[], [], []];
  let weight = p ** lastRound * common;
  for (const round of windowRounds(instance)) {
    for (let item = round.start; item < round.end; item++) {
      items.push(item);
      for (let agent = 0; agent < values.length; agent++) {
        const n = numeratorOf(instance.values[agent][item]);
        const { d } = instance.values[agent][item];
        values[agent].push(weight === 1n ? n : n * (d === 1n ? weight : weight / d));
      }
    }
    ends.push(items.length);
    rounds.push(round.number);
    if (p !== q) weight = (weight / p) * q;
  }
  return {
    kind: instance.kind,
    values,
    ends,
    items,
    rounds,
    scale: q ** lastRound * common,
    weights: instance.weights,
    ...selectData(instance.data, 'item', items),
  };
}

/** Carries an allocation of positions back to the instance's items. */
export function restoreOwners(reduction: Pick<Reduction, 'items'>, byPosition: ArrayLike<number>): Owners {
  const owners = new Array<number>(reduction.items.length).fill(0);
  for (const [position, item] of reduction.items.entries()) owners[item] = byPosition[position];
  return owners;
}

/** The same instance in another model or at another δ, with exactly the same fair allocations. */
export function toModel(instance: Instance, target: Pick<Instance, 'model' | 'delta'>): Instance {
  const source = windowRounds(instance);
  const rounds = target.model === 'future' ? source.reverse() : source;
  const values = instance.values.map((): Rational[] => []);
  const order: number[] = [];
  for (const [index, round] of rounds.entries()) {
    const factor = power(instance.delta, round.number - 1).div(power(target.delta, index));
    for (let item = round.start; item < round.end; item++) {
      order.push(item);
      for (const [agent, row] of instance.values.entries()) {
        values[agent].push(factor.equals(ONE) ? row[item] : row[item].mul(factor));
      }
    }
  }
  const batches = rounds.map(({ start, end }) => end - start);
  const items = order.map((item) => instance.items[item]);
  const data = selectData(instance.data, 'item', order);
  return { ...instance, ...data, model: target.model, delta: target.delta, items, batches, values };
}

function power({ n, d }: Rational, exponent: number): Rational {
  return rational(n ** BigInt(exponent), d ** BigInt(exponent));
}
