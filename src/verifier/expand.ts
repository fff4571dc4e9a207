import { type Condition, known, type Quantity } from './conditions.js';
import { evaluate } from './evaluate.js';
import { type Check, type Fraction, fields, upTo, whole } from './input.js';
import { type Calendar, countedItems, describeTime, KINDS, readAgents, readCalendar } from './instance.js';
import { bytesOf, within } from './limits.js';
import type { Definition, Scope } from './requirements.js';
import type { ItemSet } from './splits.js';
import { bundlesIn, roundsOf, roundsOfItems, windowAt } from './windows.js';

/**
 * A shape whose values are unknown, for any definition. Unknown `agent · items + item` is the agent's value for the
 * item before discounting. Agents and items count from 0, items in calendar order. Nothing here supposes a sign.
 */
export class Expander {
  readonly calendar: Calendar;
  readonly agents: number;
  readonly items: number;
  readonly weights: Fraction[];
  /** The calendar round of each item, from 1. */
  readonly roundOf: number[];
  /** How a statement begins: "For all ... values of ... (...)". */
  readonly forAll: string;
  /** For each item δ^(round − 1), times a positive number that makes all of them whole. */
  private readonly discounts: bigint[];

  constructor(given: unknown) {
    const shape = fields(given, 'shape', ['agents', 'batches', 'model', 'delta', 'kind', 'weights']);
    this.calendar = readCalendar(shape, 'shape', KINDS);
    const { batches, delta, kind } = this.calendar;
    this.agents = whole(shape.agents, 'shape.agents', 1);
    this.items = batches.reduce((sum, size) => sum + size);
    within('the shape', Math.max(this.agents, this.items));
    const { weights, words } = readAgents(this.agents, shape.weights, 'shape.weights');
    this.weights = weights;
    this.roundOf = roundsOfItems(this.calendar);
    const [p, q] = delta;
    within('a product', 8 * bytesOf(q) * batches.length);
    this.discounts = this.roundOf.map((round) => p ** BigInt(round - 1) * q ** BigInt(batches.length - round));
    this.forAll =
      `For all ${kind === 'mixed' ? '' : 'non-negative '}real values of ${words} for ${countedItems(this.items, kind)} ` +
      `(batches ${batches}; ${describeTime(this.calendar)})`;
  }

  /** An allocation meets a requirement when it meets the notion in each of these. */
  windows(scope: Scope): ItemSet[] {
    return roundsOf(this.calendar, scope).map((round) => windowAt(this.calendar, this.roundOf, scope, round));
  }

  /**
   * When the allocation meets the notion in the window. The values are discounted to round 1 in every scope. That
   * differs from what the scope says by one positive factor, which no notion can tell.
   */
  expand(notion: Definition, factor: Fraction, window: ItemSet, owners: readonly number[]): Check<Condition> {
    return this.walk(notion, factor, window, bundlesIn(window, owners, this.agents), this.discounts);
  }

  /** When the instance is in the class. */
  expandClass(definition: Definition): Check<Condition> {
    const items = upTo(this.items);
    return this.walk(
      definition,
      [1n, 1n],
      items,
      [],
      items.map(() => 1n),
    );
  }

  private walk(
    { formula }: Definition,
    factor: Fraction,
    items: ItemSet,
    bundles: ItemSet[],
    discounts: bigint[],
  ): Check<Condition> {
    const value = (agent: number, set: ItemSet): Quantity => {
      const form = new Array<bigint>(this.agents * this.items).fill(0n);
      for (const item of set) form[agent * this.items + item] = discounts[item];
      return { constant: 0n, below: 1n, form };
    };
    return evaluate(formula, {
      weights: this.weights,
      roundOf: this.roundOf,
      items,
      bundles,
      alpha: known(factor),
      value,
    });
  }
}
