import type { Form } from '../../../constraints/execution.js';
import { arrivals, discountFactors } from '../../model/discounted-order.js';
import type { Shape } from '../../model/shape.js';
import { sum } from '../../support/lists.js';

export const add = (left: Form, right: Form): Form => left.map((factor, index) => factor + right[index]);
export const subtract = (left: Form, right: Form): Form => left.map((factor, index) => factor - right[index]);
export const times = (form: Form, by: bigint): Form => (by === 1n ? form : form.map((factor) => factor * by));

/** Whether the form is below 0 for some non-negative values. */
export const canBeNegative = (form: Form): boolean => form.some((factor) => factor < 0n);

export function evaluate(form: Form, point: readonly bigint[]): bigint {
  return form.reduce((total, factor, index) => (factor === 0n ? total : total + factor * point[index]), 0n);
}

/** The values of a shape's instances, as forms. */
export class Unknowns {
  readonly items: number;
  readonly zero: Form;
  private readonly rounds: readonly number[];

  constructor(readonly shape: Shape) {
    this.items = sum(shape.batches);
    this.zero = new Array<bigint>(shape.agents * this.items).fill(0n);
    this.rounds = arrivals(shape.batches);
  }

  value(agent: number, item: number): Form {
    return this.zero.with(agent * this.items + item, 1n);
  }

  /** Discounted to round 1, times one factor that clears all denominators. */
  discounted(agent: number, item: number): Form {
    const { delta, batches } = this.shape;
    const [, early] = discountFactors(delta, this.rounds[item]);
    const [late] = discountFactors(delta, batches.length - 1 - this.rounds[item]);
    return times(this.value(agent, item), early * late);
  }
}
