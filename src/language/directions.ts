// Reads off a formula which bundles can only help it as they grow, and which can only harm it.
// Searches and written proofs end a case by that, before all its items are given out.

import type { Data } from '../model/data.js';
import type { Kind } from '../model/instance.js';
import { print } from './print.js';
import { type Bindings, inside, slotOf } from './sorts.js';
import { type Application, type Binder, childrenOf, type Expression, partsOf } from './tree.js';

/** How a number, a set or a truth value can move. The bits are those of `UP` and `DOWN`. */
type Direction = number;
const [FIXED, UP, DOWN, EITHER] = [0, 1, 2, 3];
const flipped = (direction: Direction): Direction => [FIXED, DOWN, UP, EITHER][direction];

export interface Signs {
  /** No bundle is worth less than a part of it. */
  monotoneValues: boolean;
  data?: Data;
}

/** The set that the formula says is empty, if that is what it says. */
function emptied(formula: Expression): Expression | undefined {
  if (formula.op !== '=') return undefined;
  const [left, right] = formula.args;
  if (print(right) === '{}') return left;
  return left.op === 'size' && print(right) === '0' ? left.args[0] : undefined;
}

const alternativesOf = (formula: Expression): Expression[] =>
  formula.op === 'or' ? formula.args.flatMap(alternativesOf) : [formula];

/** Whether these are `X is empty` and `some g in X: ...`, where X is a bundle and g occurs only in `X - {g}`. */
function isBestRemoval(guard: Expression, some: Binder): boolean {
  const set = emptied(guard);
  if (set?.op !== 'bundle' || some.op !== 'some' || print(some.range) !== print(set)) return false;
  const parts = partsOf(some.body);
  const count = (text: string): number => parts.filter((part) => print(part) === text).length;
  const names = [some.variable, print(set.args[0])];
  const isHidden = names[0] === names[1] || parts.some((part) => 'range' in part && names.includes(part.variable));
  return !isHidden && count(some.variable) === count(`${print(set)} - {${some.variable}}`);
}

/** How things move when the bundles of the agents in some variables grow: by the window's items, or by new ones. */
class Growth {
  constructor(
    private readonly grows: (slot: number) => boolean,
    private readonly signs: Signs,
    private readonly byNewItems = false,
  ) {}

  private isNonNegative(number: Expression): boolean {
    if (number.op === 'v') return this.signs.monotoneValues;
    if (number.op === 'data')
      return this.signs.data?.get(number.name)?.rows.every((row) => row.every(({ s }) => s >= 0n)) ?? false;
    if (['+', '*', '/'].includes(number.op)) return childrenOf(number).every((part) => this.isNonNegative(part));
    return ['number', 'alpha', 'n', 'weight', 'size', 'round'].includes(number.op);
  }

  private ofAlternatives(alternatives: Expression[], bindings: Bindings): Direction {
    // Taking the best item out of a larger bundle leaves no less.
    const isHarmed = (some: Binder): boolean =>
      alternatives.some((guard) => isBestRemoval(guard, some)) && this.of(some.body, inside(some, bindings)) === DOWN;
    return alternatives.reduce(
      (found, each) => found | ('range' in each && isHarmed(each) ? DOWN : this.of(each, bindings)),
      FIXED,
    );
  }

  of(expression: Expression, bindings: Bindings): Direction {
    if (expression.op === 'bundle') return this.grows(slotOf(print(expression.args[0]), bindings)) ? UP : FIXED;
    if (this.byNewItems) {
      if (expression.op === 'items') return UP;
      if (expression.op === 'allocations') return EITHER;
      // An item that is there already keeps its owner, and its unknown number.
      if (expression.op === 'numbers' || (expression.op === 'in' && expression.args[1].op === 'bundle')) return FIXED;
    }
    if ('range' in expression) {
      const [range, body] = [
        this.of(expression.range, bindings),
        this.of(expression.body, inside(expression, bindings)),
      ];
      if (expression.op === 'all') return flipped(range) | body;
      const isPlain =
        expression.op === 'sum' ? this.isNonNegative(expression.body) : ['some', 'filter'].includes(expression.op);
      return isPlain || range === FIXED ? range | body : EITHER;
    }
    const parts = childrenOf(expression).map((child) => this.of(child, bindings));
    if (parts.every((part) => part === FIXED)) return FIXED;
    const [first, second] = parts;
    const { op, args } = expression as Application;
    if (op === 'or') return this.ofAlternatives(alternativesOf(expression), bindings);
    const empty = emptied(expression);
    if (empty) return flipped(this.of(empty, bindings));
    if (['+', 'and', 'in', 'size', 'subsets', 'floor', 'ceil'].includes(op)) return first | (second ?? FIXED);
    if (['-', '>', '>='].includes(op)) return first | flipped(second);
    if (['<', '<=', 'implies', 'not', 'negative'].includes(op)) return flipped(first) | (second ?? FIXED);
    if (op === 'v' && this.signs.monotoneValues) return second;
    if ((op === '*' || op === '/') && second === FIXED && this.isNonNegative(args[1])) return first;
    return op === '*' && first === FIXED && this.isNonNegative(args[0]) ? second : EITHER;
  }
}

/**
 * For a formula under leading agents: the slot of the one whose bundle can only help while the others' can only harm,
 * if they are different agents. It is `nobody` if every bundle can only harm.
 */
export function helpedBy(body: Expression, leading: Bindings, signs: Signs): number | 'nobody' | undefined {
  const when = (grows: (slot: number) => boolean): Direction => new Growth(grows, signs).of(body, leading);
  const onlyHarms = (grows: (slot: number) => boolean): boolean => (when(grows) & UP) === 0;
  if (onlyHarms(() => true)) return 'nobody';
  if (when((slot) => slot >= leading.length) !== FIXED) return undefined;
  return [...leading.keys()].find((own) => when((slot) => slot === own) === UP && onlyHarms((slot) => slot !== own));
}

/** The parts of a conjunction whose failure lasts, whoever gets further items. A cap on bundles is such. Values must be additive. */
export function lastingPartOf(formula: Expression, kind: Kind, data?: Data): Expression | undefined {
  if (formula.op !== 'and') {
    const direction = new Growth(() => true, { monotoneValues: kind !== 'mixed', data }, true).of(formula, []);
    return (direction & UP) === 0 ? formula : undefined;
  }
  const [first, second] = formula.args.map((part) => lastingPartOf(part, kind, data));
  return first && second ? { op: 'and', args: [first, second] } : (first ?? second);
}
