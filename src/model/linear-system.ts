// Linear inequalities in real unknowns, joined by "and" and "or".

import { range } from '../support/lists.js';
import { Combination, dot, type Vector } from './farkas.js';
import { gcd, type Rational, rational } from './rational.js';

/** Says that constant + form · unknowns is above 0 or, unless it is strict, equal to 0. */
export interface Inequality {
  form: Vector;
  constant: bigint;
  strict: boolean;
}

/** All rows hold, and one alternative of each choice does. So a choice with no alternative makes it false. */
export interface System<Row = Inequality> {
  rows: Row[];
  choices: System<Row>[][];
}

export type Refutation<Row = Inequality> =
  /** The rows times their multipliers add up to a contradiction. */
  | { farkas: [row: Row, multiplier: bigint][] }
  /** Each alternative of the choice is refuted, together with the rest. */
  | { choice: System<Row>[]; cases: Refutation<Row>[] };

export function rowsUsedIn<Row>(refutation: Refutation<Row>): Row[] {
  return 'cases' in refutation ? refutation.cases.flatMap(rowsUsedIn) : refutation.farkas.map(([row]) => row);
}

function restsOn<Row>(refutation: Refutation<Row>, part: System<Row>): boolean {
  if ('farkas' in refutation) return refutation.farkas.some(([row]) => part.rows.includes(row));
  return part.choices.includes(refutation.choice) || refutation.cases.some((each) => restsOn(each, part));
}

export type Solution<Row = Inequality> =
  { numbers: Rational[]; refutation?: undefined } | { numbers?: undefined; refutation: Refutation<Row> };

/** The unknowns times the last entry, which is above 0. */
type Point = bigint[];

function holdsAt(point: Point, { rows, choices }: System): boolean {
  const meets = ({ form, constant, strict }: Inequality): boolean =>
    dot(form, point) + constant * point[point.length - 1] >= (strict ? 1n : 0n);
  return rows.every(meets) && choices.every((choice) => choice.some((each) => holdsAt(point, each)));
}

export function lowestTerms(numbers: Vector): bigint[] {
  const common = numbers.reduce((found, each) => gcd(found, each < 0n ? -each : each), 0n) || 1n;
  return numbers.map((each) => each / common);
}

/** Numbers that meet the system, or the proof that there are none. */
export function solveSystem<Row extends Inequality>({ rows, choices }: System<Row>, unknowns: number): Solution<Row> {
  // Motzkin: there are none exactly if some rows and "1 > 0" add up to 0, with a strict one among them.
  const combination = new Combination(unknowns + 2);
  for (const { form, constant, strict } of rows) combination.add([...form, constant, strict ? 1n : 0n]);
  combination.add([...range(unknowns).map(() => 0n), 1n, 1n]);
  const found = combination.solve();
  if (!found.separator) {
    const multipliers = lowestTerms(found.multipliers.slice(0, -1));
    return {
      refutation: {
        farkas: rows.flatMap((row, place) => (multipliers[place] > 0n ? [[row, multipliers[place]]] : [])),
      },
    };
  }
  const point = found.separator.slice(0, -1).map((entry) => -entry);
  const unmet = choices.filter((choice) => !choice.some((each) => holdsAt(point, each)));
  if (unmet.length === 0) return { numbers: point.slice(0, -1).map((entry) => rational(entry, point[unknowns])) };
  const choice = unmet.reduce((best, each) => (each.length < best.length ? each : best));
  const others = choices.filter((each) => each !== choice);
  const cases: Refutation<Row>[] = [];
  for (const alternative of choice) {
    const solution = solveSystem(
      { rows: [...rows, ...alternative.rows], choices: [...others, ...alternative.choices] },
      unknowns,
    );
    if (solution.numbers || !restsOn(solution.refutation, alternative)) return solution;
    cases.push(solution.refutation);
  }
  return { refutation: { choice, cases } };
}
