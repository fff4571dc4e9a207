import type { BundleInstance, Kind, Round } from '../model/instance.js';
import type { Rational } from '../model/rational.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Shape } from '../model/shape.js';
import type { Task } from '../support/budget.js';
import type { Trace } from './trace.js';

/** All that an algorithm may do with values. `N` is a whole number when it runs, and a linear form when it is proved. */
export interface Arithmetic<N> {
  zero: N;
  value(agent: number, item: number): N;
  add(left: N, right: N): N;
  times(amount: N, factor: bigint): N;
  less(left: N, right: N): boolean;
  /** Whether the agent values `item` strictly below `other`, once both are discounted to the same round. */
  lessDiscounted(agent: number, item: number, other: number): boolean;
}

/** An instance as an algorithm sees it. */
export interface Input<N> extends Arithmetic<N> {
  agents: number;
  items: number;
  /** In window order: last round first in `future`. */
  rounds: readonly Round[];
  delta: Rational;
  kind: Kind;
}

export interface Algorithm {
  name: string;
  /** Why it does not run on this shape, and what to use, if it does not. */
  refusal?(shape: Shape): string | undefined;
  /** It runs only where each good has one value, which every agent either shares or replaces by 0. */
  needsCommonValues?: boolean;
  /** Why its output is one allocation that is EF1 at every round, where that is proved for a shape it runs on. */
  guarantee?(shape: Shape): string | undefined;
  /** The most adjustments that it can make, where that is proved. */
  adjustmentBound?(shape: Shape): bigint;
  run<N>(input: Input<N>, trace?: Trace): Task<AllocationOrSchedule>;
  /** For monotone bundle values that are added up over the rounds. */
  runOnBundles?(instance: BundleInstance, trace?: Trace): Task<AllocationOrSchedule>;
}

export function refuseChores(name: string, { kind }: Shape): string | undefined {
  if (kind === 'goods') return undefined;
  if (kind === 'mixed') return refuseMixed(name);
  return `${name} is for goods; for chores use envy-balancing (2 agents), round-robin, or auto in allocate`;
}

export const refuseMixed = (name: string): string =>
  `${name} is not for mixed items; use round-robin, or auto in allocate`;

/** Why the algorithm does not take the shape's bundle values, if it has some and it does not. */
export function refuseBundles(
  { name, runOnBundles }: Algorithm,
  { valuations, model, batches }: Shape,
): string | undefined {
  if (!valuations) return undefined;
  if (!runOnBundles) return `${name} needs additive values, one for each item`;
  if (valuations !== 'monotone') return `${name} needs additive or monotone values`;
  if (model === 'future' || batches.length === 1) return undefined;
  return `${name} takes bundle values only in the future model, which adds them up over the rounds`;
}
