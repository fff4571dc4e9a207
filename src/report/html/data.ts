// What Node hands to the page's script. Every comparison has been made exactly; numbers are text, for display only.

/** Flags for an ordered pair of agents, kept at `agent * agents + other`. An agent paired with itself is its share. */
export const ENVIES = 1;
export const FAILS = 2;
export const FLAG_STATES = 4;

/** The owner of an item that nobody holds. */
export const NOBODY = -1;

/** How the agents see each other's bundles at one moment. */
export interface Scene {
  /** The calendar round to which values are discounted. */
  round: number;
  /** `pair * FLAG_STATES + flags`, for each pair that differs from the scene before. */
  changes: number[];
  cycle?: number[];
  /** Each bundle's worth to each agent, by pair. Left out where there is no room. */
  worth?: string[];
  /** Sentences on what is unfair; empty when nothing is. */
  failures: string[];
}

export interface Frame extends Scene {
  /** For a schedule: the items of the table whose owner differs from the frame before. */
  moves?: [item: number, owner: number][];
}

export interface Timeline {
  /** In the order in which windows grow. */
  frames: Frame[];
  notes: string[];
}

/** One item given to one agent, after those of the cases above it. Case 0 is the start, with nothing given. */
export interface Case extends Scene {
  parent: number;
  item: number;
  receiver: number;
  /** Agents with the receiver's values and an equally valued bundle, for whom this case also stands. */
  twins: number[];
  /** Whether the round's batch is now given out in full. */
  endsRound: boolean;
  /** `split` has children, `merged` goes on as `sameAs` does, and `cut` was not followed. */
  fate: 'split' | 'fails' | 'merged' | 'cut';
  sameAs?: number;
}

export interface CaseTree {
  /** Level by level; empty when there is no tree to show. */
  cases: Case[];
  notes: string[];
}

export interface Survivors {
  /** The rounds that were counted in full, in the order in which windows grow. `log` is null for a count of 0. */
  points: { round: number; count: string; log: number | null }[];
  conclusion: string;
  notes: string[];
}

export interface ValueTable {
  /** The index in the instance of the first column's item. */
  first: number;
  columns: { item: string; round: number; values: string[]; owner?: number }[];
  /** For bundle values. `columns` then has each item's value alone. */
  bundles?: { columns: { name: string; values: string[] }[]; notes: string[] };
  notes: string[];
}

export interface SectionData {
  heading: string;
  /** The instance's size and setting, and what fair means. */
  description: string;
  /** The instance's own note and source. */
  remarks: string[];
  /** "EF1", "5/7-EFX0", if one notion is asked of every round's window. */
  notion?: string;
  /** For the EF1 family: what an agent's bundle is compared with. */
  against?: 'each-agent' | 'share';
  future: boolean;
  discounted: boolean;
  kind: 'goods' | 'chores' | 'mixed';
  rounds: number;
  /** The agents in the table: all of them, wherever there is a graph. */
  agents: string[];
  table: ValueTable;
  timeline?: Timeline;
  tree?: CaseTree;
  survivors: Survivors;
}
