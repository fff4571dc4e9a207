import { type Condition, FALSE, not, TRUE } from '../../language/conditions.js';
import type { Quotient } from '../../language/quotient.js';
import { commonDenominator, numeratorOf, type Rational } from '../../model/rational.js';
import type { OpenShape } from '../../question/open-shape.js';

/** (Σ terms[k] · (unknown k) + constant) / below, where `below` is positive. */
export interface Form {
  terms: readonly bigint[];
  constant: bigint;
  below: bigint;
}

export function scaled({ terms, constant, below }: Form, factor: Quotient): Form {
  const { above } = factor;
  return { terms: terms.map((term) => term * above), constant: constant * above, below: below * factor.below };
}

/** `left` plus `right`, or minus it. */
export function combined(left: Form, sign: 1n | -1n, right: Form): Form {
  const [first, second] = left.below === right.below ? [1n, sign] : [right.below, sign * left.below];
  return {
    terms: left.terms.map((term, unknown) => term * first + right.terms[unknown] * second),
    constant: left.constant * first + right.constant * second,
    below: left.below * first,
  };
}

/** Compares forms as they come out at one point, and records what the values must meet for the same outcomes. */
export class Comparisons {
  /** In the order in which they were made. */
  readonly outcomes = new Set<Condition>();
  private readonly unit: bigint;
  private readonly point: readonly bigint[];

  constructor(
    private readonly open: OpenShape,
    point: readonly Rational[],
  ) {
    this.unit = commonDenominator(point);
    this.point = point.map((value) => numeratorOf(value) * (this.unit / value.d));
  }

  value(agent: number, item: number): Form {
    return { terms: this.open.formOf([1n, agent, item]), constant: 0n, below: 1n };
  }

  constant({ above, below }: Quotient): Form {
    return { terms: this.open.formOf(), constant: above, below };
  }

  less(left: Form, right: Form): boolean {
    const { terms, constant } = combined(right, -1n, left);
    const condition = this.open.conditions.positive(terms, constant);
    if (condition === TRUE || condition === FALSE) return condition === TRUE;
    const met = terms.reduce((total, term, unknown) => total + term * this.point[unknown], constant * this.unit) > 0n;
    this.outcomes.add(met ? condition : not(condition));
    return met;
  }
}
