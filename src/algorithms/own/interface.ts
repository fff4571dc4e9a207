// What a user's algorithm in JavaScript is written against. The library exports these types.

/** An amount, or a constant such as `0`, `0.5` or `'2/3'`. */
export type Operand = Amount | number | bigint | string;

/** An exact number. In `prove` it stands for every value that it could have. */
export interface Amount {
  plus(other: Operand): Amount;
  minus(other: Operand): Amount;
  /** In `prove`, one of the two must not depend on the values. */
  times(other: Operand): Amount;
  /** In `prove`, the divisor must not depend on the values. */
  dividedBy(other: Operand): Amount;
  lt(other: Operand): boolean;
  le(other: Operand): boolean;
  eq(other: Operand): boolean;
  ge(other: Operand): boolean;
  gt(other: Operand): boolean;
  /** −1, 0 or 1, as `sort` takes it. */
  compare(other: Operand): number;
  /** The nearest double. It is refused in `prove`. */
  valueOf(): number;
}

/** An instance as an algorithm sees it. Agents and items are numbers from 0, and the lists are its own to change. */
export interface AlgorithmInput {
  agents: number[];
  /** In calendar order. */
  items: number[];
  /** The items of each round, in calendar order. */
  batches: number[][];
  model: 'future' | 'cumulative';
  kind: 'goods' | 'chores' | 'mixed';
  delta: Amount;
  /** The agents' entitlements. They add up to 1. */
  weights: Amount[];
  /** A number of the instance's data, as in `data('cost', item)`. An agent comes before an item. */
  data(name: string, ...indices: number[]): Amount;
  /** What an item, or a list of items together, is worth to the agent, before discounting. For chores it is the cost. */
  value(agent: number, items: number | Iterable<number>): Amount;
  /** The same, with each item discounted to round 1. */
  discountedValue(agent: number, items: number | Iterable<number>): Amount;
}

/**
 * Gives each agent's items, or null for an instance outside its domain. The answer must depend on the input alone.
 * A schedule has such an entry for each round of the calendar. An item that an entry leaves out keeps its owner.
 */
export type AllocationAlgorithm = (
  input: AlgorithmInput,
) => readonly Iterable<number>[] | { schedule: readonly (readonly Iterable<number>[])[] } | null;

/** Names a user's algorithm, in place of a built-in algorithm or a claim. */
export interface OwnAlgorithmOptions {
  /** A shell command that reads one instance a line, and writes one allocation or schedule a line. */
  program?: string;
  /** A function, or the path of a JavaScript file whose default export it is. */
  module?: string | AllocationAlgorithm;
  /** How many seconds the algorithm may take over one instance. */
  answerTimeout?: number | string;
}
