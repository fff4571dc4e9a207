import type { Data } from '../../model/data.js';

/** Sets of items are the bits of a word, by position. */
export const MOST_MASKED_ITEMS = 30;

/** A set's worth is looked up in tables, each for this many items. */
const CHUNK = 8;
const CHUNK_SETS = 1 << CHUNK;
const ROW_ENTRIES = CHUNK_SETS * Math.ceil(MOST_MASKED_ITEMS / CHUNK);

export function countBits(set: number): number {
  const pairs = set - ((set >> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}

/** The position of a set's only item. */
export const positionOf = (item: number): number => 31 - Math.clz32(item);

/** A 32-bit hash of two numbers. */
export function mix(first: number, second: number): number {
  const product = Math.imul(first ^ (first >>> 16), 0x85ebca6b) + second;
  return Math.imul(product ^ (product >>> 15), 0xc2b2ae35);
}

/** Doubles that differ by less than this share stand for equal numbers, such as 1 and 3 · (1/3). */
export const ROUNDING = 1e-12;

/** −1, 0 or 1. */
export function compareRounded(left: number, right: number): number {
  const slack = ROUNDING * (Math.abs(left) + Math.abs(right));
  return left - right > slack ? 1 : right - left > slack ? -1 : 0;
}

/** Values in doubles and an allocation in bit masks: what the scorers for general criteria look at. */
export class MaskedAllocation {
  readonly bundles: Int32Array;
  /** The items in scope. Bundles may hold others too. */
  items = 0;
  /** Those that have come into scope since the condition at hand last held, or 0 if it is asked afresh. */
  addedItems = 0;
  /** Indexed by position · agents + agent. */
  readonly values: Float64Array;
  /** A hash of each agent's values, never 0. What is worked out from them is kept under it, and outlasts a move that is undone. */
  readonly versions: Int32Array;
  /** Counts the turns of every loop that looks at this allocation. Once it is past `stopAt`, answers mean nothing. */
  steps = 0;
  stopAt = Number.POSITIVE_INFINITY;
  private readonly sums: Float64Array;
  private readonly words: Int32Array;

  /** `rounds` has each position's calendar round, from 1, `weights` add up to 1, and `data` has its items by position. */
  constructor(
    readonly agents: number,
    readonly rounds: readonly number[],
    readonly weights: readonly number[],
    readonly data?: Data,
    readonly holders = agents,
  ) {
    this.bundles = new Int32Array(holders);
    this.values = new Float64Array(agents * rounds.length);
    this.versions = new Int32Array(agents);
    this.words = new Int32Array(this.values.buffer);
    this.sums = new Float64Array(agents * ROW_ENTRIES);
  }

  load(values: Float64Array): void {
    const { agents, sums, words } = this;
    const { length } = this.rounds;
    for (let agent = 0; agent < agents; agent++) {
      let version = agent + 1;
      for (let cell = agent; cell < length * agents; cell += agents) {
        this.values[cell] = values[cell];
        version = mix(version + words[2 * cell], words[2 * cell + 1]);
      }
      if (this.versions[agent] === (version || 1)) continue;
      this.versions[agent] = version || 1;
      for (let position = 0; position < length; position++) {
        const table = agent * ROW_ENTRIES + Math.floor(position / CHUNK) * CHUNK_SETS;
        const [bit, value] = [1 << (position % CHUNK), values[position * agents + agent]];
        for (let set = table; set < table + bit; set++) sums[set + bit] = sums[set] + value;
      }
    }
  }

  worth(agent: number, set: number): number {
    const { sums } = this;
    let table = agent * ROW_ENTRIES;
    let total = sums[table + (set & (CHUNK_SETS - 1))];
    for (let rest = set >> CHUNK; rest !== 0; rest >>= CHUNK) {
      table += CHUNK_SETS;
      total += sums[table + (rest & (CHUNK_SETS - 1))];
    }
    return total;
  }

  ownWorth(agent: number): number {
    return this.worth(agent, this.bundles[agent] & this.items);
  }

  /** Counts one step. True once there have been too many. */
  exhausted(): boolean {
    return ++this.steps > this.stopAt;
  }
}
