import type { Allocator } from '../../algorithms/allocator.js';
import type { Criterion } from '../../language/criterion.js';
import type { Owners } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import type { Ending } from '../../solve/engine.js';
import type { Budget } from '../../support/budget.js';

/** Something said of every instance of a shape. `search`, `exhaust` and `prove` all read these. */
export interface Claim {
  name: string;
  /** What it says of one instance: "a fair allocation exists". */
  statement: string;
  /** For a claim about the set of fair allocations: the ending that one of them must have. */
  ending?: Ending;
  /** The most adjustments that the fair schedule, or the algorithm, may make. */
  adjustments?: number;
  /** For `implies`: what an allocation must meet for the claim to speak of it. */
  given?: Criterion;
  /** For the claim that an algorithm's output is fair. */
  algorithm?: Allocator;
  /** Values for a search to draw from, where nearly all other instances are outside the claim's domain. */
  values?: readonly number[];
  /** Changes to an instance that the claim itself cannot see. `symmetriesOf` adds what the definitions can. */
  symmetries: { agents: boolean; itemsInBatch: boolean; scalingOneAgent: boolean; scalingAll?: boolean };
  /** Why the claim is not made for this shape, if it is not. */
  refusal?(shape: Shape): string | undefined;
  /** Decides the claim exactly. An instance outside the claim's domain is no counterexample. */
  holds(instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<boolean>;
  /** For `implies` and for algorithms: an allocation that shows that the claim fails, if it does. */
  counterAllocation?(instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<Owners | undefined>;
}
