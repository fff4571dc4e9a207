// A definition as closures over bit masks and doubles. It is many times quicker than the exact evaluator, and only steers.

import { holdersOf } from '../../language/outcomes.js';
import { refusalOfParts } from '../../language/parts.js';
import { axesOf, type Bindings, inside, slotOf, sortOf } from '../../language/sorts.js';
import {
  type Application,
  type Binder,
  type Comparator,
  type Expression,
  isComparator,
  type Lookup,
} from '../../language/tree.js';
import { tableIn } from '../../model/data.js';
import type { Kind } from '../../model/instance.js';
import { parseRational } from '../../model/rational.js';
import { LIMITS } from '../../support/limits.js';
import type { Witnesses } from '../witnesses/witnesses.js';
import {
  compareRounded,
  countBits,
  type MaskedAllocation,
  MOST_MASKED_ITEMS,
  positionOf,
} from './masked-allocation.js';

export type Test = () => boolean;
type Amount = () => number;

/** Bit 0, 1 or 2 is set if the comparison holds when the left side is less, equal or greater. */
const OUTCOMES: Record<Comparator, number> = { '<': 1, '=': 2, '<=': 3, '>': 4, '!=': 5, '>=': 6 };

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => (compareRounded(left, -right) === 0 ? 0 : left + right),
  '-': (left, right) => (compareRounded(left, right) === 0 ? 0 : left - right),
  '*': (left, right) => left * right,
  '/': (left, right) => (right === 0 ? 0 : left / right),
};

/** The whole number that this is but for rounding, or else the number itself. */
const snapped = (number: number): number =>
  compareRounded(number, Math.round(number)) === 0 ? Math.round(number) : number;

/** factor · v(viewer, set), the usual side of a comparison. */
interface ScaledValue {
  factor: number;
  viewer: number;
  set: Amount;
}

export class QuickFormula {
  /** What each bound variable stands for: an agent, a set, an item as a set of one, or a partition's number of parts. */
  readonly slots = new Int32Array(LIMITS.definitionDepth + 1);
  /** The parts, for the slots of partitions and allocations. */
  private readonly parts: Int32Array[] = [];

  constructor(
    private readonly allocation: MaskedAllocation,
    private readonly alpha: number,
    private readonly kind: Kind,
    private readonly witnesses?: Witnesses,
  ) {}

  test(expression: Expression, bindings: Bindings = []): Test {
    if ('range' in expression) {
      const body = this.test(expression.body, inside(expression, bindings));
      return this.loop(expression, bindings, body, expression.op === 'some');
    }
    const { op, args } = expression as Application;
    if (isComparator(op)) return this.comparison(op, args, bindings);
    if (op === 'in') {
      const [item, set] = args.map((argument) => this.set(argument, bindings));
      return () => (item() & set()) !== 0;
    }
    const [left, right] = args.map((argument) => this.test(argument, bindings));
    if (op === 'not') return () => !left();
    if (op === 'and') return () => left() && right();
    return op === 'or' ? () => left() || right() : () => !left() || right();
  }

  /** Binds the variable to each member in turn. Gives `decisive` as soon as the body does, and else its opposite. */
  loop({ range }: Binder, bindings: Bindings, body: Test, decisive: boolean): Test {
    const { slots, allocation } = this;
    const slot = bindings.length;
    const sort = sortOf(range, bindings);
    if (sort === 'agents') {
      const { agents } = allocation;
      return () => {
        if (allocation.exhausted()) return decisive;
        for (let agent = 0; agent < agents; agent++) {
          slots[slot] = agent;
          if (body() === decisive) return decisive;
        }
        return !decisive;
      };
    }
    if (sort === 'set') {
      const set = this.set(range, bindings);
      return () => {
        if (allocation.exhausted()) return decisive;
        for (let rest = set(); rest !== 0; rest &= rest - 1) {
          slots[slot] = rest & -rest;
          if (body() === decisive) return decisive;
        }
        return !decisive;
      };
    }
    const reaches = this.largeLoop(range, bindings, () => allocation.exhausted() || body() === decisive);
    return () => reaches() === decisive;
  }

