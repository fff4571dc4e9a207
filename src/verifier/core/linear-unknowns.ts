// Quantifiers over numbers. The proof gives the numbers, or multipliers that add inequalities up to a contradiction.

import type { Condition } from './conditions.js';
import type { Term } from './formula.js';
import { type Fields, type Fraction, fields, fraction, list, need, signed, total, whole } from './input.js';
import { needShort } from './limits.js';

/** Says that constant + form · unknowns is above 0 or, unless it is strict, equal to 0. */
export interface Row {
  form: readonly bigint[];
  constant: bigint;
  strict: boolean;
}

/** All rows hold, and one alternative of each choice does. */
export interface System {
  rows: Row[];
  choices: System[][];
}

/** When the condition has the truth value. */
export function systemOf(condition: Condition, truth = true, into: System = { rows: [], choices: [] }): System {
  if (typeof condition === 'boolean') {
    if (condition !== truth) into.choices.push([]);
  } else if (condition.op === 'not') systemOf(condition.part, !truth, into);
  else if (condition.op === 'positive') {
    const sign = truth ? 1n : -1n;
    into.rows.push({ form: condition.form.map((x) => sign * x), constant: sign * condition.constant, strict: truth });
  } else if ((condition.op === 'and') === truth) for (const part of condition.parts) systemOf(part, truth, into);
  else into.choices.push(condition.parts.map((part) => systemOf(part, truth)));
  return into;
}

/** Whether some real numbers, so many of them, meet the system. */
export type Decide = (system: System, unknowns: number) => boolean;

/** Decides one system after another by the entries of a proof's list. */
export function byEvidence(given: unknown, step: string): Decide {
  const entries = list(given, step);
  let used = 0;
  return (system, unknowns) => {
    need(used < entries.length, step, 'a quantifier over numbers has neither numbers nor a refutation');
    const entry = entries[used++];
    if (!Array.isArray(entry)) {
      refute(system, entry, step);
      return false;
    }
    const numbers = list(entry, step, unknowns).map((number) => signed(number, step));
    const below = numbers.reduce((common, [, q]) => (common % q === 0n ? common : needShort(common * q)), 1n);
    need(holdsAt(system, numbers, below), step, 'the numbers do not meet the formula');
    return true;
  };
}

/** For the allocation that stands beside the list. */
export const evidenceIn = ({ numbers }: Fields): Decide | undefined =>
  numbers === undefined ? undefined : byEvidence(numbers, 'proof.numbers');

function holdsAt({ rows, choices }: System, numbers: Fraction[], below: bigint): boolean {
  const meets = ({ form, constant, strict }: Row): boolean =>
    total(numbers.map(([p, q], k) => form[k] * p * (below / q))) + constant * below >= (strict ? 1n : 0n);
  return rows.every(meets) && choices.every((choice) => choice.some((each) => holdsAt(each, numbers, below)));
}

function refute({ rows, choices }: System, given: unknown, step: string): void {
  if (fields(given, step).farkas === undefined) {
    const { choice, cases } = fields(given, step, ['choice', 'cases']);
    const alternatives = choices[whole(choice, step, 1, choices.length) - 1];
    for (const [place, proof] of list(cases, step, alternatives.length).entries()) {
      const { rows: more, choices: further } = alternatives[place];
      refute({ rows: [...rows, ...more], choices: [...choices, ...further] }, proof, step);
    }
    return;
  }
  const used = list(fields(given, step, ['farkas']).farkas, step).map((pair) => {
    const [place, multiplier] = list(pair, step, 2);
    const [times, below] = fraction(multiplier, step);
    need(times > 0n && below === 1n, step, 'a multiplier is a whole number above 0');
    return { ...rows[whole(place, step, 1, rows.length) - 1], times };
  });
  const cancels = used[0]?.form.every((_, k) => total(used.map(({ form, times }) => times * form[k])) === 0n);
  const left = total(used.map(({ constant, times }) => times * constant));
  const isAbsurd = left < 0n || (left === 0n && used.some(({ strict }) => strict));
  need(cancels && isAbsurd, step, 'the inequalities do not add up to a contradiction');
}

/** The quantifiers of `some w in numbers(agents), p in numbers(items): body`, which are decided as one. */
export function chainOf(first: Term): { binders: Term[]; body: Term } {
  const body = first.args[1];
  if (body.op !== first.op || body.args[0].op !== 'numbers') return { binders: [first], body };
  const rest = chainOf(body);
  return { binders: [first, ...rest.binders], body: rest.body };
}

/** An unknown's name, or '' for none, and the power of a value that it is multiplied by. */
type Monomial = readonly [unknown: string, power: number];

function monomials(term: Term): Monomial[] {
  const { op, args, sort, number } = term;
  if (sort !== 'linear') return number?.[0] === 0n ? [] : [['', sort === 'value' ? 1 : 0]];
  if (op === 'entry') return [[args[0].name as string, 0]];
  if (op === 'sum') return monomials(args[1]);
  if (op !== '*' && op !== '/') return args.flatMap(monomials);
  const [linear, factor] = args[0].sort === 'linear' ? args : args.toReversed();
  return monomials(linear).map(([unknown, power]) => [unknown, power + (factor.sort === 'value' ? 1 : 0)]);
}

/**
 * Values are scaled before they are compared. That changes no verdict if each unknown can be scaled along, by some
 * power of the factor, so that all terms of a comparison grow alike. This also keeps apart the unknowns of quantifiers
 * that are not decided as one.
 */
export function checkUnits(term: Term, step: string, units?: Map<string, Monomial>): void {
  if (term.args[0]?.op === 'numbers') {
    const { binders, body } = chainOf(term);
    const names = ['', ...binders.map(({ name }) => name as string)];
    checkUnits(body, step, new Map(names.map((name) => [name, [name, 0]])));
    return;
  }
  for (const arg of term.args) checkUnits(arg, step, term.op === 'filter' ? undefined : units);
  if (term.sort !== 'formula' || !term.args.some(({ sort }) => sort === 'linear')) return;
  const terms = term.args.flatMap(monomials);
  need(units && terms.every(([name]) => units.has(name)), step, 'an unknown is used where it cannot be');
  const unitOf = ([name, power]: Monomial): Monomial => {
    const [group, own] = units.get(name) as Monomial;
    return [group, own + power];
  };
  for (const other of terms) {
    const [[group, power], [joined, itsPower]] = [unitOf(terms[0]), unitOf(other)];
    need(group !== joined || power === itsPower, step, 'the verdict would depend on the unit of the values');
    for (const [name, [each, own]] of units) if (each === joined) units.set(name, [group, own + power - itsPower]);
  }
}
