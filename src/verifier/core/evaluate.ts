import {
  add,
  type Condition,
  count,
  divide,
  exceeds,
  ifElse,
  join,
  known,
  multiply,
  not,
  type Positive,
  type Quantity,
  rounded,
} from './conditions.js';
import type { Data } from './data.js';
import type { Term } from './formula.js';
import { type Check, type Fraction, need, upTo } from './input.js';
import { within, wordsOf } from './limits.js';
import { chainOf, type Decide, systemOf } from './linear-unknowns.js';
import { countSplits, type ItemSet, labellings, type Splits, setOf, split, without } from './splits.js';

/** What the words of a formula stand for. Agents and items count from 0. */
export interface World {
  /** One for each agent. They add up to 1. */
  weights: readonly Fraction[];
  /** The calendar round of each item, from 1. */
  roundOf: readonly number[];
  data?: Data;
  items: ItemSet;
  bundles: readonly ItemSet[];
  alpha: Quantity;
  value(agent: number, items: ItemSet): Quantity;
  /** May replace an inequality by `true` or `false`, from what is known of the unknowns. */
  settle?(inequality: Positive): Condition;
  /**
   * For a variable's name, a label for every item. A universal quantifier over splits then tries that split alone.
   * The result is a consequence of the formula, so it serves only to show that the formula fails.
   */
  witnesses?: ReadonlyMap<string, readonly number[]>;
  /** Hears of each split that such a quantifier tries, so that the writer of a proof can pick a witness. */
  onSplit?: (name: string, items: ItemSet, labels: readonly number[]) => void;
  /** Settles the quantifiers over numbers. It may be given only if the values and `alpha` are known. */
  decide?: Decide;
  /** These comparisons are left open, each as its difference times a number above 0, with that number for its form. */
  averaged?: ReadonlySet<Term>;
}

/** An agent or an item, a set, the parts of a partition or an allocation, or a sum. */
type Member = number | ItemSet | readonly ItemSet[] | Quantity;

/** What each variable, and each filter or sum that has been worked out, stands for. The innermost comes first. */
interface Scope {
  key?: string | Term;
  member?: Member;
  outer?: Scope;
  /** The product of the sizes of the ranges around. */
  repeats: number;
}

/** The agents that the free variables of a part of a formula stand for. */
export type Agents = readonly (readonly [variable: string, agent: number])[];

function lookUp(scope: Scope, key: string | Term | undefined): Member {
  return scope.key === key ? (scope.member as Member) : lookUp(scope.outer as Scope, key);
}

/**
 * When the formula holds: `true` or `false` if all numbers are known, and otherwise a condition on the unknowns.
 * Evaluating and expanding are thus one walk.
 */
export function evaluate(formula: Term, world: World, bound: Agents = []): Check<Condition> {
  const scope = bound.reduce<Scope>((outer, [key, member]) => ({ key, member, outer, repeats: 1 }), { repeats: 1 });
  return new Evaluation(world).formula(formula, scope);
}

/** The first filter or sum, from the inside out, that is needed for the term and has not been worked out. */
function nextFilter(term: Term, done: readonly Term[]): Term | undefined {
  if (term.op === 'filter' || term.op === 'sum')
    return done.includes(term) ? undefined : (nextFilter(term.args[0], done) ?? term);
  for (const arg of term.args) {
    const filter = nextFilter(arg, done);
    if (filter) return filter;
  }
  return undefined;
}

const leftOpen = ({ constant, below }: Quantity): Positive => ({ op: 'positive', constant, form: [below] });

/** In an expansion, a part takes about as much room as this many coefficients. */
const SIZE_OF_A_PART = 10;

const STEPS_PER_PAUSE = 1024;

class Evaluation {
  private size = 0;
  private steps = STEPS_PER_PAUSE;

  constructor(
    private readonly world: World,
    private readonly unknowns = 0,
  ) {}

  /** `done` lists the filters in a comparison or a range whose sets are in the scope already. */
  *formula(term: Term, scope: Scope, done: readonly Term[] = []): Check<Condition> {
    const { op, args } = term;
    if (++this.steps > STEPS_PER_PAUSE) {
      this.steps = 0;
      yield;
    }
    if (op === 'not') return not(yield* this.formula(args[0], scope));
    if (op === 'and' || op === 'or' || op === 'implies') {
      const first = yield* this.formula(args[0], scope);
      const left = op === 'implies' ? not(first) : first;
      if (left === (op !== 'and')) return left;
      return this.counted(join(op === 'and' ? 'and' : 'or', [left, yield* this.formula(args[1], scope)]));
    }
    const quantifies = op === 'all' || op === 'some';
    if (quantifies && args[0].op === 'numbers') return yield* this.overNumbers(term, scope);
    const filter = nextFilter(quantifies ? args[0] : term, done);
    if (filter) return yield* this.byCases(filter, scope, (inner) => this.formula(term, inner, [...done, filter]));
    return quantifies ? yield* this.quantifier(term, scope) : this.counted(this.comparison(term, scope));
  }

