import Fraction from 'fraction.js';
import { PLAIN_EF1 } from '../../src/model/criterion.js';

// The definitions read literally, with no reduction, running sums or pruning. Everything is tested against these.

const total = (values) => values.reduce((sum, value) => sum.add(value), new Fraction(0));
const roundsOf = (instance) => instance.batches.flatMap((size, index) => Array(size).fill(index + 1));

/** Each item's weight at a round, or null if it does not count. */
function weightsAt(instance, round) {
  return roundsOf(instance).map((arrival) => {
    if (instance.model === 'cumulative') return arrival <= round ? new Fraction(1) : null;
    return arrival >= round ? instance.delta.pow(arrival - round) : null;
  });
}

function bundlesSeenBy(instance, owners, weights, viewer) {
  return instance.agents.map((_, holder) =>
    owners.flatMap((owner, item) =>
      owner === holder && weights[item] ? [instance.values[viewer][item].mul(weights[item])] : [],
    ),
  );
}

const without = (bundle, index) => bundle.filter((_, other) => other !== index);
const someRemoval = (bundle, test) => test(bundle) || bundle.some((_, index) => test(without(bundle, index)));

/** Whether `test` passes on the bundle once items are removed as the notion says. */
export const UP_TO = {
  ef1: someRemoval,
  prop1: someRemoval,
  ef2: (bundle, test) => someRemoval(bundle, (rest) => someRemoval(rest, test)),
  efx0: (bundle, test) => bundle.every((_, index) => test(without(bundle, index))),
  efx: (bundle, test) => bundle.every((value, index) => value.equals(0) || test(without(bundle, index))),
};

function meets(instance, owners, weights, { notion, alpha }) {
  return instance.agents.every((_, agent) => {
    const bundles = bundlesSeenBy(instance, owners, weights, agent);
    const own = bundles[agent];
    const others = without(bundles, agent);
    const upTo = UP_TO[notion.name];
    const share = total(bundles.flat()).div(bundles.length);
    if (instance.kind === 'chores') {
      const rivals = notion.name === 'prop1' ? [share] : others.map(total);
      return rivals.every((rival) => upTo(own, (rest) => total(rest).mul(alpha).lte(rival)));
    }
    if (notion.name === 'prop1')
      return [0, ...others.flat()].some((extra) => total(own).add(extra).gte(share.mul(alpha)));
    return others.every((other) => upTo(other, (rest) => total(own).gte(total(rest).mul(alpha))));
  });
}

export function fairAt(instance, owners, round, criterion = PLAIN_EF1) {
  const alone = roundsOf(instance).map((arrival) => (arrival === round ? new Fraction(1) : null));
  return (
    meets(instance, owners, weightsAt(instance, round), criterion) &&
    (!criterion.eachBatch || meets(instance, owners, alone, PLAIN_EF1))
  );
}

export function failingRounds(instance, owners, criterion = PLAIN_EF1) {
  return instance.batches.map((_, index) => index + 1).filter((round) => !fairAt(instance, owners, round, criterion));
}

/** The allocations, partial until the last, that are fair so far after each round in window order. */
export function survivorLists(instance, criterion = PLAIN_EF1) {
  const rounds = instance.batches.map((_, index) => index + 1);
  let alive = [instance.items.map(() => -1)];
  return (instance.model === 'future' ? rounds.reverse() : rounds).map((round) => {
    for (const [item, arrival] of roundsOf(instance).entries()) {
      if (arrival === round)
        alive = alive.flatMap((owners) => instance.agents.map((_, agent) => owners.with(item, agent)));
    }
    alive = alive.filter((owners) => fairAt(instance, owners, round, criterion));
    return alive;
  });
}

export const fairAllocations = (instance, criterion = PLAIN_EF1) => survivorLists(instance, criterion).at(-1);

export function allAllocations(instance) {
  return instance.items.reduce(
    (lists) => lists.flatMap((list) => instance.agents.map((_, agent) => [...list, agent])),
    [[]],
  );
}

function finalValues(instance, owners, viewer) {
  const weights = weightsAt(instance, instance.model === 'future' ? 1 : instance.batches.length);
  return bundlesSeenBy(instance, owners, weights, viewer).map(total);
}

export const utilities = (instance, owners) =>
  instance.agents.map((_, agent) => finalValues(instance, owners, agent)[agent]);

/** `envies[i][j]` over all items. */
export function finalEnvy(instance, owners) {
  return instance.agents.map((_, agent) => {
    const values = finalValues(instance, owners, agent);
    return values.map((value) => (instance.kind === 'goods' ? value.gt(values[agent]) : value.lt(values[agent])));
  });
}

export function endsInCycle(instance, owners) {
  const reaches = finalEnvy(instance, owners);
  for (const via of reaches.keys()) {
    for (const row of reaches) for (const to of row.keys()) row[to] ||= row[via] && reaches[via][to];
  }
  return reaches.some((row, agent) => row[agent]);
}
