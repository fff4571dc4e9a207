// A definition's formula as a condition on who gets which item, in one window whose values are known.

import { allocationsOf, type ItemSet, partitionsOf, subsetsOf } from '../../language/item-sets.js';
import { wholeParts } from '../../language/parts.js';
import { ceil, floor, negated, type Quotient, quotientOf, reciprocal, whole } from '../../language/quotient.js';
import { axesOf, type Bindings, inside, slotOf, sortOf } from '../../language/sorts.js';
import { type Application, type Binder, type Expression, isComparator } from '../../language/tree.js';
import type { AnyWindow } from '../../language/window.js';
import { tableIn } from '../../model/data.js';
import { parseRational } from '../../model/rational.js';
import { stopIfSpent } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { choice } from './allocation.js';
import { worthOfOpenSet } from './bundle-worth.js';
import { type Condition, constant, type Sum, sumOf, type Terms } from './terms.js';

/** The items that may be in a set, each with the condition under which it is. */
type OpenSet = ReadonlyMap<number, Condition>;

/** An agent or an item, a set, or the parts of a partition or an allocation. */
type Member = number | OpenSet | readonly OpenSet[];

/** What a quantifier ranges over: each member with the condition under which it is one. */
interface Range {
  size: bigint;
  members: Iterable<readonly [Member, Condition]>;
}

interface Variables {
  bindings: Bindings;
  members: readonly Member[];
  /** The product of the sizes of the ranges that the variables run through. */
  cases: bigint;
}

const openSet = (entries: readonly (readonly [number, Condition])[]): OpenSet =>
  new Map(entries.filter(([, condition]) => condition !== false));

const certain = <T>(members: readonly T[]): [T, Condition][] => members.map((member) => [member, true]);

function* mapped<From, To>(source: Iterable<From>, change: (entry: From) => To): Generator<To> {
  for (const entry of source) yield change(entry);
}

/** The ways to split this many items in at most `parts` sets, by the recurrence of Stirling numbers. */
function countPartitions(items: number, parts: number): bigint {
  let ways = [1n];
  for (let item = 0; item < items; item++) {
    ways = [...ways, 0n].slice(0, parts + 1).map((count, used, row) => BigInt(used) * count + (row[used - 1] ?? 0n));
  }
  return ways.reduce((total, count) => total + count);
}

function roughly(count: bigint): string {
  const digits = String(count);
  return digits.length > 15 ? `10^${digits.length - 1}` : count.toLocaleString('en');
}

/** Counts the cases of all the quantifiers in one script, and refuses a script that would have too many. */
export class CaseCount {
  private taken = 0;

  /** For a quantifier that is about to run, so that a hopeless one is refused at once. */
  expect(cases: bigint): void {
    if (cases <= LIMITS.smtCases) return;
    const limit = roughly(BigInt(LIMITS.smtCases));
    throw new InputError(`its quantifiers run through ${roughly(cases)} cases or more, and the limit is ${limit}`);
  }

  take(): void {
    stopIfSpent();
    if (++this.taken > LIMITS.smtCases) this.expect(BigInt(this.taken));
  }
}

export class FormulaEncoder {
  private readonly items: OpenSet;
  private readonly bundles: OpenSet[];
  private readonly values = new WeakMap<OpenSet, Sum[]>();

  constructor(
    private readonly terms: Terms,
    private readonly count: CaseCount,
    private readonly window: AnyWindow,
    private readonly alpha: Quotient,
  ) {
    this.items = openSet(certain(window.items));
    this.bundles = window.agents.map((agent) => openSet(window.items.map((item) => [item, choice(item, agent)])));
  }

