import Fraction from 'fraction.js';
import { fairAt } from '../support/brute.js';

// The paper's pseudocode read line by line, on fractions, with nothing kept from one step to the next.

const roundsOf = (instance) => instance.batches.flatMap((size, index) => Array(size).fill(index + 1));
const batchOf = (instance, round) => roundsOf(instance).flatMap((arrival, item) => (arrival === round ? [item] : []));

function roundOrder(instance) {
  const rounds = instance.batches.map((_, index) => index + 1);
  return instance.model === 'future' ? rounds.reverse() : rounds;
}

const raw = (instance) => (agent, item) => instance.values[agent][item];
const discounted = (instance) => (agent, item) =>
  instance.values[agent][item].mul(instance.delta.pow(roundsOf(instance)[item]));
const utility = (instance, agent, items) =>
  items.reduce((sum, item) => sum.add(discounted(instance)(agent, item)), new Fraction(0));

function pick(instance, items, order, value) {
  const sign = instance.kind === 'goods' ? 1 : -1;
  const left = [...items];
  return items.map((_, turn) => {
    const agent = order[turn % order.length];
    left.sort((a, b) => sign * value(agent, b).compare(value(agent, a)) || a - b);
    return [left.shift(), agent];
  });
}

const asOwners = (instance, pairs) => instance.items.map((_, item) => new Map(pairs).get(item) ?? -1);
const everyone = (instance) => [...instance.agents.keys()];
const always = (instance, pairs) => instance.batches.map(() => asOwners(instance, pairs));
const bundle = (pairs, agent) => pairs.flatMap(([item, owner]) => (owner === agent ? [item] : []));

function envyBalancing(instance, split) {
  const permanent = [];
  let temporary = [];
  const envies = (agent) => {
    const [own, other] = [agent, 1 - agent].map((holder) => utility(instance, agent, bundle(temporary, holder)));
    return instance.kind === 'goods' ? own.lt(other) : own.gt(other);
  };
  for (const items of roundOrder(instance).flatMap((round) => split(batchOf(instance, round)))) {
    const firstLeads = !envies(instance.kind === 'goods' ? 1 : 0);
    temporary.push(...pick(instance, items, firstLeads ? [0, 1] : [1, 0], raw(instance)));
    if (envies(0) && envies(1)) temporary = temporary.map(([item, owner]) => [item, 1 - owner]);
    if (!envies(0) && !envies(1)) permanent.push(...temporary.splice(0));
  }
  return always(instance, [...permanent, ...temporary]);
}

function doubleRoundRobin(instance, value) {
  const [main, side, byRound] = [[], [], []];
  const k = new Fraction(instance.items.length, instance.batches.length);
  for (const round of roundOrder(instance)) {
    side.push(...batchOf(instance, round));
    if (k.mul(instance.items.length).lte(side.length ** 2)) main.push(...side.splice(0));
    byRound[round - 1] = asOwners(instance, [
      ...pick(instance, main, everyone(instance), value),
      ...pick(instance, side, everyone(instance).reverse(), value),
    ]);
  }
  return byRound;
}

function balancedLike(instance, countsBatch) {
  const given = [];
  for (const round of roundOrder(instance)) {
    const counted = countsBatch ? given : [...given];
    const has = (agent) => utility(instance, agent, bundle(counted, agent));
    for (const item of batchOf(instance, round)) {
      const likers = everyone(instance).filter((agent) => instance.values[agent][item].gt(0));
      given.push([item, likers.sort((a, b) => has(a).compare(has(b)) || a - b)[0] ?? 0]);
    }
  }
  return always(instance, given);
}

/** Each gives the owners at every round of the calendar. */
export const LITERAL = {
  'round-robin': (instance) =>
    always(
      instance,
      roundOrder(instance).flatMap((round) =>
        pick(instance, batchOf(instance, round), everyone(instance), raw(instance)),
      ),
    ),
  'envy-balancing': (instance) => envyBalancing(instance, (batch) => batch.map((item) => [item])),
  'envy-balancing-as-printed': (instance) => envyBalancing(instance, (batch) => [batch]),
  'double-round-robin': (instance) => doubleRoundRobin(instance, discounted(instance)),
  'double-round-robin-undiscounted': (instance) => doubleRoundRobin(instance, raw(instance)),
  'balanced-like': (instance) => balancedLike(instance, true),
  'balanced-like-as-printed': (instance) => balancedLike(instance, false),
};

export const failingRoundsOf = (instance, byRound, criterion?) =>
  byRound.flatMap((owners, index) => (fairAt(instance, owners, index + 1, criterion) ? [] : [index + 1]));

export const changesIn = (byRound) =>
  byRound
    .slice(1)
    .flatMap((owners, index) =>
      owners.filter((owner, item) => ![owner, -1].includes(byRound[index][item]) && owner >= 0),
    ).length;
