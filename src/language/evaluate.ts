// The exact evaluator. It turns a tree into closures once, and a definition can do nothing but answer true or false.

import { bundleNumber } from '../model/bundles.js';
import { tableIn } from '../model/data.js';
import { formatRational, parseRational, type Rational } from '../model/rational.js';
import { stopIfSpent } from '../support/budget.js';
import { range } from '../support/lists.js';
import { allocationsOf, difference, type ItemSet, partitionsOf, sameItems, subsetsOf, union } from './item-sets.js';
import { wholeParts } from './parts.js';
import {
  ceil,
  compare,
  floor,
  minus,
  negated,
  plus,
  type Quotient,
  quotientOf,
  reciprocal,
  times,
  toRational,
  whole,
} from './quotient.js';
import { axesOf, type Bindings, inside, slotOf, sortOf } from './sorts.js';
import {
  type Application,
  type Binder,
  type Comparator,
  type Definition,
  type Expression,
  isComparator,
  mentions,
  partsOf,
} from './tree.js';
import { bindsNumbers, compileUnknowns } from './unknowns.js';
import type { AnyWindow } from './window.js';

/** What a variable can stand for: an agent or an item, a set, or the parts of a partition or an allocation. */
export type Member = number | ItemSet | readonly ItemSet[];

export type NarrowedWindow = AnyWindow & {
  /** Stands in for a range of subsets, partitions or allocations: those that decide the formula, or undefined for all. */
  decisive?(frame: Frame, range: Expression): Iterable<Member> | undefined;
};

export interface Frame {
  window: NarrowedWindow;
  bundles: readonly ItemSet[];
  alpha: Quotient;
  /** The values of the bound variables, the innermost last. */
  slots: Member[];
}

export type Compiled<Result> = (frame: Frame) => Result;

const compiled = new WeakMap<Definition, Compiled<boolean>>();

/** Whether the bundles meet the definition, up to the factor, in the window. */
export function holds(
  definition: Definition,
  window: AnyWindow,
  bundles: readonly ItemSet[],
  factor: Rational,
): boolean {
  let formula = compiled.get(definition);
  if (!formula) {
    formula = compileFormula(definition.formula, []);
    compiled.set(definition, formula);
  }
  return formula({ window, bundles, alpha: quotientOf(factor), slots: [] });
}

/** Refuses a bad number of parts that follows from n and α alone, unless the formula makes cases of those. */
export function checkFixedParts({ formula }: Definition, agents: number, factor: Rational): void {
  const isFixed = (part: Expression): boolean => !mentions(part, 'variable') && !mentions(part, 'items');
  const parts = partsOf(formula);
  if (parts.some((part) => isComparator(part.op) && isFixed(part))) return;
  const window = { agents: range(agents), items: [], rounds: [], weights: [], values: [], unit: 1n };
  const frame = { window, bundles: [], alpha: quotientOf(factor), slots: [] };
  for (const part of parts) {
    if (part.op === 'partitions' && isFixed(part.args[1])) wholeParts(part, compileNumber(part.args[1], [])(frame));
  }
}

export const TESTS: Record<Comparator, (sign: number) => boolean> = {
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '=': (sign) => sign === 0,
  '!=': (sign) => sign !== 0,
  '>=': (sign) => sign >= 0,
  '>': (sign) => sign > 0,
};

/** Agents, items, partitions and allocations can only be named by variables. */
export function compileVariable<Value extends Member>(expression: Expression, bindings: Bindings): Compiled<Value> {
  const slot = slotOf((expression as { name: string }).name, bindings);
  return (frame) => frame.slots[slot] as Value;
}

const ARITHMETIC = {
  '+': plus,
  '-': minus,
  '*': times,
  '/': (left: Quotient, right: Quotient): Quotient => times(left, reciprocal(right)),
};

/** It takes each set as the list of its items. */
export class Evaluator {
  formula(expression: Expression, bindings: Bindings): Compiled<boolean> {
    if ('range' in expression) return this.quantifier(expression, bindings);
    const { op, args } = expression as Application;
    if (isComparator(op)) return this.comparison(op, args, bindings);
    if (op === 'in') return this.isIn(compileVariable(args[0], bindings), args[1], bindings);
    const [left, right] = args.map((argument) => this.formula(argument, bindings));
    if (op === 'not') return (frame) => !left(frame);
    if (op === 'and') return (frame) => left(frame) && right(frame);
    return op === 'or' ? (frame) => left(frame) || right(frame) : (frame) => !left(frame) || right(frame);
  }

