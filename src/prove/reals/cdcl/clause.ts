import type { Witness } from '../obligation.js';
import type { Contradiction } from './cone.js';

// Variable v has the literals 2v (true) and 2v + 1 (false).

/** Why a clause holds. Clauses keep their reasons, so the empty clause holds the whole proof and nothing more. */
export type Reason =
  | { by: 'order' | 'fair' | 'definition' }
  | { by: 'allocation'; witness: Witness }
  | { by: 'farkas'; terms: Contradiction }
  | { by: 'propagation'; from: Clause[] };

export interface Clause {
  /** The first two are watched. */
  literals: number[];
  reason: Reason;
  /** For a learned clause, how many decision levels it spanned. 0 for one that must be kept. */
  glue: number;
  /** The conflict at which it last helped. */
  used: number;
  dropped: boolean;
}

export function makeClause(literals: number[], reason: Reason, glue = 0): Clause {
  return { literals, reason, glue, used: 0, dropped: false };
}
