import { inspect } from 'node:util';
import { compare, plus, type Quotient, quotientOf, times, whole } from '../../language/quotient.js';
import { sharesOf } from '../../language/window.js';
import type { Owners } from '../../model/allocation.js';
import { arrivals } from '../../model/discounted-order.js';
import { calendarRounds, type Instance } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import { InputError } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import { ExactAmount, type Numbers } from './amount.js';
import type { AlgorithmInput, Amount } from './interface.js';

const shown = (given: unknown): string =>
  inspect(given, { depth: 2, maxArrayLength: 10, maxStringLength: 60, breakLength: Number.POSITIVE_INFINITY });

const isList = (given: unknown): given is Iterable<unknown> =>
  typeof given === 'object' && given !== null && Symbol.iterator in given;

const isIndex = (given: unknown, count: number): given is number =>
  Number.isInteger(given) && (given as number) >= 0 && (given as number) < count;

export function knownNumbers({ values }: Instance): Numbers<Quotient> {
  return {
    value: (agent, item) => quotientOf(values[agent][item]),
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
  const totalOf =
    (valueOfItem: (agent: number, item: number) => N): AlgorithmInput['value'] =>
    (agent, items) => {
      if (!isIndex(agent, agents)) throw new RangeError(`agents are 0 to ${agents - 1}, not ${shown(agent)}`);
      let total: N | undefined;
      for (const item of isList(items) ? items : [items]) {
        if (!isIndex(item, count)) throw new RangeError(`items are 0 to ${count - 1}, not ${shown(item)}`);
        total = total ? numbers.plus(total, valueOfItem(agent, item)) : valueOfItem(agent, item);
      }
      return new ExactAmount(numbers, total ?? numbers.constant(whole(0)));
    };
  let rounds: number[] | undefined;
  const discounted = (agent: number, item: number): N => {
    rounds ??= arrivals(batches);
    const round = BigInt(rounds[item]);
    return numbers.scaled(numbers.value(agent, item), { above: delta.n ** round, below: delta.d ** round });
  };
  return {
    agents: range(agents),
    items: range(count),
    batches: calendarRounds(batches).map(({ start, end }) => range(end - start).map((place) => start + place)),
    model,
    kind,
    delta: constant(quotientOf(delta)),
    weights: sharesOf(agents, shape.weights).map(constant),
    value: totalOf(numbers.value),
    discountedValue: totalOf(discounted),
  };
}

/** Validates what a module returned. Null is an instance outside its domain. */
export function ownersOfBundles({ agents, batches }: Shape, bundles: unknown): Owners | undefined {
  if (bundles === null) return undefined;
  if (bundles instanceof Promise) {
    bundles.catch(() => {});
    throw new InputError('it is a promise, and the function must not be async');
  }
  if (!Array.isArray(bundles) || bundles.length !== agents || !Array.from(bundles).every(isList)) {
    throw new InputError(`it must be null or ${agents} lists of items, one for each agent, not ${shown(bundles)}`);
  }
  const owners = new Array<number>(sum(batches)).fill(-1);
  for (const [agent, bundle] of bundles.entries()) {
    for (const item of bundle) {
      if (!isIndex(item, owners.length))
        throw new InputError(`items are 0 to ${owners.length - 1}, not ${shown(item)}`);
      if (owners[item] >= 0)
        throw new InputError(`item ${item} is given twice, to agents ${owners[item]} and ${agent}`);
      owners[item] = agent;
    }
  }
  if (owners.includes(-1)) throw new InputError(`item ${owners.indexOf(-1)} is missing: nobody holds it`);
  return owners;
}
