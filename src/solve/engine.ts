import type { Criterion } from '../language/criterion.js';
import type { AnyProblem } from '../model/reduction.js';
import { WELFARES, type Welfare } from '../model/welfare.js';
import type { Budget } from '../support/budget.js';

export const ENGINES = ['native', 'z3'] as const;
export type EngineName = (typeof ENGINES)[number];

/**
 * What the envy graph over all items must look like: anything, free of cycles, or with an agent
 * who can take one more item (for goods an unenvied one, for chores one who envies nobody).
 */
export type Ending = 'any' | 'acyclic' | 'unblocked';

export { WELFARES, type Welfare };

/** The owner at each position of a problem. */
export type Assignment = readonly number[];

export interface Counts {
  /** Allocations that are fair so far, after each round in window order. */
  survivors: bigint[];
  /** Of the fair allocations, those that end in an envy cycle. */
  cyclic: bigint;
}

/** Two of these exist. They share the reduction, but not the search. Each method throws `Undecided` when the budget ends. */
export interface Engine {
  find(problem: AnyProblem, criterion: Criterion, ending: Ending, budget: Budget): Promise<Assignment | undefined>;
  count(problem: AnyProblem, criterion: Criterion, budget: Budget): Promise<Counts>;
  /** An allocation of the best welfare: among the fair ones, or among all without a criterion. */
  optimize(
    problem: AnyProblem,
    criterion: Criterion | undefined,
    welfare: Welfare,
    budget: Budget,
  ): Promise<Assignment | undefined>;
}

export async function loadEngine(name: EngineName): Promise<Engine> {
  return name === 'z3' ? (await import('./z3-engine.js')).z3Engine : (await import('./native/engine.js')).nativeEngine;
}
