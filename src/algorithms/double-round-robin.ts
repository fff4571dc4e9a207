import type { AllocationOrSchedule, Move } from '../model/schedule.js';
import type { Shape } from '../model/shape.js';
import type { Task } from '../support/budget.js';
import { sum } from '../support/lists.js';
import { type Algorithm, type Input, refuseChores } from './algorithm.js';
import { byRawValue, itemsOf, type Preference, pickInTurns } from './picking.js';
import type { Trace } from './trace.js';

/** Line 4, |S| ≥ √(k·m) with k = m/T, squared. */
function isFull(side: number, items: number, rounds: number): boolean {
  // The right side is exact, and rounding the left cannot carry it across a whole number below 2^53.
  return side * side * rounds >= items * items;
}

/** Two ascending runs of items that do not overlap, as one. */
function joined(first: readonly number[], second: readonly number[]): number[] {
  return first[0] < second[0] ? first.concat(second) : second.concat(first);
}

function* twoPiles<N>(
  { agents, items, rounds }: Input<N>,
  prefers: Preference,
  trace?: Trace,
): Task<AllocationOrSchedule> {
  const forwards = (turn: number): number => turn % agents;
  const backwards = (turn: number): number => agents - 1 - (turn % agents);
  const owners = new Array<number>(items).fill(-1);
  const schedule: Move[][] = [];
  let main: number[] = [];
  let side: number[] = [];
  for (const round of rounds) {
    const batch = itemsOf(round);
    side = joined(side, batch);
    const full = isFull(side.length, items, rounds.length);
    trace?.say(round.number, `${trace.items(batch)} joins the side pile, which now holds ${side.length}.`);
    if (full) [main, side] = [joined(main, side), []];
    // One more round of discounting scales the main pile evenly, so its picks stand until it grows.
    const picker = full ? forwards : backwards;
    const picked = yield* pickInTurns(full ? main : side, picker, prefers);
    const pile = full ? 'The side pile is full, and moves to the main pile' : 'Side pile, in reverse order';
    trace?.say(round.number, `${pile}: ${trace.picks(picked, picker)}.`);
    const moves: Move[] = [];
    for (let turn = 0; turn < picked.length; turn++) {
      const item = picked[turn];
      if (owners[item] !== picker(turn)) moves.push({ item, owner: picker(turn) });
      owners[item] = picker(turn);
    }
    schedule.push(moves);
    if (round.number % 16 === 0) yield;
  }
  return { schedule };
}

/** ⌊(3/2) · m · √T⌋, which is (3/2) · m^1.5 / √k. docs/algorithms.md derives it. */
function adjustmentBound({ batches }: Pick<Shape, 'batches'>): bigint {
  const square = (9n * BigInt(sum(batches)) ** 2n * BigInt(batches.length)) / 4n;
  let root = BigInt(Math.ceil(Math.sqrt(Number(square)))) + 1n;
  while (root * root > square) root--;
  return root;
}

/** Algorithm 2, with agents picking by discounted value. */
export const doubleRoundRobin: Algorithm = {
  name: 'double-round-robin',
  refusal: (shape) => refuseChores(doubleRoundRobin.name, shape),
  adjustmentBound,
  run: (input, trace) => twoPiles(input, (agent, item, other) => input.lessDiscounted(agent, other, item), trace),
};

/** Algorithm 2 with agents picking by raw value, which can fail when δ < 1. */
export const doubleRoundRobinUndiscounted: Algorithm = {
  name: 'double-round-robin-undiscounted',
  refusal: (shape) => refuseChores(doubleRoundRobinUndiscounted.name, shape),
  adjustmentBound,
  run: (input, trace) => twoPiles(input, byRawValue(input), trace),
};