  private *quantifier(term: Term, outer: Scope): Check<Condition> {
    const { op, name, args } = term;
    const [size, members] = this.range(term, outer);
    const repeats = outer.repeats * size;
    within('a nest of quantifiers', repeats);
    const parts: Condition[] = [];
    for (const member of members) {
      const part = yield* this.formula(args[1], { key: name, member, outer, repeats });
      if (part === (op === 'some')) return part;
      if (typeof part !== 'boolean') parts.push(part);
    }
    return this.counted(join(op === 'all' ? 'and' : 'or', parts));
  }

  /** Each of its variables stands for the place of its first unknown. */
  private *overNumbers(term: Term, outer: Scope): Check<boolean> {
    const { decide, weights, items } = this.world;
    need(decide, 'fairness', 'this kind of proof takes no quantifier over numbers');
    const { binders, body } = chainOf(term);
    let [scope, unknowns] = [outer, 0];
    for (const { name, args } of binders) {
      scope = { key: name, member: unknowns, outer: scope, repeats: outer.repeats };
      unknowns += args[0].sort === 'all-by-agent' ? weights.length : items.length;
    }
    const inner = new Evaluation({ ...this.world, settle: undefined, witnesses: undefined }, unknowns);
    const system = systemOf(yield* inner.formula(body, scope), term.op === 'some');
    return decide(system, unknowns) === (term.op === 'some');
  }

  private entry({ args: [numbers, index] }: Term, scope: Scope): Quantity {
    const member = lookUp(scope, index.name) as number;
    const place =
      (lookUp(scope, numbers.name) as number) + (index.sort === 'item' ? this.world.items.indexOf(member) : member);
    return { constant: 0n, below: 1n, form: upTo(this.unknowns).map((each) => (each === place ? 1n : 0n)) };
  }

  /** Goes on once for each set that the filter may turn out to be. With known numbers, there is only one. */
  private *byCases(filter: Term, outer: Scope, goOn: (scope: Scope) => Check<Condition>): Check<Condition> {
    if (filter.op === 'sum')
      return yield* goOn({ key: filter, member: yield* this.sum(filter, outer), outer, repeats: outer.repeats });
    const items = this.set(filter.args[0], outer);
    within('a nest of quantifiers', outer.repeats * items.length);
    const sure: number[] = [];
    const open: [item: number, test: Condition][] = [];
    for (const member of items) {
      const scope = { key: filter.name, member, outer, repeats: outer.repeats * items.length };
      const test = yield* this.formula(filter.args[1], scope);
      if (test === true) sure.push(member);
      else if (test !== false) open.push([member, test]);
    }
    const repeats = outer.repeats * 2 ** open.length;
    within('a nest of quantifiers', repeats);
    const counted = (condition: Condition): Condition => this.counted(condition);
    function* from(place: number, chosen: number[]): Check<Condition> {
      if (place === open.length) return yield* goOn({ key: filter, member: setOf(chosen), outer, repeats });
      const [item, test] = open[place];
      return counted(ifElse(test, yield* from(place + 1, [...chosen, item]), yield* from(place + 1, chosen)));
    }
    return yield* from(0, sure);
  }

  private *sum(term: Term, outer: Scope): Check<Quantity> {
    const [size, members] = this.range(term, outer);
    const repeats = outer.repeats * size;
    within('a nest of quantifiers', repeats);
    let total = count(0);
    for (const member of members)
      total = add(total, 1n, yield* this.summand(term.args[1], { key: term.name, member, outer, repeats }));
    return total;
  }

  private *summand(term: Term, scope: Scope, done: readonly Term[] = []): Check<Quantity> {
    const filter = nextFilter(term, done);
    if (!filter) return this.number(term, scope);
    const amounts: Quantity[] = [];
    const goOn = (inner: Scope): Check<Quantity> => this.summand(term, inner, [...done, filter]);
    yield* this.byCases(filter, scope, function* (inner) {
      return amounts.push(yield* goOn(inner)) > 0;
    });
    need(amounts.length === 1, 'fairness', 'unknown values choose a set in the terms of a sum');
    return amounts[0];
  }

  private datum({ name, args }: Term, scope: Scope): Fraction {
    const [first, second] = args.toSorted((a, b) => Number(a.sort === 'item') - Number(b.sort === 'item'));
    const table = this.world.data?.get(name as string);
    need(
      table && table.axes[0] === first.sort && table.axes[1] === second?.sort,
      'fairness',
      `the data ${name} is not given`,
    );
    const place = (variable: Term): number => lookUp(scope, variable.name) as number;
    return second ? table.rows[place(first)][place(second)] : table.rows[0][place(first)];
  }

  private counted(condition: Condition): Condition {
    if (typeof condition === 'boolean') return condition;
    this.size += SIZE_OF_A_PART;
    within('an expansion', this.size);
    return condition;
  }

