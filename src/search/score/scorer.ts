import type { Ending } from '../../solve/engine.js';

/** Which values of a candidate are tied together. Positions stand in window order. */
export interface Layout {
  /** Agents of one row are identical. They stand next to each other. */
  rowOf: readonly number[];
  /** Positions of one column are identical items. */
  columnOf: readonly number[];
  /** Whether moves may send a position to another column. */
  columnsMove: boolean;
  /** Whether some permutation of the items turns each agent's values into the next one's, and the last's into the first's. */
  cyclic?: boolean;
  /** The position just past each batch. */
  ends: readonly number[];
  /** What discounting multiplies each position by. */
  weights: readonly number[];
}

/** What a candidate should become. */
export interface Objective {
  /** Only this many rounds, in window order, are looked at. */
  rounds: number;
  /** No survivor of the last of them may have this ending; for `any`, none may be left. An implication has no ending. */
  ending: Ending | undefined;
  /** Each earlier round keeps a survivor with the ending. */
  tight: boolean;
  /** The last round is not the shape's last. It too must keep a survivor with the ending, among as few as can be. */
  growing: boolean;
  alpha: number;
}

/**
 * Says how far candidate values are from refuting a claim. A scorer only steers, so it may use doubles: whatever it
 * passes is decided again exactly. The annealer works on the logarithm of the score, so only ratios of scores matter.
 */
export interface Scorer {
  /**
   * 0 when the objective is met, and otherwise positive. It may be Infinity as soon as it is known to be above `limit`.
   * `values` are discounted, in window order, and indexed by position · agents + agent.
   */
  score(values: Float64Array, objective: Objective, limit: number): number;
  /** Makes these values score worse from now on, and others that fail for the same reasons. */
  penalize?(values: Float64Array, objective: Objective): void;
  /** Steps taken so far, of some 20 ns each. They stand in for time, so that runs do not depend on the machine. */
  work: number;
}
