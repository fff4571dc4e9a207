import { type Amount, type Amounts, arithmeticFor } from '../support/amounts.js';
import { IntList, withRoom } from './growing.js';

/** After this many pivots the choices follow Bland's rule, which cannot cycle. */
const FREE_PIVOTS = 40;
const NONE = -1;

/**
 * One block of non-negative unknowns, under a stack of homogeneous inequalities. By scaling, "> 0" can be read as "≥ 1".
 * It keeps a vertex at which d of the forms are at their bounds, and moves it by the simplex method, in integers throughout:
 * `inverse` is the inverse of those d forms times `scale`, so every division is exact.
 * The integers are doubles until a product could pass 2^53, and bigints from then on.
 */
export class Cone {
  /** The rows that are asked for. The first d rows are the bounds on the unknowns. */
  readonly stack = new IntList();
  /** After a failed check: rows, and positive multiples of them that add up to a form with no positive coefficient. */
  readonly contradiction = new IntList();
  multipliers: Amounts;
  /** The vertex, times `scale`. */
  point: Amounts;
  private arithmetic = arithmeticFor(0n);
  private rows = 0;
  private forms: Amounts;
  /** By row: whether 0 will do as well, and its place in the stack plus 1, or 0. */
  private weak = new Uint8Array(64);
  private places = new Int32Array(64);
  private readonly basis: Int32Array;
  /** Entry k · d + p: how unknown p moves when the k-th form of the basis rises. */
  private inverse: Amounts;
  private weights: Amounts;
  private scale: Amount = 1;
  /** The forms below this height of the stack hold at the vertex. */
  private checked = 0;
  /** While no entry of `inverse` is larger, nor `scale`, a pivot in doubles is exact. */
  private safeEntry = Number.MAX_SAFE_INTEGER;

  constructor(
    readonly size: number,
    zeroAllowed: boolean,
  ) {
    const { array } = this.arithmetic;
    this.forms = array(64 * size);
    this.point = array(size);
    this.weights = array(size);
    this.multipliers = array(size + 1);
    this.inverse = array(size * size);
    this.basis = new Int32Array(size);
    for (let position = 0; position < size; position++) {
      const bound = Array.from({ length: size }, (_, each) => Number(each === position));
      this.push(this.addRow(bound, 1, zeroAllowed));
    }
    this.reset();
  }

  addRow(form: readonly (number | bigint)[], sign: 1 | -1, weak: boolean): number {
    const { size } = this;
    const row = this.rows++;
    let norm = 1;
    for (const coefficient of form) norm += Math.abs(Number(coefficient));
    const safeEntry = Math.sqrt(2 ** 51 / (norm * size));
    if (safeEntry < this.safeEntry && !this.isWide) {
      this.safeEntry = safeEntry;
      if (safeEntry < 1) this.widen();
      this.reset();
    }
    if (!this.isWide) this.forms = withRoom(this.forms as Float64Array, this.rows * size);
    for (let position = 0; position < size; position++) {
      const coefficient = this.isWide ? this.arithmetic.of(BigInt(form[position])) : Number(form[position]);
      this.forms[row * size + position] = sign > 0 ? coefficient : -coefficient;
    }
    this.weak = withRoom(this.weak, this.rows);
    this.places = withRoom(this.places, this.rows);
    this.weak[row] = Number(weak);
    return row;
  }

  push(row: number): void {
    this.stack.push(row);
    this.places[row] = this.stack.length;
  }

  pop(): void {
    this.places[this.stack.items[--this.stack.length]] = 0;
    if (this.checked > this.stack.length) this.checked = this.stack.length;
  }

  /** Whether the row holds at the vertex. */
  holds(row: number): boolean {
    return this.weak[row] ? this.valueOf(row) >= 0 : this.valueOf(row) > 0;
  }

  /** Moves the vertex until every inequality holds. False if that cannot be done. */
  check(): boolean {
    for (let pivots = 0; this.checked < this.stack.length; pivots++) {
      const bland = pivots > FREE_PIVOTS;
      const violated = bland ? this.lowestViolated() : this.mostViolated();
      if (violated === NONE) break;
      const leaving = this.chooseLeaving(violated, bland);
      if (leaving === NONE) {
        this.explain(violated);
        return false;
      }
      this.pivot(leaving, violated);
      this.checked = 0;
    }
    this.checked = this.stack.length;
    return true;
  }

  private get isWide(): boolean {
    return typeof this.arithmetic.zero === 'bigint';
  }