  private comparison(term: Term, scope: Scope): Condition {
    const {
      op,
      args: [left, right],
    } = term;
    if (op === 'in') return this.set(right, scope).includes(lookUp(scope, left.name) as number);
    if (!['number', 'value', 'linear'].includes(left.sort)) {
      const [a, b] = [left, right].map((side) =>
        side.sort === 'set' ? this.set(side, scope) : lookUp(scope, side.name),
      );
      return (`${a}` === `${b}`) === (op === '=');
    }
    const [a, b] = [this.number(left, scope), this.number(right, scope)];
    const above = (x: Quantity, y: Quantity): Condition =>
      this.world.averaged?.has(term) ? leftOpen(add(x, -1n, y)) : this.exceeds(x, y);
    if (op === '>') return above(a, b);
    if (op === '<') return above(b, a);
    if (op === '<=') return not(above(a, b));
    if (op === '>=') return not(above(b, a));
    const differ = join('or', [above(a, b), above(b, a)]);
    return op === '=' ? not(differ) : differ;
  }

  private exceeds(a: Quantity, b: Quantity): Condition {
    const inequality = exceeds(a, b);
    if (typeof inequality === 'boolean') return inequality;
    const settled = this.world.settle?.(inequality) ?? inequality;
    if (typeof settled !== 'boolean') for (const entry of inequality.form) this.size += wordsOf(entry);
    return settled;
  }

  private number(term: Term, scope: Scope): Quantity {
    const {
      op,
      args: [first, second],
      number,
    } = term;
    const { world } = this;
    this.steps++;
    if (number) return known(number);
    if (op === 'v') return world.value(lookUp(scope, first.name) as number, this.set(second, scope));
    if (op === 'sum') return lookUp(scope, term) as Quantity;
    if (op === 'data') return known(this.datum(term, scope));
    if (op === 'entry') return this.entry(term, scope);
    if (op === 'alpha') return world.alpha;
    if (op === 'n') return count(world.weights.length);
    if (op === 'size') return count(this.set(first, scope).length);
    if (op === 'round') return count(world.roundOf[lookUp(scope, first.name) as number]);
    if (op === 'weight') return known(world.weights[lookUp(scope, first.name) as number]);
    if (op === 'negative') return add(count(0), -1n, this.number(first, scope));
    if (op === 'floor' || op === 'ceil') return rounded(this.number(first, scope), op === 'ceil' ? 1n : -1n);
    const [a, b] = [this.number(first, scope), this.number(second, scope)];
    if (op === '*') return multiply(a, b);
    return op === '/' ? divide(a, b) : add(a, op === '+' ? 1n : -1n, b);
  }

  /** An item is read as the set that holds it. */
  private set(term: Term, scope: Scope): ItemSet {
    const { op, args, name } = term;
    if (term.sort === 'item') return [lookUp(scope, name) as number];
    if (op === 'variable' || op === 'filter') return lookUp(scope, op === 'filter' ? term : name) as ItemSet;
    if (op === 'items') return this.world.items;
    if (op === 'bundle') return this.world.bundles[lookUp(scope, args[0].name) as number];
    if (op === 'bundle-in') return (lookUp(scope, args[0].name) as ItemSet[])[lookUp(scope, args[1].name) as number];
    if (op === 'set') return setOf(args.map((item) => lookUp(scope, item.name) as number));
    const [a, b] = [this.set(args[0], scope), this.set(args[1], scope)];
    return op === '+' ? setOf([...a, ...b]) : without(a, b);
  }

  private range({ name, universal, args: [range] }: Term, scope: Scope): [size: number, members: Iterable<Member>] {
    const listed = (members: readonly Member[]): [number, Iterable<Member>] => [members.length, members];
    if (range.sort === 'agents') return listed(upTo(this.world.weights.length));
    if (range.sort === 'set') return listed(this.set(range, scope));
    if (range.sort === 'partition') return listed(lookUp(scope, range.name) as ItemSet[]);
    const splits = this.splits(range, scope);
    if (!splits) return listed([]);
    const { items, parts } = splits;
    const member = (labels: readonly number[]): Member =>
      range.sort === 'subsets' ? split(items, parts, labels)[0] : split(items, parts, labels);
    const witness = universal && parts > 0 && this.world.witnesses?.get(name as string);
    if (witness) return listed([member(items.map((item) => witness[item] % parts))]);
    const { onSplit } = this.world;
    function* all(): Generator<Member> {
      for (const labels of labellings(splits as Splits)) {
        if (universal) onSplit?.(name as string, items, labels);
        yield member(labels);
      }
    }
    return [countSplits(splits), all()];
  }

  private splits(range: Term, scope: Scope): Splits | undefined {
    const { op, args } = range;
    // The last part of a partial allocation holds what is unallocated.
    const holders = this.world.weights.length + (range.partial ? 1 : 0);
    if (op === 'allocations') return { items: this.world.items, parts: holders, ordered: true };
    if (op === 'subsets') return { items: this.set(args[0], scope), parts: 2, ordered: true };
    const { constant, below, form } = this.number(args[1], scope);
    need(!form, 'fairness', 'the number of parts is unknown');
    if (constant < 0n || constant % below !== 0n) {
      range.impossibleParts = [constant, below];
      return undefined;
    }
    within('a partition', Number(constant / below));
    return { items: this.set(args[0], scope), parts: Number(constant / below), ordered: false };
  }
}
