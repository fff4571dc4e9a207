import { commonDenominator, type Rational, rational } from '../../model/rational.js';
import type { Restrictions } from '../../question/restrictions.js';
import type { Random } from '../../support/random.js';

const DEFAULT_MOST = 1e7;

/** The numbers that the annealer may use: doubles that stand for exact values of the user's. */
export class Domain {
  readonly least: number;
  readonly most: number;
  private readonly listed?: Float64Array;
  private readonly exactValues?: readonly Rational[];

  /** With `avoidZero`, 0 is left out unless the restrictions make it matter. */
  constructor({ values, maxValue, positive }: Restrictions, avoidZero: boolean) {
    const common = commonDenominator(values ?? []);
    this.exactValues = values;
    this.listed = values && Float64Array.from(values, ({ n, d }) => Math.min(Number((n * common) / d), 1e150));
    this.least = this.listed?.[0] ?? (positive || (avoidZero && maxValue === undefined) ? 1 : 0);
    this.most = this.listed?.at(-1) ?? maxValue ?? DEFAULT_MOST;
  }

  /** The allowed number nearest to `wanted`, and not above `cap`. */
  snap(wanted: number, cap: number): number {
    const bounded = Math.max(this.least, Math.min(wanted, cap));
    if (!this.listed) return Math.round(bounded);
    const above = this.indexOf(bounded);
    const [low, high] = [this.listed[Math.max(above - 1, 0)], this.listed[above]];
    return high > cap || bounded - low < high - bounded ? low : high;
  }

  /** The next allowed number up or down. */
  step(value: number, direction: number, cap: number): number {
    return this.snap(this.listed ? (this.listed[this.indexOf(value) + direction] ?? value) : value + direction, cap);
  }

  /** Log-uniform up to `cap`, or uniform on a list. */
  draw(random: Random, cap: number): number {
    if (this.listed) return this.snap(this.listed[random.below(this.listed.length)], cap);
    return this.snap(Math.floor((cap + 2 - this.least) ** random.fraction()) - 1 + this.least, cap);
  }

  /** The first listed number that is at least `value`. */
  private indexOf(value: number): number {
    const listed = this.listed ?? [];
    let [low, high] = [0, listed.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (listed[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  exact(value: number): Rational {
    return this.exactValues?.[this.indexOf(value)] ?? rational(value);
  }
}
