// The exact evaluator. It turns a tree into closures once, and a definition can do nothing but answer true or false.

import { parseRational, type Rational } from '../model/rational.js';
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
  whole,
} from './quotient.js';
import { type Bindings, inside, slotOf, sortOf } from './sorts.js';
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
import type { Window } from './window.js';

/** What a variable can stand for: an agent or an item, a set, or the parts of a partition or an allocation. */
export type Member = number | ItemSet | readonly ItemSet[];

export interface NarrowedWindow extends Window {
  /** Stands in for a range of subsets, partitions or allocations: those that decide the formula, or undefined for all. */
  decisive?(frame: Frame, range: Expression): Iterable<Member> | undefined;
}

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
export function holds(definition: Definition, window: Window, bundles: readonly ItemSet[], factor: Rational): boolean {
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

export function compileFormula(expression: Expression, bindings: Bindings): Compiled<boolean> {
  if ('range' in expression) return compileQuantifier(expression, bindings);
  const { op, args } = expression as Application;
  if (isComparator(op)) return compileComparison(op, args, bindings);
  if (op === 'in') {
    const [item, set] = [compileVariable<number>(args[0], bindings), compileSet(args[1], bindings)];
    return (frame) => set(frame).includes(item(frame));
  }
  const [left, right] = args.map((argument) => compileFormula(argument, bindings));
  if (op === 'not') return (frame) => !left(frame);
  if (op === 'and') return (frame) => left(frame) && right(frame);
  return op === 'or' ? (frame) => left(frame) || right(frame) : (frame) => !left(frame) || right(frame);
}

function compileQuantifier(binder: Binder, bindings: Bindings): Compiled<boolean> {
  const members = compileRange(binder.range, bindings);
  const body = compileFormula(binder.body, inside(binder, bindings));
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

function compileComparison(op: Comparator, args: Expression[], bindings: Bindings): Compiled<boolean> {
  const sort = sortOf(args[0], bindings);
  if (sort === 'number') {
    const [left, right] = args.map((argument) => compileNumber(argument, bindings));
    const test = TESTS[op];
    return (frame) => test(compare(left(frame), right(frame)));
  }
  const equal = op === '=';
  if (sort === 'set') {
    const [left, right] = args.map((argument) => compileSet(argument, bindings));
    return (frame) => sameItems(left(frame), right(frame)) === equal;
  }
  const [left, right] = args.map((argument) => compileVariable<number>(argument, bindings));
  return (frame) => (left(frame) === right(frame)) === equal;
}

/** Agents, items, partitions and allocations can only be named by variables. */
export function compileVariable<Value extends Member>(expression: Expression, bindings: Bindings): Compiled<Value> {
  const slot = slotOf((expression as { name: string }).name, bindings);
  return (frame) => frame.slots[slot] as Value;
}

export function compileRange(expression: Expression, bindings: Bindings): Compiled<Iterable<Member>> {
  if (expression.op === 'agents') return ({ window }) => window.agents;
  if (expression.op === 'allocations') {
    return (frame) =>
      frame.window.decisive?.(frame, expression) ?? allocationsOf(frame.window.items, frame.window.agents.length);
  }
  if (expression.op === 'variable') return compileVariable<ItemSet | readonly ItemSet[]>(expression, bindings);
  if (expression.op !== 'subsets' && expression.op !== 'partitions') return compileSet(expression, bindings);
  const set = compileSet(expression.args[0], bindings);
  if (expression.op === 'subsets')
    return (frame) => frame.window.decisive?.(frame, expression) ?? subsetsOf(set(frame));
  const parts = compileNumber(expression.args[1], bindings);
  return (frame) =>
    frame.window.decisive?.(frame, expression) ?? partitionsOf(set(frame), wholeParts(expression, parts(frame)));
}

export function compileSet(expression: Expression, bindings: Bindings): Compiled<ItemSet> {
  if (expression.op === 'variable') return compileVariable(expression, bindings);
  if ('range' in expression) {
    const set = compileSet(expression.range, bindings);
    const condition = compileFormula(expression.body, inside(expression, bindings));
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
    const [left, right] = args.map((argument) => compileSet(argument, bindings));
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

const ARITHMETIC = {
  '+': plus,
  '-': minus,
  '*': times,
  '/': (left: Quotient, right: Quotient): Quotient => times(left, reciprocal(right)),
};

export function compileNumber(expression: Expression, bindings: Bindings): Compiled<Quotient> {
  if (expression.op === 'number') {
    const constant = quotientOf(parseRational(expression.value));
    return () => constant;
  }
  const { op, args } = expression as Application;
  switch (op) {
    case 'n':
      return ({ window }) => whole(window.agents.length);
    case 'alpha':
      return ({ alpha }) => alpha;
    case 'v':
      return compileValue(args, bindings);
    case 'size': {
      const set = compileSet(args[0], bindings);
      return (frame) => whole(set(frame).length);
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
      const [left, right] = args.map((argument) => compileNumber(argument, bindings));
      if (op === 'negative') return (frame) => negated(left(frame));
      if (op === 'floor') return (frame) => floor(left(frame));
      if (op === 'ceil') return (frame) => ceil(left(frame));
      const combine = ARITHMETIC[op as keyof typeof ARITHMETIC];
      return (frame) => combine(left(frame), right(frame));
    }
  }
}

function compileValue([viewer, valued]: Expression[], bindings: Bindings): Compiled<Quotient> {
  const agent = compileVariable<number>(viewer, bindings);
  const named: Expression = sortOf(valued, bindings) === 'item' ? { op: 'set', args: [valued] } : valued;
  // Most notions value a set less one item, and making that set takes longer than adding it up.
  const [from, removed] = named.op === '-' ? named.args : [];
  const isOneLess = removed?.op === 'set' && removed.args.length === 1;
  const set = compileSet(isOneLess ? from : named, bindings);
  const leftOut = isOneLess ? compileVariable<number>(removed.args[0], bindings) : () => -1;
  return (frame) => {
    const row = frame.window.values[agent(frame)];
    const items = set(frame);
    const skipped = leftOut(frame);
    let above = 0n;
    for (let place = 0; place < items.length; place++) if (items[place] !== skipped) above += row[items[place]];
    return { above, below: frame.window.unit };
  };
}
