import type { AnyInstance } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import type { Budget } from '../../support/budget.js';

export interface Swept {
  /** The instances on which the claim was seen to hold, symmetric copies included. */
  covered: bigint;
  counterexample?: AnyInstance;
  /** The slice ran long and is not done. Running it again with this, which is plain JSON, goes on from here. */
  rest?: unknown;
}

/** A way to cover one shape of a grid, in slices that can be run in any order and on any machine. */
export interface Sweep {
  /** The same for every shape of the grid. */
  slices: number;
  /** The function that it returns keeps whatever the shape's slices can share. */
  forShape(shape: Shape): (slice: number, budget: Budget, rest?: unknown) => Promise<Swept>;
}

/** In how many orders a sorted list can be put, given which of its entries equal the one before. */
export function countOrders(length: number, repeats: (index: number) => boolean): bigint {
  let [orders, run] = [1n, 1n];
  for (let index = 1; index < length; index++) {
    run = repeats(index) ? run + 1n : 1n;
    orders = (orders * BigInt(index + 1)) / run;
  }
  return orders;
}
