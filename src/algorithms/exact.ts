import { whyNotMonotone } from '../language/bundle-meanings.js';
import { discountedOrder, wholeValues } from '../model/discounted-order.js';
import { type AnyInstance, type Instance, type InstanceOutline, windowRounds } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Shape } from '../model/shape.js';
import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { sum } from '../support/lists.js';
import { quoted } from '../support/words.js';
import { type Algorithm, type Arithmetic, type Input, refuseBundles } from './algorithm.js';
import type { Trace } from './trace.js';

export function shapeOf({ agents, batches, model, delta, kind, weights, data }: InstanceOutline): Shape {
  return { agents: agents.length, batches, model, delta, kind, weights, data };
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

/** The algorithm must not refuse the instance. */
export function runExactly(algorithm: Algorithm, instance: AnyInstance, trace?: Trace): Task<AllocationOrSchedule> {
  if (!instance.bundleValues) return algorithm.run(exactInput(instance), trace);
  ensure(algorithm.runOnBundles, 'the algorithm takes bundle values');
  return algorithm.runOnBundles(instance, trace);
}

export function exactInput(instance: Instance): Input<bigint> {
  return wholeInput(shapeOf(instance), wholeValues(instance).value);
}

/** Why the algorithm does not run on this instance, and what to use, if it does not. */
export function refusalOf(algorithm: Algorithm, instance: AnyInstance): string | undefined {
  const shape = shapeOf(instance);
  if (!instance.bundleValues) return algorithm.refusal?.(shape) ?? valueRefusal(algorithm, instance);
  const valuations = whyNotMonotone(instance) ? 'any' : 'monotone';
  return refuseBundles(algorithm, { ...shape, valuations }) ?? algorithm.refusal?.(shape);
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
