import type { Kind } from '../../model/instance.js';
import { commonDenominator, numeratorOf, type Rational, rational } from '../../model/rational.js';
import type { Restrictions } from '../../question/restrictions.js';
import type { Random } from '../../support/random.js';

const DEFAULT_MOST = 1e7;
/** Small caps make ties and zeros likely, which many counterexamples need. */
const CAPS = [1, 2, 3, 5, 10, 30, 100, 1000];

/** The numbers that the annealer may use: doubles that stand for exact values of the user's. */
export class Domain {
  readonly least: number;
  /** The largest in absolute value. */
  readonly most: number;
  /** The nearest to 0. */
  readonly smallest: number;
  /** What stands for the user's 1. */
  readonly unit: number;
  private readonly listed?: Float64Array;
  private readonly exactValues?: readonly Rational[];

  /** With `avoidZero`, 0 is left out unless the restrictions make it matter. */
  constructor({ values, maxValue, positive }: Restrictions, kind: Kind, avoidZero = false) {
    const common = commonDenominator(values ?? []);
    const whole = (value: Rational): number => Number((numeratorOf(value) * common) / value.d);
    this.unit = Number(common);
    this.exactValues = values;
    this.listed = values && Float64Array.from(values, (value) => Math.max(-1e150, Math.min(whole(value), 1e150)));
    const greatest = this.listed?.at(-1) ?? maxValue ?? DEFAULT_MOST;
    const unlisted = positive || (avoidZero && maxValue === undefined) ? 1 : kind === 'mixed' ? -greatest : 0;
    this.least = this.listed?.[0] ?? unlisted;
    this.most = Math.max(greatest, -this.least);
    this.smallest = this.snap(0, this.most);
  }

  /** The allowed number nearest to `wanted`, and not above `cap` in absolute value. */
  snap(wanted: number, cap: number): number {
    const bounded = Math.max(this.least, -cap, Math.min(wanted, cap));
    if (!this.listed) return Math.round(bounded);
    const above = this.indexOf(bounded);
    const [low, high] = [this.listed[Math.max(above - 1, 0)], this.listed[above]];
    return high > cap || (low >= -cap && bounded - low < high - bounded) ? low : high;
  }

  /** The next allowed number up or down. */
  step(value: number, direction: number, cap: number): number {
    return this.snap(this.listed ? (this.listed[this.indexOf(value) + direction] ?? value) : value + direction, cap);
  }

  /** Log-uniform up to `cap`, or uniform on a list. */
  draw(random: Random, cap: number): number {
    if (this.listed) return this.snap(this.listed[random.below(this.listed.length)], cap);
    const least = Math.max(this.least, 0);
    const size = Math.floor((cap + 2 - least) ** random.fraction()) - 1 + least;
    return this.snap(this.least < 0 && random.fraction() < 0.5 ? -size : size, cap);
  }

  randomCap(random: Random): number {
    return this.listed || random.fraction() < 0.1 ? this.most : Math.min(this.most, CAPS[random.below(CAPS.length)]);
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
