import Fraction from 'fraction.js';
import { PLAIN_EF1 } from '../../src/language/criterion.js';
import { literally } from './literal-formula.js';
import { CLASSES, NOTIONS, total } from './literal-notions.js';

// The definitions read literally, with no reduction, running sums or pruning. Everything is tested against these.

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

function sceneOf(instance, owners, discounts, alpha) {
  const items = [...instance.items.keys()].filter((item) => discounts[item]);
  const weights = instance.weights ?? instance.agents.map(() => new Fraction(1));
  return {
    kind: instance.kind,
    alpha,
    items,
    rounds: roundsOf(instance),
    weights: weights.map((weight) => weight.div(total(weights))),
    held: instance.agents.map((_, holder) => items.filter((item) => owners[item] === holder)),
    values: instance.values.map((row) => row.map((value, item) => discounts[item] && value.mul(discounts[item]))),
  };
}

/** A notion of the library is judged by its twin written out by hand, and any other by a literal reading of its tree. */
export function fairAt(instance, owners, round, criterion = PLAIN_EF1) {
  const widest = instance.model === 'future' ? 1 : instance.batches.length;
  const alone = roundsOf(instance).map((arrival) => (arrival === round ? new Fraction(1) : null));
  return criterion.requirements.every(({ notion, factor, scope }) => {
    if (scope === 'overall' && round !== widest) return true;
    const scene = sceneOf(instance, owners, scope === 'each-batch' ? alone : weightsAt(instance, round), factor);
    return notion.inLibrary
      ? NOTIONS[notion.name](scene)
      : literally(notion.definitionFor(instance.kind).formula, scene);
  });
}

export function isInClass(instance, concept) {
  if (concept.inLibrary) return CLASSES[concept.name](instance.values);
  const scene = sceneOf(
    instance,
    [],
    instance.items.map(() => new Fraction(1)),
  );
  return literally(concept.definitionFor(instance.kind).formula, scene);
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
    return values.map((value) => (instance.kind === 'chores' ? value.lt(values[agent]) : value.gt(values[agent])));
  });
}

export function endsInCycle(instance, owners) {
  const reaches = finalEnvy(instance, owners);
  for (const via of reaches.keys()) {
    for (const row of reaches) for (const to of row.keys()) row[to] ||= row[via] && reaches[via][to];
  }
  return reaches.some((row, agent) => row[agent]);
}
