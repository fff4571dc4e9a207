import { type Bindings, inside, sortOf } from '../../language/sorts.js';
import { type Application, type Expression, isComparator, mentions } from '../../language/tree.js';
import type { QuickFormula } from './quick-formula.js';

/** Even a tie is this far from a strict inequality, so that only what is wanted has the distance 0. */
const LEAST_GAP = 0.02;

/** How far two numbers are apart, as a share of their size. Two zeros give no direction, and count as far apart. */
export function gapBetween(left: number, right: number): number {
  const size = Math.abs(left) + Math.abs(right);
  return LEAST_GAP + (size === 0 ? 1 : Math.abs(left - right) / size);
}

/**
 * How far the values are from giving the formula the truth value `wanted`: 0 if they give it, and Infinity if no
 * values could. Distances add up over what must all be so, and the least counts where one will do.
 */
export function distanceTo(
  wanted: boolean,
  quick: QuickFormula,
  expression: Expression,
  bindings: Bindings = [],
): () => number {
  const usesValues = mentions(expression, 'v');
  if (!usesValues || expression.op === 'in' || isComparator(expression.op)) {
    const test = quick.test(expression, bindings);
    const gap = usesValues ? gapOf(wanted, quick, expression as Application, bindings) : () => Number.POSITIVE_INFINITY;
    return () => (test() === wanted ? 0 : gap());
  }
  if ('range' in expression) {
    const body = distanceTo(wanted, quick, expression.body, inside(expression, bindings));
    const oneWillDo = (expression.op === 'some') === wanted;
    const [start, end] = oneWillDo ? [Number.POSITIVE_INFINITY, 0] : [0, Number.POSITIVE_INFINITY];
    let distance = start;
    const include = (): boolean => {
      distance = oneWillDo ? Math.min(distance, body()) : distance + body();
      return distance === end;
    };
    const loop = quick.loop(expression, bindings, include, true);
    return () => {
      distance = start;
      loop();
      return distance;
    };
  }
  const { op, args } = expression as Application;
  const left = distanceTo(op === 'not' || op === 'implies' ? !wanted : wanted, quick, args[0], bindings);
  if (op === 'not') return left;
  const right = distanceTo(wanted, quick, args[1], bindings);
  const both = (op === 'and') === wanted;
  return () => {
    const first = left();
    if (first === (both ? Number.POSITIVE_INFINITY : 0)) return first;
    return both ? first + right() : Math.min(first, right());
  };
}

function gapOf(wanted: boolean, quick: QuickFormula, comparison: Application, bindings: Bindings): () => number {
  const { op, args } = comparison;
  if (op === 'in' || sortOf(args[0], bindings) !== 'number') return () => 1;
  const [left, right] = args.map((argument) => quick.number(argument, bindings));
  const outOfReach = quick.cannotBe(wanted, comparison, bindings);
  return () => (outOfReach() ? Number.POSITIVE_INFINITY : gapBetween(left(), right()));
}
