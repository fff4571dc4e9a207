// The largest factor up to which a formula holds. There is one only if a lower factor never asks for more.

import type { Kind } from '../model/instance.js';
import type { Rational } from '../model/rational.js';
import { type Compiled, compileFormula, compileNumber, compileRange } from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import { print } from './print.js';
import { compare, minus, type Quotient, reciprocal, times, toRational, whole } from './quotient.js';
import { type Bindings, inside } from './sorts.js';
import { type Application, childrenOf, type Definition, type Expression, isComparator, mentions } from './tree.js';
import type { AnyWindow } from './window.js';

const hasAlpha = (expression: Expression): boolean => mentions(expression, 'alpha');

/** The sides of a comparison that says `larger >= smaller`, when it is asserted (`positive`) or denied. */
function weakSides(
  { op, args }: Application,
  positive: boolean,
): { larger: Expression; smaller: Expression } | undefined {
  if (op === (positive ? '>=' : '<')) return { larger: args[0], smaller: args[1] };
  return op === (positive ? '<=' : '>') ? { larger: args[1], smaller: args[0] } : undefined;
}

/** Why the definition may have no best factor, or undefined if it is sure to have one. */
export function whyNoBestFactor({ name, formula }: Definition, kind: Kind): string | undefined {
  if (!hasAlpha(formula)) return `${name} has no factor`;

  const neverNegative = (expression: Expression): boolean => {
    if (expression.op === 'v') return kind !== 'mixed';
    if (expression.op === 'sum') return neverNegative(expression.body);
    if (['-', 'negative', 'data'].includes(expression.op)) return false;
    const combines = ['+', '*', '/', 'floor', 'ceil'].includes(expression.op);
    return !combines || childrenOf(expression).every(neverNegative);
  };
  /** Whether the number is α times something free of α. */
  const proportional = (expression: Expression): boolean => {
    if (expression.op !== '*' && expression.op !== '/') return expression.op === 'alpha';
    const [left, right] = expression.args;
    return hasAlpha(right) ? expression.op === '*' && !hasAlpha(left) && proportional(right) : proportional(left);
  };
  /** Whether the number is affine in α, and never falls as α grows (or, if not `rising`, never rises). */
  const monotone = (expression: Expression, rising: boolean): boolean => {
    if (!hasAlpha(expression)) return true;
    if (expression.op !== '+' && expression.op !== '-')
      return rising && proportional(expression) && neverNegative(expression);
    return monotone(expression.args[0], rising) && monotone(expression.args[1], rising === (expression.op === '+'));
  };
  const offender = (expression: Expression, positive: boolean): Expression | undefined => {
    if (!hasAlpha(expression)) return undefined;
    if ('range' in expression)
      return hasAlpha(expression.range) ? expression.range : offender(expression.body, positive);
    const { op, args } = expression as Application;
    if (op === 'not') return offender(args[0], !positive);
    if (!isComparator(op) && op !== 'in') {
      return offender(args[0], positive !== (op === 'implies')) ?? offender(args[1], positive);
    }
    const sides = weakSides(expression as Application, positive);
    if (!sides) return expression;
    const { larger, smaller } = sides;
    // A ≥ α · X with A ≥ 0 holds for every α if X is negative, and is monotone otherwise.
    const againstNonNegative = !hasAlpha(larger) && neverNegative(larger) && proportional(smaller);
    return againstNonNegative || (monotone(larger, false) && monotone(smaller, true)) ? undefined : expression;
  };

  const found = offender(formula, true);
  return (
    found &&
    `${name} may have no best factor, because of ${print(found)}. ` +
      'Write each comparison with alpha as A >= alpha * B, where A or B is never negative'
  );
}

const [NEVER, LOWEST, HIGHEST] = [whole(-1), whole(0), whole(1)];
const compiled = new WeakMap<Definition, Compiled<Quotient>>();

/**
 * The largest α from 0 to 1 at which the bundles meet the definition, or undefined if they do at none.
 * `whyNoBestFactor` must have found nothing against the definition.
 */
export function bestFactorIn(
  definition: Definition,
  window: AnyWindow,
  bundles: readonly ItemSet[],
): Rational | undefined {
  let factor = compiled.get(definition);
  if (!factor) {
    factor = compileFactor(definition.formula, [], true);
    compiled.set(definition, factor);
  }
  const best = factor({ window, bundles, alpha: HIGHEST, slots: [] });
  return best === NEVER ? undefined : toRational(best);
}

/** A conjunction holds up to the least factor of its parts, and a disjunction up to the greatest. */
function better(least: boolean, left: Quotient, right: Quotient): Quotient {
  return compare(left, right) < 0 === least ? left : right;
}

function compileFactor(expression: Expression, bindings: Bindings, positive: boolean): Compiled<Quotient> {
  if (!hasAlpha(expression)) {
    const formula = compileFormula(expression, bindings);
    return (frame) => (formula(frame) === positive ? HIGHEST : NEVER);
  }
  if ('range' in expression) {
    const members = compileRange(expression.range, bindings);
    const body = compileFactor(expression.body, inside(expression, bindings), positive);
    const least = (expression.op === 'all') === positive;
    const [start, end] = least ? [HIGHEST, NEVER] : [NEVER, HIGHEST];
    return (frame) => {
      let best = start;
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        best = better(least, best, body(frame));
        if (best === end) break;
      }
      return best;
    };
  }
  const { op, args } = expression as Application;
  if (op === 'not') return compileFactor(args[0], bindings, !positive);
  const sides = weakSides(expression as Application, positive);
  if (sides) return compileThreshold(compileNumber({ op: '-', args: [sides.larger, sides.smaller] }, bindings));
  const left = compileFactor(args[0], bindings, positive !== (op === 'implies'));
  const right = compileFactor(args[1], bindings, positive);
  const least = (op === 'and') === positive;
  return (frame) => {
    const first = left(frame);
    return first === (least ? NEVER : HIGHEST) ? first : better(least, first, right(frame));
  };
}

/** Where a slack that is affine in α reaches 0. */
function compileThreshold(slack: Compiled<Quotient>): Compiled<Quotient> {
  return (frame) => {
    const atOne = slack(frame);
    if (atOne.above >= 0n) return HIGHEST;
    const atZero = slack({ ...frame, alpha: LOWEST });
    return atZero.above < 0n ? NEVER : times(atZero, reciprocal(minus(atZero, atOne)));
  };
}
