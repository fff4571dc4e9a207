import { upTo } from './input.js';
import type { Calendar } from './instance.js';
import type { Scope } from './requirements.js';
import { type ItemSet, split } from './splits.js';

/** The calendar round of each item, from 1. */
export const roundsOfItems = ({ batches }: Calendar): number[] =>
  batches.flatMap((size, index) => new Array<number>(size).fill(index + 1));

/** The calendar rounds at which a scope asks for its notion. `overall` asks once, when every item counts. */
export function roundsOf({ future, batches }: Calendar, scope: Scope): number[] {
  if (scope === 'overall') return [future ? 1 : batches.length];
  return upTo(batches.length).map((index) => index + 1);
}

/** The items that count at one of those rounds. */
export function windowAt({ future }: Calendar, roundOf: readonly number[], scope: Scope, round: number): ItemSet {
  const counts = (item: number): boolean =>
    roundOf[item] === round || (scope !== 'each-batch' && (future ? roundOf[item] > round : roundOf[item] < round));
  return upTo(roundOf.length).filter(counts);
}

/** `owners` has the holder of each item, in calendar order. That of an unallocated item is the number of agents. */
export const bundlesIn = (window: ItemSet, owners: readonly number[], agents: number): ItemSet[] =>
  split(
    window,
    agents + 1,
    window.map((item) => owners[item]),
  ).slice(0, agents);
