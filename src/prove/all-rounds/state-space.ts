import { type Rational, rational } from '../../model/rational.js';
import { Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { type Comparison, comparisonsOf, type StateRule, wholeScale } from './comparisons.js';
import { type ItemTypes, type Renaming, renamingsOf } from './item-types.js';
import { LARGEST_CHANGE, LARGEST_DENOMINATOR, MOST_CHANGES } from './limits.js';

/** How true states are approximated to make them finite. */
export interface Precision {
  /** A deficit is raised to minus this many times the most that one item changes it. Infinity keeps it exact. */
  floor: number;
  /** With δ < 1, discounted deficits are rounded up to this fraction of the values' unit. */
  grid: number;
}

export const EXACT: Precision = { floor: Number.POSITIVE_INFINITY, grid: 1 };

/** One or more states, `width` entries each. */
export type States = Float64Array;

const [WHOLE, LESS_BEST, LESS_ANY] = [0, 1, 2];

/**
 * A state holds, for each comparison, its deficit and then the deficit after each item that is set aside. Lower is
 * better in every entry, and placing an item keeps that order.
 */
export class StateSpace {
  readonly agents: number;
  readonly typeCount: number;
  readonly width: number;
  readonly scale: Rational;
  readonly start: States;
  readonly renamings: readonly Renaming[];
  /** For each entry, one over the most that an item changes it: what makes entries comparable. */
  private readonly weights: Float64Array;
  /** For each renaming, where each entry goes. */
  readonly destinations: Int32Array[];
  private readonly kinds: Uint8Array;
  private readonly floors: Float64Array;
  private readonly ceilings: Float64Array;
  /** By type, receiver and entry: what is added to the entry, and to the one before it if the item is set aside. */
  private readonly changes: Float64Array;
  private readonly changesIfAside: Float64Array;

  constructor(
    private readonly types: ItemTypes,
    rules: readonly StateRule[],
    precision: Precision,
  ) {
    if (types.delta.d > LARGEST_DENOMINATOR) throw new Undecided('δ has too many digits for states to stay exact');
    this.agents = types.agents.length;
    this.typeCount = types.columns.length;
    this.scale = wholeScale(types.columns.flat()).mul(rational(precision.grid));
    const comparisons = comparisonsOf(types, rules, this.scale);
    const entries = comparisons.flatMap((comparison) => kindsOf(comparison).map((kind) => ({ comparison, kind })));
    this.width = entries.length;
    if (this.typeCount * this.agents * this.width > MOST_CHANGES)
      throw new Undecided('the states are too large to follow');
    this.kinds = Uint8Array.from(entries, ({ kind }) => kind);
    this.ceilings = Float64Array.from(entries, ({ comparison }, entry) =>
      entries[entry + 1]?.comparison === comparison ? Number.POSITIVE_INFINITY : 0,
    );
    this.changes = new Float64Array(this.typeCount * this.agents * this.width);
    this.changesIfAside = new Float64Array(this.changes.length);
    const largest = entries.map(({ comparison }, entry) => this.tabulate(comparison, entry));
    this.weights = Float64Array.from(largest, (change) => 1 / change);
    this.floors = Float64Array.from(largest, (change) => -Math.ceil(precision.floor * change));
    // With nothing to set aside yet, "any one item" asks for nothing.
    this.start = this.floors.map((floor, entry) => (this.kinds[entry] === LESS_ANY ? floor : 0));
    this.renamings = renamingsOf(types);
    const nameOf = (group: number, agent: number, other: number): string => `${group} ${agent} ${other}`;
    const names = entries.map(({ comparison: { group, agent, other } }) => nameOf(group, agent, other));
    this.destinations = this.renamings.map(({ agents: to }) =>
      Int32Array.from(entries, ({ comparison: { group, agent, other } }, entry) => {
        return names.indexOf(nameOf(group, to[agent], to[other])) + entry - names.indexOf(names[entry]);
      }),
    );
  }

  /** Fills in one entry's changes, and returns the largest. */
  private tabulate(comparison: Comparison, entry: number): number {
    const never = this.kinds[entry] === LESS_ANY ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
    let largest = 1;
    for (let move = 0; move < this.typeCount * this.agents; move++) {
      const { change, aside } = comparison.effect(Math.floor(move / this.agents), move % this.agents);
      this.changes[move * this.width + entry] = Number(change);
      this.changesIfAside[move * this.width + entry] = aside === undefined ? never : Number(change - aside);
      largest = Math.max(largest, Math.abs(Number(change)), Number(aside ?? 0));
    }
    if (largest > LARGEST_CHANGE) throw new Undecided('the numbers have too many digits for states to stay exact');
    return largest;
  }

  /** The states as they count one round further away. */
  discounted(states: States): States {
    const [p, q] = [Number(this.types.delta.n), Number(this.types.delta.d)];
    return p === q ? states : states.map((deficit) => Math.ceil((deficit * p) / q));
  }

  /** Writes the state after the receiver gets an item of this type. False, with rubbish written, if it is not fair. */
  place(from: States, fromAt: number, type: number, receiver: number, to: States, toAt: number): boolean {
    const { width, kinds, changes, changesIfAside, floors, ceilings } = this;
    const move = (type * this.agents + receiver) * width;
    for (let entry = 0; entry < width; entry++) {
      let deficit = from[fromAt + entry] + changes[move + entry];
      if (kinds[entry] !== WHOLE) {
        const ifAside = from[fromAt + entry - 1] + changesIfAside[move + entry];
        if (ifAside < deficit === (kinds[entry] === LESS_BEST)) deficit = ifAside;
      }
      if (deficit > ceilings[entry]) return false;
      to[toAt + entry] = Math.max(deficit, floors[entry]);
    }
    return true;
  }

  /** Whether the first state matches or beats the second in every entry. */
  noWorse(first: States, firstAt: number, second: States, secondAt: number): boolean {
    for (let entry = 0; entry < this.width; entry++)
      if (first[firstAt + entry] > second[secondAt + entry]) return false;
    return true;
  }

  /** A summary of a state, which is lower for a better one. It only steers. */
  strain(states: States, at: number): number {
    let total = 0;
    for (let entry = 0; entry < this.width; entry++) total += Math.max(states[at + entry] * this.weights[entry], -1e3);
    return total;
  }

  /** The fair states that an item leads to, least strained first. */
  replies(state: States, type: number): { receiver: number; state: States }[] {
    const fair = [];
    for (let receiver = 0; receiver < this.agents; receiver++) {
      const next = new Float64Array(this.width);
      if (this.place(state, 0, type, receiver, next, 0))
        fair.push({ receiver, state: next, strain: this.strain(next, 0) });
    }
    return fair.sort((left, right) => left.strain - right.strain);
  }

  renamed(states: States, renaming: number): States {
    const destinations = this.destinations[renaming];
    const result = new Float64Array(states.length);
    for (let at = 0; at < states.length; at += this.width) {
      for (let entry = 0; entry < this.width; entry++) result[at + destinations[entry]] = states[at + entry];
    }
    return result;
  }
}

function kindsOf({ aside }: Comparison): number[] {
  return [WHOLE, ...(typeof aside === 'number' ? range(aside).map(() => LESS_BEST) : [LESS_ANY])];
}
