import type { Round } from '../model/instance.js';
import type { Task } from '../support/budget.js';
import type { Input } from './algorithm.js';

/** Whether the agent would strictly rather pick `item` than `other`. */
export type Preference = (agent: number, item: number, other: number) => boolean;

/** By the values as given: the best item first, or the lightest chore. */
export function byRawValue<N>({ kind, less, value }: Input<N>): Preference {
  return kind !== 'chores'
    ? (agent, item, other) => less(value(agent, other), value(agent, item))
    : (agent, item, other) => less(value(agent, item), value(agent, other));
}

export function itemsOf({ start, end }: Round): number[] {
  const items: number[] = [];
  for (let item = start; item < end; item++) items.push(item);
  return items;
}

const NONE = -1;

/**
 * The items of a pile (given in ascending order) as they are picked, when `picker` says whose turn it is.
 * Each agent keeps a knock-out tournament of the pile, and replays a match only once its winner is gone.
 * That takes few comparisons, which matters twice: for large piles, and because a proof branches on each one.
 */
export function* pickInTurns(
  pile: readonly number[],
  picker: (turn: number) => number,
  prefers: Preference,
): Task<readonly number[]> {
  if (pile.length <= 1) return pile;
  const taken = new Array<boolean>(pile.length).fill(false);
  const tournaments: (number | undefined)[][] = [];
  const winner = (agent: number, from: number, to: number): number => {
    if (to - from === 1) return taken[from] ? NONE : from;
    // Each match splits its range at a different place, which therefore names it.
    const middle = (from + to) >>> 1;
    const known = tournaments[agent][middle];
    if (known === NONE || (known !== undefined && !taken[known])) return known;
    const left = winner(agent, from, middle);
    const right = winner(agent, middle, to);
    const best = left === NONE || (right !== NONE && prefers(agent, pile[right], pile[left])) ? right : left;
    tournaments[agent][middle] = best;
    return best;
  };
  const picked: number[] = [];
  for (let turn = 0; turn < pile.length; turn++) {
    const agent = picker(turn);
    tournaments[agent] ??= new Array(pile.length);
    const place = winner(agent, 0, pile.length);
    taken[place] = true;
    picked.push(pile[place]);
    if (turn % 64 === 63) yield;
  }
  return picked;
}
