import { type Condition, exceeds, known, type Positive, type Quantity } from './conditions.js';
import { type Data, describeData, readData } from './data.js';
import { type Agents, evaluate } from './evaluate.js';
import type { Term } from './formula.js';
import { type Check, type Fraction, fields, need, upTo, whole, word } from './input.js';
import { type Calendar, countedItems, describeTime, KINDS, readAgents, readCalendar } from './instance.js';
import { bytesOf, within } from './limits.js';
import type { Definition, Scope } from './requirements.js';
import type { ItemSet } from './splits.js';
import { roundsOf, roundsOfItems, windowAt } from './windows.js';

const VALUATIONS = ['monotone', 'any'] as const;

/** The sets of so many items in a row that are not empty, in the order of their binary numbers. */
const bundlesFrom = (start: number, size: number): ItemSet[] =>
  upTo(2 ** size - 1).map((index) => upTo(size).flatMap((bit) => (((index + 1) >> bit) & 1 ? start + bit : [])));

/**
 * A shape whose values are unknown, for any definition. The unknowns are the values before discounting, unless it is
 * `discounted`, agent by agent. Agents and items count from 0, items in calendar order. Only mixed values can be negative.
 */
export class Expander {
  readonly calendar: Calendar;
  readonly agents: number;
  readonly items: number;
  /** The number of items or, if all batches are identical, of one batch. */
  readonly period: number;
  /** It is there for bundle values. */
  readonly valuations?: (typeof VALUATIONS)[number];
  /** The sets whose values are each agent's unknowns, in their order. */
  readonly entries: ItemSet[];
  /** The items are in parts, and a set is worth the sum of the entries for what it has of each. */
  readonly partOf: number[];
  /** By part: its first item, and the place of that item's own entry. */
  private readonly starts: number[];
  private readonly firstPlaces: number[];
  /** The number of unknowns of each agent. Those past the entries are the values of further items, which are in no window. */
  span: number;
  readonly weights: Fraction[];
  readonly data: Data;
  /** The calendar round of each item, from 1. */
  readonly roundOf: number[];
  /** How a statement begins: "For all ... values of ... (...)". */
  readonly forAll: string;
  /** For each item δ^(round − 1), times a positive number that makes all of them whole. */
  private readonly discounts: bigint[];

  constructor(given: unknown, identicalBatches = false, discounted = false) {
    const shape = fields(given, 'shape', [
      'agents',
      'batches',
      'model',
      'delta',
      'kind',
      'weights',
      'data',
      'valuations',
    ]);
    this.calendar = readCalendar(shape, 'shape', KINDS);
    const { batches, delta, kind } = this.calendar;
    this.agents = whole(shape.agents, 'shape.agents', 1);
    this.items = batches.reduce((sum, size) => sum + size);
    within('the shape', Math.max(this.agents, this.items));
    need(!identicalBatches || new Set(batches).size === 1, 'shape.batches', 'identical batches have one size');
    this.period = identicalBatches && !discounted ? batches[0] : this.items;
    this.valuations =
      shape.valuations === undefined ? undefined : word(shape.valuations, 'shape.valuations', VALUATIONS);
    need(this.valuations !== 'monotone' || kind !== 'mixed', 'shape.valuations', 'mixed values are not monotone');
    const addsBatches = !this.valuations || this.calendar.future;
    need(addsBatches || !identicalBatches, 'shape.restrictions', 'these batches have no values of their own');
    const sizes = !this.valuations ? upTo(this.items).map(() => 1) : addsBatches ? batches : [this.items];
    for (const size of sizes) within('a table of bundles', size);
    this.partOf = sizes.flatMap((size, part) => upTo(size).map(() => part));
    this.starts = sizes.map((_, part) => this.partOf.indexOf(part));
    this.entries = this.starts.flatMap((start, part) => (start < this.period ? bundlesFrom(start, sizes[part]) : []));
    this.span = this.entries.length;
    this.firstPlaces = this.starts.map((start) => this.entries.findIndex(([item]) => item === start % this.period));
    const { weights, words } = readAgents(this.agents, shape.weights, 'shape.weights');
    this.weights = weights;
    this.data = readData(shape.data, this.agents, this.items, 'shape.data');
    this.roundOf = roundsOfItems(this.calendar);
    const [p, q] = discounted ? [1n, 1n] : delta;
    within('a product', 8 * bytesOf(q) * batches.length);
    this.discounts = this.roundOf.map((round) => p ** BigInt(round - 1) * q ** BigInt(batches.length - round));
    const items = countedItems(this.items, kind);
    const valued = !this.valuations
      ? items
      : `the bundles of ${addsBatches && batches.length > 1 ? 'each batch of ' : ''}${items}`;
    const which = this.valuations === 'monotone' ? 'monotone non-negative ' : kind === 'mixed' ? '' : 'non-negative ';
    this.forAll = `For all ${which}real values of ${words} for ${valued} (batches ${batches}; ${describeTime(this.calendar)}${this.data.size > 0 ? `; ${describeData(this.data)}` : ''})`;
  }

