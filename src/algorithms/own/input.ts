import { inspect } from 'node:util';
import { compare, plus, type Quotient, quotientOf, times, whole } from '../../language/quotient.js';
import { sharesOf } from '../../language/window.js';
import { bundleBetween, bundleNumber } from '../../model/bundles.js';
import { arrivals } from '../../model/discounted-order.js';
import { type AnyInstance, calendarRounds } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import { range, sum } from '../../support/lists.js';
import { ExactAmount, type Numbers } from './amount.js';
import type { AlgorithmInput, Amount } from './interface.js';

export const shown = (given: unknown): string =>
  inspect(given, { depth: 2, maxArrayLength: 10, maxStringLength: 60, breakLength: Number.POSITIVE_INFINITY });

export const isList = (given: unknown): given is Iterable<unknown> =>
  typeof given === 'object' && given !== null && Symbol.iterator in given;

export const isIndex = (given: unknown, count: number): given is number =>
  Number.isInteger(given) && (given as number) >= 0 && (given as number) < count;

export function knownNumbers(instance: AnyInstance): Numbers<Quotient> {
  return {
    ...(instance.bundleValues
      ? { bundleValue: (agent: number, bundle: number) => quotientOf(instance.bundleValues[agent][bundle]) }
      : { value: (agent, item) => quotientOf(instance.values[agent][item]) }),
    constant: (number) => number,
    plus,
    scaled: times,
    less: (left, right) => compare(left, right) < 0,
    known: (amount) => amount,
    refuse: (deed) => {
      throw new Error(deed);
    },
  };
}

export function inputFor<N>(shape: Shape, numbers: Numbers<N>): AlgorithmInput {
  const { agents, batches, model, kind, delta } = shape;
  const count = sum(batches);
  const constant = (number: Quotient): Amount => new ExactAmount(numbers, numbers.constant(number));
  let rounds: number[] | undefined;
  const roundOf = (item: number): number => {
    rounds ??= arrivals(batches);
    return rounds[item];
  };
  /** The amounts that a list's value is the sum of, each with the round from which it is discounted. */
  const termsOf = (agent: number, items: readonly number[]): [N, number][] => {
    if (numbers.value) return items.map((item) => [numbers.value(agent, item), roundOf(item)]);
    if (model === 'cumulative') return [[numbers.bundleValue(agent, bundleNumber(items)), 0]];
    return calendarRounds(batches).map((round, index) => [
      numbers.bundleValue(agent, bundleNumber(items) & bundleBetween(round)),
      index,
    ]);
  };
  const totalOf =
    (discounts: boolean): AlgorithmInput['value'] =>
    (agent, given) => {
      if (!isIndex(agent, agents)) throw new RangeError(`agents are 0 to ${agents - 1}, not ${shown(agent)}`);
      const items = isList(given) ? [...given] : [given];
      for (const item of items) {
        if (!isIndex(item, count)) throw new RangeError(`items are 0 to ${count - 1}, not ${shown(item)}`);
      }
      let total: N | undefined;
      for (const [amount, round] of termsOf(agent, items)) {
        const term = discounts
          ? numbers.scaled(amount, { above: delta.n ** BigInt(round), below: delta.d ** BigInt(round) })
          : amount;
        total = total ? numbers.plus(total, term) : term;
      }
      return new ExactAmount(numbers, total ?? numbers.constant(whole(0)));
    };
  return {
    agents: range(agents),
    items: range(count),
    batches: calendarRounds(batches).map(({ start, end }) => range(end - start).map((place) => start + place)),
    model,
    kind,
    delta: constant(quotientOf(delta)),
    weights: sharesOf(agents, shape.weights).map(constant),
    data(name, ...indices) {
      const table = shape.data?.get(name);
      if (!table) throw new RangeError(`there is no data called ${shown(name)}`);
      const number =
        indices.length === table.axes.length && table.rows[indices.at(-2) ?? 0]?.[indices[indices.length - 1]];
      if (!number)
        throw new RangeError(`the data is ${name}(${table.axes.join(', ')}), which has no entry for ${shown(indices)}`);
      return constant(quotientOf(number));
    },
    value: totalOf(false),
    discountedValue: totalOf(true),
  };
}