  /** The members of its range that a quantifier has to try. */
  members({ range }: Binder, bindings: Bindings): Compiled<Iterable<Member>> {
    return this.range(range, bindings);
  }

  /** A number that is made of values, in the user's units. */
  formatValue(value: Quotient): string {
    return formatRational(toRational(value));
  }

  private quantifier(binder: Binder, bindings: Bindings): Compiled<boolean> {
    if (bindsNumbers(binder)) {
      const solve = compileUnknowns(binder, bindings, this);
      return (frame) => (solve(frame).solution?.numbers !== undefined) === (binder.op === 'some');
    }
    const members = this.members(binder, bindings);
    const body = this.formula(binder.body, inside(binder, bindings));
    const [slot, decisive] = [bindings.length, binder.op === 'some'];
    return (frame) => {
      stopIfSpent();
      for (const member of members(frame)) {
        frame.slots[slot] = member;
        if (body(frame) === decisive) return decisive;
      }
      return !decisive;
    };
  }

  protected comparison(op: Comparator, args: Expression[], bindings: Bindings): Compiled<boolean> {
    const sort = sortOf(args[0], bindings);
    if (sort === 'number') {
      const [left, right] = args.map((argument) => this.number(argument, bindings));
      const test = TESTS[op];
      return (frame) => test(compare(left(frame), right(frame)));
    }
    const equal = op === '=';
    if (sort === 'set') {
      const same = this.areSame(args, bindings);
      return (frame) => same(frame) === equal;
    }
    const [left, right] = args.map((argument) => compileVariable<number>(argument, bindings));
    return (frame) => (left(frame) === right(frame)) === equal;
  }

  protected isIn(item: Compiled<number>, set: Expression, bindings: Bindings): Compiled<boolean> {
    const items = this.set(set, bindings);
    return (frame) => items(frame).includes(item(frame));
  }

  protected areSame(sets: Expression[], bindings: Bindings): Compiled<boolean> {
    const [left, right] = sets.map((set) => this.set(set, bindings));
    return (frame) => sameItems(left(frame), right(frame));
  }

  range(expression: Expression, bindings: Bindings): Compiled<Iterable<Member>> {
    if (expression.op === 'agents') return ({ window }) => window.agents;
    if (expression.op === 'allocations') {
      return (frame) =>
        frame.window.decisive?.(frame, expression) ??
        allocationsOf(frame.window.items, frame.window.agents.length, expression.partial);
    }
    if (expression.op === 'variable') return compileVariable<ItemSet | readonly ItemSet[]>(expression, bindings);
    if (expression.op !== 'subsets' && expression.op !== 'partitions') return this.set(expression, bindings);
    const set = this.set(expression.args[0], bindings);
    if (expression.op === 'subsets')
      return (frame) => frame.window.decisive?.(frame, expression) ?? subsetsOf(set(frame));
    const parts = this.number(expression.args[1], bindings);
    return (frame) =>
      frame.window.decisive?.(frame, expression) ?? partitionsOf(set(frame), wholeParts(expression, parts(frame)));
  }

  set(expression: Expression, bindings: Bindings): Compiled<ItemSet> {
    if (expression.op === 'variable') return compileVariable(expression, bindings);
    if ('range' in expression) {
      const set = this.set(expression.range, bindings);
      const condition = this.formula(expression.body, inside(expression, bindings));
      const slot = bindings.length;
      return (frame) =>
        set(frame).filter((item) => {
          frame.slots[slot] = item;
          return condition(frame);
        });
    }
    const { op, args } = expression as Application;
    if (op === 'items') return ({ window }) => window.items;
    if (op === '+' || op === '-') {
      const [left, right] = args.map((argument) => this.set(argument, bindings));
      const combine = op === '+' ? union : difference;
      return (frame) => combine(left(frame), right(frame));
    }
    const named = args.map((argument) => compileVariable<number>(argument, bindings));
    const last = named[named.length - 1];
    if (op === 'bundle') return (frame) => frame.bundles[last(frame)];
    if (op === 'bundle-in') {
      const allocation = compileVariable<readonly ItemSet[]>(args[0], bindings);
      return (frame) => allocation(frame)[last(frame)];
    }
    if (named.length === 1) return (frame) => [last(frame)];
    return (frame) => named.reduce<ItemSet>((set, item) => union(set, [item(frame)]), []);
  }

