import type { Condition, Conditions } from '../language/conditions.js';
import { commonDenominator, type Rational } from '../model/rational.js';
import { bigMax, bigSum } from '../support/lists.js';
import { withRoom } from './growing.js';

/** The coefficients of an inequality that are not 0, as doubles. */
interface Terms {
  unknowns: number[];
  coefficients: number[];
  largest: number;
}

/**
 * By how much conditions without constants hold at a point: above 0 if they do, and below if not. The sign is exact.
 * The size, which is relative to the values of the inequality's block, only steers.
 */
export class Margins {
  private readonly terms: (Terms | undefined)[] = [];
  private margins = new Float64Array(64);
  /** By node: the point that its margin is of. */
  private stamps = new Int32Array(64);
  private stamp = 0;
  private exact: bigint[] = [];
  private point = new Float64Array(0);
  /** By unknown: the sum of the sizes of its block's values. */
  private totals = new Float64Array(0);

  constructor(
    private readonly conditions: Conditions,
    private readonly blocks: number,
  ) {}

  moveTo(point: readonly Rational[]): void {
    const span = point.length / this.blocks;
    this.stamp++;
    this.exact = [];
    this.totals = new Float64Array(point.length);
    for (let start = 0; start < point.length; start += span) {
      const block = point.slice(start, start + span);
      const common = commonDenominator(block);
      const sizes = block.map(({ n, d }) => (n * common) / d);
      this.exact.push(...sizes.map((size, place) => block[place].s * size));
      this.totals.fill(Number(bigMax([1n, bigSum(sizes)])), start, start + span);
    }
    this.point = Float64Array.from(this.exact, Number);
  }

  of(condition: Condition): number {
    const number = condition >> 1;
    if (number >= this.stamps.length) {
      this.stamps = withRoom(this.stamps, number + 1);
      this.margins = withRoom(this.margins, number + 1);
    }
    if (this.stamps[number] !== this.stamp) {
      const margin = this.compute(number);
      this.margins[number] = margin;
      this.stamps[number] = this.stamp;
    }
    return condition & 1 ? -this.margins[number] : this.margins[number];
  }

  private compute(number: number): number {
    const node = this.conditions.nodes[number];
    if ('all' in node) {
      let least = 1;
      for (let place = 0; place < node.all.length; place++) least = Math.min(least, this.of(node.all[place]));
      return least;
    }
    // V8 turns an array with wide gaps into a slow dictionary.
    while (this.terms.length <= number) this.terms.push(undefined);
    this.terms[number] ??= termsOf(node.form);
    const { unknowns, coefficients, largest } = this.terms[number];
    const bound = largest * this.totals[unknowns[0]];
    if (!(bound < Number.MAX_SAFE_INTEGER)) return this.inBigints(node.form, unknowns, bound);
    let sum = 0;
    for (let place = 0; place < unknowns.length; place++) sum += coefficients[place] * this.point[unknowns[place]];
    return sum === 0 ? -Number.MIN_VALUE : sum / bound;
  }

  private inBigints(form: readonly bigint[], unknowns: Terms['unknowns'], bound: number): number {
    const sum = bigSum(unknowns.map((unknown) => form[unknown] * this.exact[unknown]));
    return (sum > 0n ? 1 : -1) * (Math.abs(Number(sum) / bound) || Number.MIN_VALUE);
  }
}

function termsOf(form: readonly bigint[]): Terms {
  const terms: Terms = { unknowns: [], coefficients: [], largest: 0 };
  for (const [unknown, entry] of form.entries()) {
    if (entry === 0n) continue;
    terms.unknowns.push(unknown);
    terms.coefficients.push(Number(entry));
    terms.largest = Math.max(terms.largest, Math.abs(Number(entry)));
  }
  return terms;
}