  formula(expression: Expression, variables: Variables = { bindings: [], members: [], cases: 1n }): Condition {
    const { terms } = this;
    if ('range' in expression) return this.quantifier(expression, variables);
    const { op, args } = expression as Application;
    if (op === 'in') return this.set(args[1], variables).get(this.variable<number>(args[0], variables)) ?? false;
    if (isComparator(op) && sortOf(args[0], variables.bindings) === 'number') {
      return terms.compared(op, this.number(args[0], variables), this.number(args[1], variables));
    }
    if (op === '=') return this.equal(args, variables);
    if (op === '!=') return terms.not(this.equal(args, variables));
    const first = this.formula(args[0], variables);
    if (op === 'not') return terms.not(first);
    if (op === 'and') return first && terms.and(first, this.formula(args[1], variables));
    const left = op === 'implies' ? terms.not(first) : first;
    return left === true || terms.or(left, this.formula(args[1], variables));
  }

  private equal(sides: readonly Expression[], variables: Variables): Condition {
    if (sortOf(sides[0], variables.bindings) !== 'set') {
      return this.variable(sides[0], variables) === this.variable(sides[1], variables);
    }
    const [left, right] = sides.map((side) => this.set(side, variables));
    const agreements = this.window.items.map((item) =>
      this.terms.same(left.get(item) ?? false, right.get(item) ?? false),
    );
    return this.terms.joined('and', agreements);
  }

  /** Each member of the binder's range, with the conditions that it is one, and that the body holds of it. */
  private instances(binder: Binder, variables: Variables): Generator<[Member, Condition, Condition]> {
    return mapped(this.bound(binder, variables), ([member, belongs, inner]) => [
      member,
      belongs,
      this.formula(binder.body, inner),
    ]);
  }

  private *bound(binder: Binder, variables: Variables): Generator<[Member, Condition, Variables]> {
    const { size, members } = this.range(binder.range, variables);
    const [bindings, cases] = [inside(binder, variables.bindings), variables.cases * size];
    this.count.expect(cases);
    for (const [member, belongs] of members) {
      this.count.take();
      yield [member, belongs, { bindings, members: [...variables.members, member], cases }];
    }
  }

  private quantifier(binder: Binder, variables: Variables): Condition {
    const { terms } = this;
    const every = binder.op === 'all';
    const parts = mapped(this.instances(binder, variables), ([, belongs, holds]) =>
      every ? terms.or(terms.not(belongs), holds) : terms.and(belongs, holds),
    );
    return terms.joined(every ? 'and' : 'or', parts);
  }

  private variable<Value extends Member>(expression: Expression, { bindings, members }: Variables): Value {
    return members[slotOf((expression as { name: string }).name, bindings)] as Value;
  }

  /** The splits of a set whose items are not known are the splits of all that it may hold, cut down to the set. */
  private range(expression: Expression, variables: Variables): Range {
    const { agents, items } = this.window;
    const listed = (members: readonly (readonly [Member, Condition])[]): Range => ({
      size: BigInt(members.length),
      members,
    });
    const within = (set: OpenSet, part: ItemSet): OpenSet =>
      openSet(part.map((item) => [item, set.get(item) ?? false]));
    const sort = sortOf(expression, variables.bindings);
    if (sort === 'agents') return listed(certain(agents));
    if (sort === 'set') return listed([...this.set(expression, variables)]);
    if (sort === 'partition') return listed(certain(this.variable<OpenSet[]>(expression, variables)));
    const splits = (set: OpenSet, ways: Iterable<readonly ItemSet[]>, belongs: Condition): Range['members'] =>
      mapped(ways, (parts) => [parts.map((part) => within(set, part)), belongs]);
    if (sort === 'allocations') {
      const { partial = false } = expression as Application;
      const size = BigInt(agents.length + Number(partial)) ** BigInt(items.length);
      return { size, members: splits(this.items, allocationsOf(items, agents.length, partial), true) };
    }
    const { args } = expression as Application;
    const set = this.set(args[0], variables);
    const possible = [...set.keys()];
    if (sort === 'subsets') {
      const members = mapped(subsetsOf(possible), (subset) => [within(set, subset), true] as const);
      return { size: 2n ** BigInt(possible.length), members };
    }
    const ranges = this.terms.casesOf(this.number(args[1], variables)).map(([applies, asked]): Range => {
      const parts = wholeParts(expression, asked);
      // Only the empty set splits into no parts.
      const empty = (): Condition => this.terms.not(this.terms.joined('or', set.values()));
      if (parts === 0) return listed([[[], this.terms.and(applies, empty())]]);
      const size = countPartitions(possible.length, parts);
      return { size, members: splits(set, partitionsOf(possible, parts), applies) };
    });
    function* members(): Range['members'] {
      for (const range of ranges) yield* range.members;
    }
    return { size: ranges.reduce((total, { size }) => total + size, 0n), members: members() };
  }

