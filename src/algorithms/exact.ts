import { discountedOrder, wholeValues } from '../model/discounted-order.js';
import { type Instance, type InstanceOutline, windowRounds } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import type { Shape } from '../model/shape.js';
import { sum } from '../support/lists.js';
import { quoted } from '../support/words.js';
import type { Algorithm, Arithmetic, Input } from './algorithm.js';

export function shapeOf({ agents, batches, model, delta, kind, weights }: InstanceOutline): Shape {
  return { agents: agents.length, batches, model, delta, kind, weights };
}

export function inputOf<N>(shape: Shape, arithmetic: Arithmetic<N>): Input<N> {
  const { agents, batches, delta, kind } = shape;
  return { agents, items: sum(batches), rounds: windowRounds(shape), delta, kind, ...arithmetic };
}

/** An input of whole numbers, all in one unit. */
export function wholeInput(shape: Shape, value: (agent: number, item: number) => bigint): Input<bigint> {
  return inputOf(shape, {
    zero: 0n,
    value,
    add: (left, right) => left + right,
    times: (amount, factor) => (factor === 1n ? amount : amount * factor),
    less: (left, right) => left < right,
    lessDiscounted: discountedOrder(shape, value),
  });
}

export function exactInput(instance: Instance): Input<bigint> {
  return wholeInput(shapeOf(instance), wholeValues(instance).value);
}

/** Why the algorithm does not run on this instance, and what to use, if it does not. */
export function refusalOf(algorithm: Algorithm, instance: Instance): string | undefined {
  return algorithm.refusal?.(shapeOf(instance)) ?? valueRefusal(algorithm, instance);
}

function valueRefusal({ name, needsCommonValues }: Algorithm, instance: Instance): string | undefined {
  if (!needsCommonValues) return undefined;
  const { agents, items, values } = instance;
  for (let item = 0; item < items.length; item++) {
    const first = values.findIndex((row) => row[item].n > 0n);
    const differing = values.findIndex((row) => row[item].n > 0n && !row[item].equals(values[first][item]));
    if (differing < 0) continue;
    const [one, other] = [first, differing].map(
      (agent) => `${formatRational(values[agent][item])} to ${quoted(agents[agent])}`,
    );
    const instead = agents.length === 2 ? 'envy-balancing' : 'double-round-robin';
    return `${name} needs each good to be worth 0 or one common value, but ${quoted(items[item])} is worth ${one} and ${other}; use ${instead} or auto`;
  }
  return undefined;
}