  /** Whether `found` is true for some subset, partition, allocation or part. A witness stands for all the others. */
  private largeLoop(range: Expression, bindings: Bindings, found: Test): Test {
    const { slots, allocation, witnesses } = this;
    const slot = bindings.length;
    if (range.op === 'variable') {
      const partition = slotOf(range.name, bindings);
      const parts = this.partsIn(partition);
      return () => {
        for (let part = 0; part < slots[partition]; part++) {
          slots[slot] = parts[part];
          if (found()) return true;
        }
        return false;
      };
    }
    const { op, args } = range as Application;
    if (op === 'subsets') {
      const set = this.set(args[0], bindings);
      return () => {
        const whole = set() & (witnesses?.subset(slots[0], range) ?? -1);
        for (let subset = whole; ; subset = (subset - 1) & whole) {
          slots[slot] = subset;
          if (found()) return true;
          if (subset === 0 || witnesses) return false;
        }
      };
    }
    const parts = this.partsIn(slot);
    /** The next item may join one of the first `open` parts. A partition opens its parts in order. */
    const deal = (rest: number, open: number, count: number): boolean => {
      if (rest === 0) return found();
      const item = rest & -rest;
      for (let part = 0; part < open; part++) {
        parts[part] |= item;
        const done = deal(rest ^ item, Math.min(count, Math.max(open, part + 2)), count);
        parts[part] ^= item;
        if (done) return true;
      }
      return false;
    };
    const split = (items: number, open: number, count: number): boolean => {
      if (!witnesses || count === 0) return deal(items, open, count);
      const drawn = witnesses.partition(slots[0], items, count);
      for (let part = 0; part < count; part++) parts[part] = drawn[part];
      return found();
    };
    const holders = holdersOf(range as Application, allocation.agents);
    if (op === 'allocations') return () => split(allocation.items, holders, holders);
    const [set, wanted] = [this.set(args[0], bindings), this.number(args[1], bindings)];
    return () => {
      const [items, asked] = [set(), wanted()];
      if (snapped(asked) < 0 || !Number.isInteger(snapped(asked))) throw refusalOfParts(range, String(asked));
      const count = Math.min(Math.round(asked), countBits(items) + 1);
      slots[slot] = count;
      return split(items, Math.min(count, 1), count);
    };
  }

  private partsIn(slot: number): Int32Array {
    this.parts[slot] ??= new Int32Array(Math.max(MOST_MASKED_ITEMS, this.allocation.agents) + 1);
    return this.parts[slot];
  }

  private comparison(op: Comparator, args: Expression[], bindings: Bindings): Test {
    const { slots, allocation } = this;
    const outcomes = OUTCOMES[op];
    const holdsAt = (sign: number): boolean => (outcomes & (1 << (sign + 1))) !== 0;
    if (sortOf(args[0], bindings) !== 'number') {
      const [left, right] = args.map((argument) => this.set(argument, bindings));
      return () => (left() === right()) === (op === '=');
    }
    // A closure that returns a double must box it, so the two usual kinds of comparison are done in one.
    const [first, second] = args.map((argument) => this.scaledValue(argument, bindings));
    if (first && second) {
      const { factor: leftFactor, viewer: leftViewer, set: leftSet } = first;
      const { factor: rightFactor, viewer: rightViewer, set: rightSet } = second;
      return () => {
        const left = leftFactor * allocation.worth(slots[leftViewer], leftSet());
        const right = rightFactor * allocation.worth(slots[rightViewer], rightSet());
        return (outcomes & (1 << (compareRounded(left, right) + 1))) !== 0;
      };
    }
    const bound = this.constant(args[1]);
    if (args[0].op === 'size' && bound !== undefined) {
      const set = this.set(args[0].args[0], bindings);
      let sizes = 0;
      for (let size = 0; size <= MOST_MASKED_ITEMS; size++)
        if (holdsAt(compareRounded(size, bound))) sizes |= 1 << size;
      return () => (sizes & (1 << countBits(set()))) !== 0;
    }
    const [left, right] = args.map((argument) => this.number(argument, bindings));
    return () => holdsAt(compareRounded(left(), right()));
  }

  /** Whether no values could give the comparison this truth value, as when a bundle faces a part of itself. */
  cannotBe(wanted: boolean, { op, args }: Application, bindings: Bindings): Test {
    const [left, right] = args.map((argument) => this.scaledValue(argument, bindings));
    const outcomes = wanted ? OUTCOMES[op as Comparator] : 7 ^ OUTCOMES[op as Comparator];
    if (!left || !right || (outcomes !== OUTCOMES['<'] && outcomes !== OUTCOMES['>'])) return () => false;
    const [low, high] = outcomes === OUTCOMES['<'] ? [left, right] : [right, left];
    if (this.kind === 'mixed' || low.factor < high.factor) return () => false;
    return () => this.slots[low.viewer] === this.slots[high.viewer] && (high.set() & ~low.set()) === 0;
  }

