import type { Criterion } from '../language/criterion.js';
import { formatRational, rationalToData } from '../model/rational.js';
import type { Invariant } from '../prove/all-rounds/explore.js';
import type { ItemTypes } from '../prove/all-rounds/item-types.js';
import type { Budget } from '../support/budget.js';
import { range } from '../support/lists.js';
import { type Certificate, seal } from './certificate.js';

export function typesToData({ model, delta, kind, agents, weights, values, columns }: ItemTypes): object {
  return {
    model,
    delta: formatRational(delta),
    kind,
    agents: agents.length,
    ...(weights && { weights: weights.map(rationalToData) }),
    ...(values
      ? { values: values.map(rationalToData) }
      : { types: columns.map((column) => column.map(rationalToData)) }),
  };
}

export function invariantToData({ space, positions }: Invariant): object {
  const { width } = space;
  return {
    scale: formatRational(space.scale),
    renamings: space.renamings.map(({ agents }) => agents.map((agent) => agent + 1)),
    positions: positions.map(({ states, waiting = [], next }) => ({
      // Adding 0 turns −0 into 0.
      states: range(states.length / width).map((state) =>
        range(width).map((entry) => states[state * width + entry] + 0),
      ),
      ...(waiting.length > 0 && { waiting: waiting.map((type) => type + 1) }),
      next: next.map(({ position, renaming }) => [position + 1, renaming + 1]),
    })),
  };
}

export function certifyAllRounds(
  types: ItemTypes,
  criterion: Criterion,
  invariant: Invariant,
  budget: Budget,
): Promise<Certificate> {
  return seal('fair-for-all-rounds', criterion, { shape: typesToData(types) }, invariantToData(invariant), budget);
}
