// Sums that are linear in some quantities that are never negative. Coefficients may hold α (from 0 to 1) and n (1 or more).

import { ONE, parseRational, type Rational, ZERO } from '../../model/rational.js';
import type { Expression } from '../tree.js';

/** scale · α^alpha · n^n · quantity, where the quantity '' is the number 1. */
interface Term {
  scale: Rational;
  alpha: number;
  n: number;
  quantity: string;
}

/** No two terms are alike, and none is 0. */
export type Form = readonly Term[];

/** `form` > 0, or `form` ≥ 0. */
export interface Inequality {
  form: Form;
  strict: boolean;
}

export const quantity = (name: string): Form => [{ scale: ONE, alpha: 0, n: 0, quantity: name }];
export const constant = (scale: Rational): Form => sum([{ scale, alpha: 0, n: 0, quantity: '' }]);
export const UNIT = quantity('');
export const ALPHA: Form = [{ ...UNIT[0], alpha: 1 }];
export const N: Form = [{ ...UNIT[0], n: 1 }];

export function sum(...forms: Form[]): Form {
  const terms = new Map<string, Term>();
  for (const term of forms.flat()) {
    const key = `${term.alpha} ${term.n} ${term.quantity}`;
    const alike = terms.get(key);
    terms.set(key, alike ? { ...term, scale: term.scale.add(alike.scale) } : term);
  }
  return [...terms.values()].filter(({ scale }) => scale.n !== 0n);
}

export const opposite = (form: Form): Form => form.map((term) => ({ ...term, scale: term.scale.neg() }));
export const less = (left: Form, right: Form): Form => sum(left, opposite(right));
export const denied = ({ form, strict }: Inequality): Inequality => ({ form: opposite(form), strict: !strict });

/** `factor` must hold no quantity. */
export function scaled(factor: Form, form: Form): Form {
  const times = ({ scale, alpha, n }: Term): Form =>
    form.map((term) => ({ ...term, scale: term.scale.mul(scale), alpha: term.alpha + alpha, n: term.n + n }));
  return sum(...factor.map(times));
}

const isFactor = (form: Form): boolean => form.every((term) => term.quantity === '');

/** The number as a form, if it is one. `leaf` reads whatever is not arithmetic, such as `v` and `size`. */
export function formOf(expression: Expression, leaf: (part: Expression) => Form | undefined): Form | undefined {
  if (expression.op === 'number') return constant(parseRational(expression.value));
  if (expression.op === 'alpha') return ALPHA;
  if (expression.op === 'n') return N;
  if (!('args' in expression) || !['+', '-', '*', '/', 'negative'].includes(expression.op)) return leaf(expression);
  const forms = expression.args.map((argument) => formOf(argument, leaf));
  if (forms.includes(undefined)) return undefined;
  const [left, right] = forms as Form[];
  if (expression.op === 'negative') return opposite(left);
  if (expression.op === '+') return sum(left, right);
  if (expression.op === '-') return less(left, right);
  if (expression.op === '*')
    return isFactor(left) ? scaled(left, right) : isFactor(right) ? scaled(right, left) : undefined;
  // α may be 0, so nothing is divided by it.
  if (right.length !== 1 || !isFactor(right) || right[0].alpha !== 0) return undefined;
  return scaled([{ ...right[0], scale: right[0].scale.inverse(), n: -right[0].n }], left);
}

/** A sum of powers of n ≥ 1 is not negative if, added up from the highest power, its coefficients never are. */
function staysAboveZero(terms: Form): boolean {
  let total = ZERO;
  for (const { scale } of sum(terms.map((term) => ({ ...term, alpha: 0 }))).toSorted((a, b) => b.n - a.n)) {
    total = total.add(scale);
    if (total.s < 0n) return false;
  }
  return true;
}

/** A coefficient that is affine in α is least at α = 0 or at α = 1. */
function isNeverNegative(form: Form): boolean {
  if (form.some(({ alpha }) => alpha > 1)) return false;
  return [...new Set(form.map((term) => term.quantity))].every((name) => {
    const terms = form.filter((term) => term.quantity === name);
    return staysAboveZero(terms) && staysAboveZero(terms.filter(({ alpha }) => alpha === 0));
  });
}

/** True only if the inequality is a positive multiple of one of the facts, plus something that is never negative. */
export function follows({ form, strict }: Inequality, facts: readonly Inequality[]): boolean {
  if (!strict && isNeverNegative(form)) return true;
  const usable = [{ form: UNIT, strict: true }, ...facts].filter((fact) => fact.strict || !strict);
  return usable.some((fact) =>
    fact.form.some((known) =>
      form.some((term) => {
        if (term.quantity !== known.quantity || term.scale.s !== known.scale.s) return false;
        const multiple = [{ ...UNIT[0], scale: term.scale.div(known.scale), n: term.n - known.n }];
        return isNeverNegative(less(form, scaled(multiple, fact.form)));
      }),
    ),
  );
}
