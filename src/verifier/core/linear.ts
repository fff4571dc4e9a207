import { type Check, type Fields, fields, list, need, whole, word } from './input.js';
import { type Inequality, type Integer, integer, Meanings, type Space } from './meanings.js';

/** A kind of step that brings in what the refuted supposition says. */
export interface InputRule {
  /** The step's keys, besides `by` and `clause`. */
  keys: readonly string[];
  /** Rejects unless the supposition makes some literal of the clause true. A long check may pause. */
  check(entry: Fields, clause: number[], meanings: Meanings, step: string): Check | undefined;
}

const OWN_KEYS = { definition: [], farkas: ['multipliers'], propagation: ['from'] };
/** Roughly how many numbers are looked at between pauses. */
const SLICE = 20_000;

/** Checks `data.steps`, a list of clauses over `data.variables` that ends in the empty one. */
export function* checkRefutation(data: Fields, space: Space, inputs: Record<string, InputRule>, place: string): Check {
  const meanings = yield* Meanings.read(data.variables, space, place);
  const ruleKeys = [
    ...Object.entries(inputs).map(([by, { keys }]) => [by, keys] as const),
    ...Object.entries(OWN_KEYS),
  ];
  const keysOf = new Map(ruleKeys.map(([by, keys]) => [by, ['by', 'clause', ...keys]]));
  const rules = [...keysOf.keys()];
  const clauses: number[][] = [];
  // By literal plus `count`: the latest step in which it is false.
  const falseIn = new Int32Array(2 * meanings.count + 1);
  const { count } = meanings;
  let work = 0;
  for (const given of list(data.steps, `${place}.steps`)) {
    const number = clauses.length + 1;
    const step = `${place}, step ${number}`;
    const by = word((given as Fields | null)?.by, step, rules);
    const entry = fields(given, step, keysOf.get(by));
    const clause = meanings.readLiterals(entry.clause, step);
    work += clause.length + 10;
    if (by === 'propagation') {
      for (const literal of clause) falseIn[count + literal] = number;
      let forced: number | undefined;
      for (const cited of list(entry.from, step)) {
        const premise = clauses[whole(cited, step, 1, clauses.length) - 1];
        forced = forcedBy(premise, falseIn, number);
        if (forced === undefined) need(false, step, `step ${cited} forces nothing`);
        falseIn[count - forced] = number;
        work += premise.length;
        if (work < SLICE) continue;
        work = 0;
        yield;
      }
      need(forced === 0, step, 'propagation ends in no conflict');
    } else if (by === 'farkas') {
      const terms = termsOf(entry, clause, meanings, space, step);
      need(
        isSmallSumNowherePositive(terms) ?? (yield* isSumNowherePositive(terms)),
        step,
        'the combination has a positive coefficient',
      );
      work += clause.length * terms[0].form.length;
    } else {
      if (by === 'definition') checkDefinition(clause, meanings, step);
      else yield* inputs[by].check(entry, clause, meanings, step) ?? [];
      yield;
    }
    clauses.push(clause);
    if (work < SLICE) continue;
    work = 0;
    yield;
  }
  need(clauses.at(-1)?.length === 0, `${place}.steps`, 'the last clause is not empty');
}

/** The premise's one literal that is not false, 0 if all are false, and undefined if several are not. */
function forcedBy(premise: number[], falseIn: Int32Array, number: number): number | undefined {
  const count = falseIn.length >> 1;
  let forced = 0;
  for (let index = 0; index < premise.length; index++) {
    if (falseIn[count + premise[index]] === number) continue;
    if (forced !== 0) return undefined;
    forced = premise[index];
  }
  return forced;
}

function checkDefinition(clause: number[], meanings: Meanings, step: string): void {
  const literals = new Set(clause);
  const defines = (literal: number): boolean | undefined =>
    meanings.partsOf(literal)?.every((part) => literals.has(-part)) ||
    meanings.partsOf(-literal)?.some((part) => literals.has(part));
  need([...literals].some(defines), step, 'it follows from no definition');
}

interface Term extends Inequality {
  multiplier: Integer;
}

/** If the clause were false, the sum of these multiples of forms would be positive. */
function termsOf(entry: Fields, clause: number[], meanings: Meanings, { ties }: Space, step: string): Term[] {
  need(!ties || clause.some((literal) => literal < 0), step, 'none of the inequalities is strict');
  const multipliers = list(entry.multipliers, step, clause.length);
  const terms = clause.map((literal, index): Term => {
    const { agent, form } = meanings.sideOf(-literal, step);
    return { agent, form, multiplier: integer(multipliers[index], step) };
  });
  need(terms.length > 0 && terms.every(({ multiplier }) => multiplier > 0), step, 'positive multipliers are expected');
  need(
    terms.every(({ agent }) => agent === terms[0].agent),
    step,
    'it mixes the values of two agents',
  );
  return terms;
}

/** In doubles, which are exact while the sizes of the products add up to a safe integer. Undefined if they do not. */
function isSmallSumNowherePositive(terms: Term[]): boolean | undefined {
  if (terms.length * terms[0].form.length > SLICE) return undefined;
  for (let item = 0; item < terms[0].form.length; item++) {
    let sum = 0;
    let size = 0;
    for (const { form, multiplier } of terms) {
      const coefficient = form[item];
      if (typeof coefficient !== 'number' || typeof multiplier !== 'number') return undefined;
      sum += multiplier * coefficient;
      size += multiplier * Math.abs(coefficient);
    }
    if (size > Number.MAX_SAFE_INTEGER) return undefined;
    if (sum > 0) return false;
  }
  return true;
}

function* isSumNowherePositive(terms: Term[]): Check<boolean> {
  const sums = terms[0].form.map(() => 0n);
  for (const { form, multiplier } of terms) {
    for (const [item, coefficient] of form.entries()) sums[item] += BigInt(multiplier) * BigInt(coefficient);
    yield;
  }
  return sums.every((sum) => sum <= 0n);
}
