import { IntList, withRoom } from './growing.js';
import type { Form } from './meaning.js';

/** Forms with a larger coefficient are left to the simplex, so that all sums here fit a word. */
const LARGEST = 2 ** 20;
const NONE = -1;

/**
 * Which inequalities of one block imply which, given only that the unknowns are not negative and that some are larger
 * than others. A form is then at least another if every shortfall in a coefficient is made up by larger unknowns.
 */
export class Dominance {
  /** A Farkas lemma, while it is being reported. */
  readonly clause = new IntList();
  readonly multipliers = new IntList();
  /** By unknown: one that is larger, and the literal that says so. */
  private readonly above: Int32Array;
  private readonly orders: Int32Array;
  /** The unknowns that have one above them, each before that one. */
  private lows: number[] = [];
  /** By row. Each inequality has two rows: its true side, then its false side, which with ties is not strict. */
  private readonly literals = new IntList();
  private forms = new Int32Array(256);
  /** Two words of bits, of which an implied row has at least the same: they spare most comparisons. */
  private signatures = new Int32Array(256);
  private readonly surplus: Int32Array;
  private readonly weaker = new IntList();

  constructor(
    private readonly size: number,
    private readonly ties: boolean,
  ) {
    this.above = new Int32Array(size).fill(NONE);
    this.orders = new Int32Array(size);
    this.surplus = new Int32Array(size);
  }

  /** Takes in that `literal`, which says that one unknown is larger than another, holds for good. */
  link(high: number, low: number, literal: number): void {
    const { above } = this;
    const pathFrom = (unknown: number): number[] => (unknown === NONE ? [] : [unknown, ...pathFrom(above[unknown])]);
    const path = pathFrom(high);
    if (path.includes(low) || (above[low] !== NONE && !path.includes(above[low]))) return;
    above[low] = high;
    this.orders[low] = literal;
    this.lows = [...new Set([...this.lows, low])].sort((left, right) => pathFrom(right).length - pathFrom(left).length);
    for (let row = 0; row < this.literals.length; row++) this.sign(row);
  }

  /** Reports a lemma for each of the nearest inequalities that a side of this new one implies. */
  add(literal: number, form: Form, report: () => void): void {
    const { size, literals } = this;
    const row = literals.length;
    this.forms = withRoom(this.forms, (row + 2) * size);
    this.signatures = withRoom(this.signatures, 2 * (row + 2));
    for (let position = 0; position < size; position++) {
      const coefficient = Number(form[position]);
      if (Math.abs(coefficient) * size > LARGEST) return;
      this.forms[row * size + position] = coefficient;
      this.forms[(row + 1) * size + position] = -coefficient;
    }
    for (let side = 0; side < 2; side++) {
      literals.push(literal ^ side);
      this.sign(row + side);
      const { items, length } = this.nearestWeaker(row + side, row);
      for (let index = 0; index < length; index++) {
        this.explain(row + side, items[index]);
        report();
      }
    }
  }

  /** Notes the sign of the form at each point that is 1 from some unknown upwards, and 0 elsewhere. */
  private sign(row: number): void {
    const { size, above, forms } = this;
    let [positive, notNegative] = [0, 0];
    for (let position = 0; position < size && position < 32; position++) {
      let sum = 0;
      for (let each = position; each !== NONE; each = above[each]) sum += forms[row * size + each];
      if (sum > 0) positive |= 1 << position;
      if (sum >= 0) notNegative |= 1 << position;
    }
    this.signatures[2 * row] = positive;
    this.signatures[2 * row + 1] = notNegative;
  }

  private nearestWeaker(row: number, rows: number): IntList {
    const { weaker, signatures } = this;
    const positive = signatures[2 * row];
    const notNegative = signatures[2 * row + 1];
    weaker.length = 0;
    for (let other = 0; other < rows; other++) {
      if (((positive & ~signatures[2 * other]) | (notNegative & ~signatures[2 * other + 1])) !== 0) continue;
      if (!this.implies(row, other)) continue;
      let index = 0;
      while (index < weaker.length && !this.implies(weaker.items[index], other)) index++;
      if (index < weaker.length) continue;
      let kept = 0;
      for (index = 0; index < weaker.length; index++)
        if (!this.implies(other, weaker.items[index])) weaker.items[kept++] = weaker.items[index];
      weaker.length = kept;
      weaker.push(other);
    }
    return weaker;
  }

  /** Leaves in `surplus` what each unknown has to spare, or passes upwards as a shortfall. */
  private implies(row: number, other: number): boolean {
    const { forms, size, surplus, lows, above, signatures } = this;
    if (this.ties && (row & 1) > (other & 1)) return false;
    if (((signatures[2 * row] & ~signatures[2 * other]) | (signatures[2 * row + 1] & ~signatures[2 * other + 1])) !== 0)
      return false;
    for (let position = 0; position < size; position++)
      surplus[position] = forms[other * size + position] - forms[row * size + position];
    for (let index = 0; index < lows.length; index++)
      if (surplus[lows[index]] < 0) surplus[above[lows[index]]] += surplus[lows[index]];
    for (let position = 0; position < size; position++)
      if (surplus[position] < 0 && above[position] === NONE) return false;
    return true;
  }

  private explain(row: number, other: number): void {
    const { clause, multipliers, literals, surplus } = this;
    this.implies(row, other);
    clause.length = multipliers.length = 0;
    this.cite(literals.items[row] ^ 1, 1);
    this.cite(literals.items[other], 1);
    for (const low of this.lows) if (surplus[low] < 0) this.cite(this.orders[low] ^ 1, -surplus[low]);
  }

  private cite(literal: number, multiplier: number): void {
    const { clause, multipliers } = this;
    for (let index = 0; index < clause.length; index++) {
      if (clause.items[index] !== literal) continue;
      multipliers.items[index] += multiplier;
      return;
    }
    clause.push(literal);
    multipliers.push(multiplier);
  }
}