  private scaledValue(expression: Expression, bindings: Bindings): ScaledValue | undefined {
    if (expression.op === 'v') {
      const [agent, valued] = expression.args;
      return { factor: 1, viewer: slotOfVariable(agent, bindings), set: this.set(valued, bindings) };
    }
    if (expression.op !== '*' && expression.op !== '/') return undefined;
    const { op, args } = expression;
    const [scaled, by] = op === '*' && this.constant(args[1]) === undefined ? [args[1], args[0]] : args;
    const constant = this.constant(by);
    if (constant === undefined) return undefined;
    const value = this.scaledValue(scaled, bindings);
    return value && { ...value, factor: ARITHMETIC[op](value.factor, constant) };
  }

  private constant(expression: Expression): number | undefined {
    if (expression.op === 'number') return parseRational(expression.value).valueOf();
    if (expression.op === 'n') return this.allocation.agents;
    return expression.op === 'alpha' ? this.alpha : undefined;
  }

  number(expression: Expression, bindings: Bindings): Amount {
    const { slots, allocation } = this;
    const constant = this.constant(expression);
    if (constant !== undefined) return () => constant;
    const value = this.scaledValue(expression, bindings);
    if (value) return () => value.factor * allocation.worth(slots[value.viewer], value.set());
    if (expression.op === 'sum') return this.sum(expression, bindings);
    if (expression.op === 'data') return this.lookup(expression, bindings);
    const { op, args } = expression as Application;
    if (op === 'size' || op === 'weight' || op === 'round') {
      const argument = this.set(args[0], bindings);
      if (op === 'size') return () => countBits(argument());
      return op === 'weight' ? () => allocation.weights[argument()] : () => allocation.rounds[positionOf(argument())];
    }
    const [left, right] = args.map((argument) => this.number(argument, bindings));
    if (op === 'negative') return () => -left();
    if (op === 'floor' || op === 'ceil') return () => Math[op](snapped(left()));
    const combine = ARITHMETIC[op];
    return () => combine(left(), right());
  }

  private sum(binder: Binder, bindings: Bindings): Amount {
    const term = this.number(binder.body, inside(binder, bindings));
    let total = 0;
    const addTerm = (): boolean => {
      total = ARITHMETIC['+'](total, term());
      return false;
    };
    const loop = this.loop(binder, bindings, addTerm, true);
    return () => {
      total = 0;
      loop();
      return total;
    };
  }

  private lookup(lookup: Lookup, bindings: Bindings): Amount {
    const { axes, slots } = axesOf(lookup, bindings);
    const rows = tableIn(this.allocation.data, lookup.name, axes).rows.map((row) =>
      row.map((number) => number.valueOf()),
    );
    const index = (place: number): number =>
      axes[place] === 'item' ? positionOf(this.slots[slots[place]]) : this.slots[slots[place]];
    return axes.length === 1 ? () => rows[0][index(0)] : () => rows[index(0)][index(1)];
  }

  /** A set, or whatever else a variable stands for. */
  private set(expression: Expression, bindings: Bindings): Amount {
    const { slots, allocation } = this;
    const { bundles } = allocation;
    if (expression.op === 'variable') {
      const slot = slotOf(expression.name, bindings);
      return () => slots[slot];
    }
    if ('range' in expression) return this.filter(expression, bindings);
    const { op, args } = expression as Application;
    if (op === 'items') return () => allocation.items;
    if (op === '+' || op === '-') {
      const [left, right] = args.map((argument) => this.set(argument, bindings));
      return op === '+' ? () => left() | right() : () => left() & ~right();
    }
    const named = args.map((argument) => slotOfVariable(argument, bindings));
    const [first, second] = named;
    if (op === 'bundle') return () => bundles[slots[first]] & allocation.items;
    if (op === 'bundle-in') {
      const parts = this.partsIn(first);
      return () => parts[slots[second]];
    }
    return named.length === 1 ? () => slots[first] : () => named.reduce((set, slot) => set | slots[slot], 0);
  }

  private filter(binder: Binder, bindings: Bindings): Amount {
    const { slots, allocation } = this;
    const [set, condition] = [this.set(binder.range, bindings), this.test(binder.body, inside(binder, bindings))];
    const slot = bindings.length;
    return () => {
      let kept = 0;
      for (let rest = allocation.exhausted() ? 0 : set(); rest !== 0; rest &= rest - 1) {
        slots[slot] = rest & -rest;
        if (condition()) kept |= rest & -rest;
      }
      return kept;
    };
  }
}

function slotOfVariable(expression: Expression, bindings: Bindings): number {
  return slotOf((expression as { name: string }).name, bindings);
}
