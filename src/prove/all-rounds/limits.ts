// The limits of proofs for every number of rounds, and of the online game. docs/commands.md lists them.

export const MOST_TYPES = 10_000;
export const MOST_AGENTS = 20;
/** The search of a game recurses once a round. */
export const MOST_ROUNDS = 500;
export const MOST_LOOKAHEAD = 100;

/** States are whole numbers held in doubles. Below these two bounds every sum and product of them is exact. */
export const LARGEST_CHANGE = 2 ** 26;
export const LARGEST_DENOMINATOR = 2 ** 14;
/** Types times agents times the entries of a state. */
export const MOST_CHANGES = 2 ** 24;

// Each of the next five takes about 1 GB.
/** Entries in all kept positions. */
export const MOST_ENTRIES = 80_000_000;
/** Pairs of a position and a type that are yet to be followed. */
export const MOST_WAITING = 12_000_000;
/** The same, for an allocator who is to last for ever. */
export const MOST_ARRIVALS = 8_000_000;
export const MOST_STATES = 2_000_000;
/** Situations of a game whose outcome is known. */
export const MOST_REMEMBERED = 8_000_000;

/** In a strategy that is written out. */
export const MOST_TURNS = 500_000;
/** In the adversary's tree as it is shown. */
export const MOST_CASES = 2_000;
