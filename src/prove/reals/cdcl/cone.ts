import type { Amount, Amounts, Arithmetic } from '../../../solve/native/amounts.js';

/** A linear form that must be positive, and the literal that says so. The bounds on single values have none. */
export interface Halfspace {
  literal: number;
  form: Amounts;
  /** 0 will do as well. */
  weak: boolean;
  active: boolean;
}

/** Positive multiples of forms that add up to one with no positive coefficient: they cannot all be positive. */
export type Contradiction = { literal: number; multiplier: bigint }[];

const NO_LITERAL = -1;
/** After this many pivots the choices follow Bland's rule, which cannot cycle. */
const FREE_PIVOTS = 40;

/**
 * One agent's values, under a stack of homogeneous inequalities. By scaling, "> 0" can be read as "≥ 1".
 * It keeps a vertex at which d of the forms are at their bounds, and moves it by the simplex method, in integers throughout:
 * `inverse` is the inverse of those d forms times `scale`, so every division is exact.
 */
export class Cone {
  /** The vertex, times `scale`. */
  readonly point: Amounts;
  private readonly stack: Halfspace[] = [];
  private readonly basis: Halfspace[];
  /** Entry k · d + p: how value p moves when the k-th form of the basis rises. */
  private readonly inverse: Amounts;
  private readonly weights: Amounts;
  private scale: Amount;
  /** The forms below this height of the stack hold at the vertex. */
  private checked = 0;

  constructor(
    private readonly size: number,
    private readonly arithmetic: Arithmetic,
    zeroAllowed: boolean,
  ) {
    const { array, one } = arithmetic;
    this.point = array(size);
    this.weights = array(size);
    this.inverse = array(size * size);
    this.scale = one;
    for (let position = 0; position < size; position++) {
      const form = array(size);
      form[position] = one;
      if (!zeroAllowed) this.point[position] = one;
      this.inverse[position * size + position] = one;
      this.stack.push({ literal: NO_LITERAL - position, form, weak: zeroAllowed, active: true });
    }
    this.basis = [...this.stack];
  }

  push(halfspace: Halfspace): void {
    halfspace.active = true;
    this.stack.push(halfspace);
  }

  pop(): void {
    (this.stack.pop() as Halfspace).active = false;
    this.checked = Math.min(this.checked, this.stack.length);
  }

  valueOf(form: Amounts): Amount {
    const { point, size } = this;
    let value = this.arithmetic.zero;
    for (let position = 0; position < size; position++) value += form[position] * point[position];
    return value;
  }

  /** Moves the vertex until every inequality holds, or shows that it cannot be done. */
  check(): Contradiction | undefined {
    const { stack } = this;
    const { zero } = this.arithmetic;
    for (let pivots = 0; this.checked < stack.length; pivots++) {
      const bland = pivots > FREE_PIVOTS;
      let violated: Halfspace | undefined;
      let lowest = this.scale;
      for (let index = this.checked; index < stack.length; index++) {
        const value = this.valueOf(stack[index].form);
        // Any positive value will do for a strict form, but Bland's rule needs the bound that pivots aim at.
        if (stack[index].weak ? value >= zero : bland ? value >= this.scale : value > zero) continue;
        if (!violated || (bland ? stack[index].literal < violated.literal : value < lowest))
          [violated, lowest] = [stack[index], value];
      }
      if (!violated) break;
      const leaving = this.chooseLeaving(violated, bland);
      if (leaving < 0) return this.contradiction(violated);
      this.pivot(leaving, violated);
      this.checked = 0;
    }
    this.checked = stack.length;
    return undefined;
  }

  /** Writes the form in terms of the basis, and picks a member whose change would raise it. */
  private chooseLeaving({ form }: Halfspace, bland: boolean): number {
    const { size, inverse, weights, basis } = this;
    const { zero } = this.arithmetic;
    let [rising, retracted] = [-1, -1];
    for (let member = 0; member < size; member++) {
      let weight = zero;
      for (let position = 0; position < size; position++) weight += form[position] * inverse[member * size + position];
      weights[member] = weight;
      // A form that is no longer asked for may move either way.
      if (!basis[member].active && weight !== zero) retracted = member;
      if (
        weight > zero &&
        (rising < 0 || (bland ? basis[member].literal < basis[rising].literal : weight > weights[rising]))
      )
        rising = member;
    }
    return retracted >= 0 ? retracted : rising;
  }

  private pivot(leaving: number, entering: Halfspace): void {
    const { size, inverse, weights, point, scale, basis } = this;
    const { zero } = this.arithmetic;
    const flips = weights[leaving] < zero;
    const pivot = flips ? zero - weights[leaving] : weights[leaving];
    for (let position = 0; position < size; position++) {
      const lead = flips ? zero - inverse[leaving * size + position] : inverse[leaving * size + position];
      let total = entering.weak ? zero : lead;
      for (let member = 0; member < size; member++) {
        if (member === leaving) continue;
        const cell = member * size + position;
        inverse[cell] = (inverse[cell] * pivot - lead * weights[member]) / scale;
        if (!basis[member].weak) total += inverse[cell];
      }
      inverse[leaving * size + position] = lead;
      point[position] = total;
    }
    this.scale = pivot;
    basis[leaving] = entering;
  }

  private contradiction(violated: Halfspace): Contradiction {
    const terms = this.basis.map(({ literal }, member) => ({ literal, multiplier: -BigInt(this.weights[member]) }));
    terms.push({ literal: violated.literal, multiplier: BigInt(this.scale) });
    return terms.filter(({ literal, multiplier }) => literal > NO_LITERAL && multiplier > 0n);
  }
}
