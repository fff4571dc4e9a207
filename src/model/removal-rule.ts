// The EF1 family in the form that its fast paths take. What each notion means is its definition in constraints/.

import { ensure } from '../support/errors.js';
import type { Kind } from './instance.js';
import { ONE, type Rational } from './rational.js';

/**
 * An agent compares its bundle with a rival, after some items are set aside:
 *
 * | against    | goods                                     | chores                              |
 * | each-agent | own ≥ α · (other − items from other)      | α · (own − items from own) ≤ other  |
 * | share      | own + items from outside ≥ α · total / n  | α · (own − items from own) ≤ total / n |
 */
export interface Removal {
  against: 'each-agent' | 'share';
  /** Which items are set aside, by the comparing agent's values. */
  removes: 'largest' | 'smallest' | 'smallest-positive';
  /** How many, where there are as many. */
  count: number;
}

export interface RemovalNotion extends Removal {
  name: string;
  /** The shortcuts that are sound for this notion. docs/architecture.md lists what each needs. */
  allows: {
    /** Fair instances form a closed set, so a counterexample can be nudged to positive values. */
    positiveValues: boolean;
    /** With positive values and α = 1, nobody holds two items at a round's end while another holds none. */
    distinctFirstItems: boolean;
    /** With α = 1, an unenvied agent (for chores, one who envies nobody) can take any single next item. */
    unenviedTakesLast: boolean;
  };
}

const POSITIVE = { positiveValues: true, distinctFirstItems: false, unenviedTakesLast: false };
const DISTINCT = { ...POSITIVE, distinctFirstItems: true };

export const ef1: RemovalNotion = {
  name: 'ef1',
  against: 'each-agent',
  removes: 'largest',
  count: 1,
  allows: { ...DISTINCT, unenviedTakesLast: true },
};

export const EFX: RemovalNotion = {
  name: 'efx',
  against: 'each-agent',
  removes: 'smallest-positive',
  count: 1,
  allows: DISTINCT,
};

export const REMOVAL_NOTIONS: readonly RemovalNotion[] = [
  ef1,
  EFX,
  { name: 'efx0', against: 'each-agent', removes: 'smallest', count: 1, allows: DISTINCT },
  { name: 'ef2', against: 'each-agent', removes: 'largest', count: 2, allows: POSITIVE },
  { name: 'prop1', against: 'share', removes: 'largest', count: 1, allows: POSITIVE },
];

/** EF, PROP and PROPX have the same form. Only the pruning of the general search takes them. */
export const OTHER_REMOVALS: readonly Removal[] = [
  { against: 'each-agent', removes: 'smallest', count: 0 },
  { against: 'share', removes: 'smallest', count: 0 },
  { against: 'share', removes: 'smallest', count: 1 },
];

/** The notion, up to α, at every round, for goods or chores. With `eachBatch`, also plain EF1 in each batch alone. */
export interface RemovalRule {
  notion: RemovalNotion;
  alpha: Rational;
  eachBatch: boolean;
}

/** All that pruning needs to know of a rule. */
export type PrunedRule = Omit<RemovalRule, 'notion'> & { notion: Removal };

export const EF1_RULE: RemovalRule = { notion: ef1, alpha: ONE, eachBatch: false };

/** The fast paths count on a bundle never shrinking as it gains items, which mixed items break. */
export function goodsOrChores(kind: Kind): 'goods' | 'chores' {
  ensure(kind !== 'mixed', 'a fast path of the EF1 family is given no mixed items');
  return kind;
}
