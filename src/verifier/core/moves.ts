import type { Expander } from './expand.js';
import { counted, list, need, whole } from './input.js';

/** Who holds each item at a calendar round. */
export type OwnersAt = (round: number) => readonly number[];

/**
 * A schedule in a proof over all values: `owners`, changed by each move `[round, item, agent]` from that round on, in
 * window order. A move changes one owner at one round, so there are no more adjustments than moves.
 */
export function readMoves(
  given: unknown,
  owners: readonly number[],
  most: number,
  shape: Expander,
  step: string,
): OwnersAt {
  const { future, batches } = shape.calendar;
  const moves = list(given, step).map((move) =>
    list(move, step, 3).map((entry, place) =>
      whole(entry, step, 1, [batches.length, shape.items, shape.agents][place]),
    ),
  );
  need(moves.length <= most, step, `the claim allows ${counted(most, 'adjustment')}`);
  const isMade = (from: number, round: number): boolean => (future ? from >= round : from <= round);
  return (round) =>
    moves.reduce((held, [from, item, agent]) => (isMade(from, round) ? held.with(item - 1, agent - 1) : held), owners);
}