  number(expression: Expression, bindings: Bindings): Compiled<Quotient> {
    if (expression.op === 'number') {
      const constant = quotientOf(parseRational(expression.value));
      return () => constant;
    }
    if (expression.op === 'sum') return this.sum(expression, bindings);
    if (expression.op === 'data') {
      const { axes, slots } = axesOf(expression, bindings);
      const [down, across] = [slots.at(-2), slots[slots.length - 1]];
      return (frame) => {
        const { rows } = tableIn(frame.window.data, expression.name, axes);
        return quotientOf(rows[down === undefined ? 0 : (frame.slots[down] as number)][frame.slots[across] as number]);
      };
    }
    const { op, args } = expression as Application;
    switch (op) {
      case 'n':
        return ({ window }) => whole(window.agents.length);
      case 'alpha':
        return ({ alpha }) => alpha;
      case 'v': {
        const set: Expression = sortOf(args[1], bindings) === 'item' ? { op: 'set', args: [args[1]] } : args[1];
        return this.value(compileVariable(args[0], bindings), set, bindings);
      }
      case 'size': {
        const size = this.size(args[0], bindings);
        return (frame) => whole(size(frame));
      }
      case 'weight': {
        const agent = compileVariable<number>(args[0], bindings);
        return (frame) => frame.window.weights[agent(frame)];
      }
      case 'round': {
        const item = compileVariable<number>(args[0], bindings);
        return (frame) => whole(frame.window.rounds[item(frame)]);
      }
      default: {
        const [left, right] = args.map((argument) => this.number(argument, bindings));
        if (op === 'negative') return (frame) => negated(left(frame));
        if (op === 'floor') return (frame) => floor(left(frame));
        if (op === 'ceil') return (frame) => ceil(left(frame));
        const combine = ARITHMETIC[op as keyof typeof ARITHMETIC];
        return (frame) => combine(left(frame), right(frame));
      }
    }
  }

  private sum(binder: Binder, bindings: Bindings): Compiled<Quotient> {
    const members = this.range(binder.range, bindings);
    const term = this.number(binder.body, inside(binder, bindings));
    return (frame) => {
      stopIfSpent();
      let total = whole(0);
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        total = plus(total, term(frame));
      }
      return total;
    };
  }

  protected size(set: Expression, bindings: Bindings): Compiled<number> {
    const items = this.set(set, bindings);
    return (frame) => items(frame).length;
  }

  protected value(viewer: Compiled<number>, valued: Expression, bindings: Bindings): Compiled<Quotient> {
    // Most notions value a set less one item, and making that set takes longer than adding it up.
    const [from, removed] = valued.op === '-' ? valued.args : [];
    const isOneLess = removed?.op === 'set' && removed.args.length === 1;
    const set = this.set(isOneLess ? from : valued, bindings);
    const leftOut = isOneLess ? compileVariable<number>(removed.args[0], bindings) : () => -1;
    return (frame) => {
      const { window } = frame;
      const agent = viewer(frame);
      const items = set(frame);
      const skipped = leftOut(frame);
      if (window.worth) {
        const bundle = bundleNumber(items) & ~(isOneLess ? 1 << skipped : 0);
        return { above: window.worth[agent][bundle], below: window.unit };
      }
      const row = window.values[agent];
      let above = 0n;
      for (let place = 0; place < items.length; place++) if (items[place] !== skipped) above += row[items[place]];
      return { above, below: window.unit };
    };
  }
}

export const PLAIN = new Evaluator();
export const compileFormula = PLAIN.formula.bind(PLAIN);
export const compileRange = PLAIN.range.bind(PLAIN);
export const compileSet = PLAIN.set.bind(PLAIN);
export const compileNumber = PLAIN.number.bind(PLAIN);