  private set(expression: Expression, variables: Variables): OpenSet {
    const { terms } = this;
    if (expression.op === 'variable') return this.variable(expression, variables);
    if ('range' in expression) {
      const instances = [...this.instances(expression, variables)];
      return openSet(instances.map(([item, belongs, holds]) => [item as number, terms.and(belongs, holds)]));
    }
    const { op, args } = expression as Application;
    const named = (place: number): number => this.variable(args[place], variables);
    if (op === 'items') return this.items;
    if (op === 'bundle') return this.bundles[named(0)];
    if (op === 'bundle-in') return this.variable<OpenSet[]>(args[0], variables)[named(1)];
    if (op === 'set') return openSet(certain(args.map((_, place) => named(place))));
    const [left, right] = args.map((argument) => this.set(argument, variables));
    const combined = new Map(left);
    for (const [item, condition] of right) {
      const held = left.get(item) ?? false;
      combined.set(item, op === '+' ? terms.or(held, condition) : terms.and(held, terms.not(condition)));
    }
    return openSet([...combined]);
  }

  private number(expression: Expression, variables: Variables): Sum {
    const { terms, window } = this;
    if (expression.op === 'number') return constant(quotientOf(parseRational(expression.value)));
    if (expression.op === 'sum') {
      return sumOf(
        [...this.bound(expression, variables)].flatMap(([, belongs, inner]) => [
          ...terms.times(sumOf([[belongs, whole(1)]]), this.number(expression.body, inner)),
        ]),
      );
    }
    if (expression.op === 'data') {
      const { axes, slots } = axesOf(expression, variables.bindings);
      const places = slots.map((slot) => variables.members[slot] as number);
      return constant(
        quotientOf(tableIn(window.data, expression.name, axes).rows[places.at(-2) ?? 0][places[places.length - 1]]),
      );
    }
    const { op, args } = expression as Application;
    const operand = (place: number): Sum => this.number(args[place], variables);
    const opposite = (sum: Sum): Sum => sumOf(mapped(sum, ([condition, amount]) => [condition, negated(amount)]));
    switch (op) {
      case 'n':
        return constant(whole(window.agents.length));
      case 'alpha':
        return constant(this.alpha);
      case 'weight':
        return constant(window.weights[this.variable<number>(args[0], variables)]);
      case 'round':
        return constant(whole(window.rounds[this.variable<number>(args[0], variables)]));
      case 'size':
        return sumOf(mapped(this.set(args[0], variables).values(), (condition) => [condition, whole(1)]));
      case 'v':
        return this.value(args, variables);
      case 'negative':
        return opposite(operand(0));
      case 'floor':
        return terms.applied(floor, operand(0));
      case 'ceil':
        return terms.applied(ceil, operand(0));
      case '+':
        return sumOf([...operand(0), ...operand(1)]);
      case '-':
        return sumOf([...operand(0), ...opposite(operand(1))]);
      default:
        return terms.times(operand(0), op === '*' ? operand(1) : terms.applied(reciprocal, operand(1)));
    }
  }

  private value([viewer, valued]: readonly Expression[], variables: Variables): Sum {
    const agent = this.variable<number>(viewer, variables);
    const isItem = sortOf(valued, variables.bindings) === 'item';
    const set = this.set(isItem ? { op: 'set', args: [valued] } : valued, variables);
    const known = this.values.get(set) ?? [];
    this.values.set(set, known);
    const { window } = this;
    known[agent] ??= window.worth
      ? worthOfOpenSet(this.terms, window.worth[agent], window.unit, set, () => this.count.take())
      : sumOf(
          mapped(set, ([item, condition]) => [condition, { above: window.values[agent][item], below: window.unit }]),
        );
    return known[agent];
  }
}