  private widen(): void {
    const { size, forms } = this;
    this.arithmetic = arithmeticFor(2n ** 64n);
    const { array, of } = this.arithmetic;
    this.forms = Array.from(forms, (coefficient) => of(BigInt(coefficient)));
    this.point = array(size);
    this.weights = array(size);
    this.multipliers = array(size + 1);
    this.inverse = array(size * size);
    this.safeEntry = Number.POSITIVE_INFINITY;
  }

  /** Goes back to the vertex of the bounds. */
  private reset(): void {
    const { size, inverse } = this;
    const { zero, one } = this.arithmetic;
    for (let cell = 0; cell < size * size; cell++) inverse[cell] = zero;
    for (let position = 0; position < size; position++) {
      inverse[position * size + position] = one;
      this.point[position] = this.weak[position] ? zero : one;
      this.basis[position] = position;
    }
    this.scale = one;
    this.checked = 0;
  }

  private valueOf(row: number): Amount {
    const { point, size, forms } = this;
    const start = row * size;
    let value = forms[start] * point[0];
    for (let position = 1; position < size; position++) value += forms[start + position] * point[position];
    return value;
  }

  /** Any positive value will do for a strict form. */
  private mostViolated(): number {
    const { items, length } = this.stack;
    let violated = NONE;
    let lowest = this.scale;
    for (let index = this.checked; index < length; index++) {
      const value = this.valueOf(items[index]);
      if (value > 0 || value >= lowest || (value >= 0 && this.weak[items[index]])) continue;
      violated = items[index];
      if (index < this.size) break;
      lowest = value;
    }
    return violated;
  }

  /** Bland's rule needs the bound that pivots aim at. */
  private lowestViolated(): number {
    const { items, length } = this.stack;
    for (let index = 0; index < length; index++)
      if (this.valueOf(items[index]) < (this.weak[items[index]] ? 0 : this.scale)) return items[index];
    return NONE;
  }

  /** Writes the form in terms of the basis, and picks a member whose change would raise it. */
  private chooseLeaving(row: number, bland: boolean): number {
    const { size, inverse, weights, basis, forms, places } = this;
    const start = row * size;
    let rising = NONE;
    let retracted = NONE;
    for (let member = 0; member < size; member++) {
      let weight = forms[start] * inverse[member * size];
      for (let position = 1; position < size; position++)
        weight += forms[start + position] * inverse[member * size + position];
      weights[member] = weight;
      // A form that is no longer asked for may move either way.
      if (places[basis[member]] === 0 && (weight > 0 || weight < 0)) retracted = member;
      if (
        weight > 0 &&
        (rising === NONE || (bland ? places[basis[member]] < places[basis[rising]] : weight > weights[rising]))
      )
        rising = member;
    }
    return retracted === NONE ? rising : retracted;
  }

  private pivot(leaving: number, entering: number): void {
    const { size, inverse, weights, point, scale, basis, weak, safeEntry } = this;
    const lead = leaving * size;
    const flips = weights[leaving] < 0;
    const pivot = flips ? -weights[leaving] : weights[leaving];
    if (flips) for (let position = 0; position < size; position++) inverse[lead + position] = -inverse[lead + position];
    basis[leaving] = entering;
    let unsafe = pivot > safeEntry;
    for (let position = 0; position < size; position++) point[position] = this.arithmetic.zero;
    for (let member = 0; member < size; member++) {
      const start = member * size;
      const weight = weights[member];
      if (member !== leaving && (weight > 0 || weight < 0 || pivot !== scale)) {
        for (let position = 0; position < size; position++) {
          const entry = (inverse[start + position] * pivot - inverse[lead + position] * weight) / scale;
          if (entry > safeEntry || entry < -safeEntry) unsafe = true;
          inverse[start + position] = entry;
        }
      }
      if (!weak[basis[member]])
        for (let position = 0; position < size; position++) point[position] += inverse[start + position];
    }
    this.scale = pivot;
    if (!unsafe) return;
    this.widen();
    this.reset();
  }

  private explain(violated: number): void {
    const { contradiction, multipliers, basis, weights } = this;
    contradiction.length = 0;
    if (violated >= this.size) {
      multipliers[0] = this.scale;
      contradiction.push(violated);
    }
    for (let member = 0; member < this.size; member++) {
      if (weights[member] >= 0 || basis[member] < this.size) continue;
      multipliers[contradiction.length] = -weights[member];
      contradiction.push(basis[member]);
    }
  }
}
