/**
 * A fairness notion, as data that the checker, both engines and the provers all interpret.
 * An agent compares its bundle with a rival, after some items are set aside:
 *
 * | against    | goods                                     | chores                              |
 * | each-agent | own ≥ α · (other − items from other)      | α · (own − items from own) ≤ other  |
 * | share      | own + items from outside ≥ α · total / n  | α · (own − items from own) ≤ total / n |
 */
export interface Notion {
  name: string;
  /** As papers print it. */
  title: string;
  against: 'each-agent' | 'share';
  /** Which items are set aside, by the comparing agent's values. */
  removes: 'largest' | 'smallest' | 'smallest-positive';
  /** How many, where there are as many. */
  count: number;
  /** The shortcuts that are sound for this notion. docs/notions.md gives the arguments. */
  allows: {
    /** Fair instances form a closed set, so a counterexample can be nudged to positive values. */
    positiveValues: boolean;
    /** With positive values and α = 1, nobody holds two items at a round's end while another holds none. */
    distinctFirstItems: boolean;
    /** With α = 1, an unenvied agent (for chores, one who envies nobody) can take any single next item. */
    unenviedTakesLast: boolean;
  };
}