  /** An allocation meets a requirement when it meets the notion in each of these. */
  windows(scope: Scope): ItemSet[] {
    return roundsOf(this.calendar, scope).map((round) => windowAt(this.calendar, this.roundOf, scope, round));
  }

  /**
   * When the allocation meets a notion's formula in the window. The values are discounted to round 1 in every scope. That
   * differs from what the scope says by one positive factor, which no notion can tell.
   */
  expand(formula: Term, factor: Fraction, window: ItemSet, bundles: ItemSet[], bound?: Agents): Check<Condition> {
    return this.walk(formula, factor, window, bundles, this.discounts, bound);
  }

  /** When the instance is in the class. */
  expandClass(definition: Definition): Check<Condition> {
    return this.walk(definition.formula, [1n, 1n], upTo(this.items), [], []);
  }

  /** Gives each agent one more unknown, before anything is expanded, and returns the further item whose value it is. */
  addItem(): number {
    need(!this.valuations, 'proof.shares', 'they need additive values');
    within('the shape', this.span - this.period);
    return this.items + this.span++ - this.period;
  }

  /** Whether these items of several rounds can be renamed with no change to the way in which values are made up. */
  valuesAlike(items: readonly number[]): boolean {
    const { discounts, partOf, valuations } = this;
    return items.every(
      (item) => discounts[item] === discounts[items[0]] && (!valuations || partOf[item] === partOf[items[0]]),
    );
  }

  undiscounted(agent: number, item: number): Quantity {
    return this.worthOf(agent, [item], []);
  }

  /** Discounted to round 1, unless other discounts are given. An item with none counts as it is. */
  worthOf(agent: number, set: ItemSet, discounts = this.discounts): Quantity {
    const form = new Array<bigint>(this.agents * this.span).fill(0n);
    const bundles = this.starts.map(() => 0);
    for (const item of set) {
      if (item < this.items) bundles[this.partOf[item]] += 1 << (item - this.starts[this.partOf[item]]);
      else form[agent * this.span + this.period + item - this.items] += 1n;
    }
    for (const [part, bundle] of bundles.entries())
      if (bundle > 0)
        form[agent * this.span + this.firstPlaces[part] + bundle - 1] += discounts[this.starts[part]] ?? 1n;
    return { constant: 0n, below: 1n, form };
  }

  exceeds(a: Quantity, b: Quantity): Condition {
    const inequality = exceeds(a, b);
    return typeof inequality === 'boolean' ? inequality : this.bySign(inequality);
  }

  /** An inequality that holds for all values that are not negative, or for none, is true or false. */
  private bySign(inequality: Positive): Condition {
    const { constant, form } = inequality;
    const certain = form.every((entry) => (constant > 0n ? entry >= 0n : entry <= 0n));
    return certain && this.calendar.kind !== 'mixed' ? constant > 0n : inequality;
  }

  private walk(
    formula: Term,
    factor: Fraction,
    items: ItemSet,
    bundles: ItemSet[],
    discounts: bigint[],
    bound?: Agents,
  ): Check<Condition> {
    return evaluate(
      formula,
      {
        weights: this.weights,
        data: this.data,
        roundOf: this.roundOf,
        items,
        bundles,
        alpha: known(factor),
        value: (agent, set) => this.worthOf(agent, set, discounts),
        settle: (inequality) => this.bySign(inequality),
      },
      bound,
    );
  }
}
