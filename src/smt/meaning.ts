import type { Solver, Theory } from './solver.js';

export type Form = readonly (number | bigint)[];

/** A variable says that a form in one block's unknowns is positive, or that all of some literals hold. */
export type Meaning = { block: number; form: Form } | { all: readonly number[] };

/** Gives the variables of its solver such meanings. */
export interface ValueTheory extends Theory {
  readonly solver: Solver;
  readonly meanings: readonly Meaning[];
  declare(meaning: Meaning): number;
  /** Once the solver is satisfied: whole values, block by block. */
  points(): bigint[][];
}

/** For a literal of a conjunction. */
export function holdsByParts(theory: Theory, literal: number, all: readonly number[]): boolean {
  const denied = literal & 1;
  for (let index = 0; index < all.length; index++)
    if (theory.holds(all[index] ^ denied) === (denied === 1)) return denied === 1;
  return denied === 0;
}
