import type { Form, Sign } from '../../../constraints/execution.js';
import type { Algorithm } from '../../algorithms/algorithm.js';
import { inputOf } from '../../algorithms/exact.js';
import { gcd } from '../../model/rational.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import type { Task } from '../../support/budget.js';
import { add, canBeNegative, evaluate, subtract, times, type Unknowns } from './forms.js';

/** One way through an algorithm. All values that meet `signs` give this `output`. */
export interface Path {
  signs: Sign[];
  output: AllocationOrSchedule;
}

/** Runs the algorithm on forms, settling each comparison as it comes out at `point`, and records those comparisons. */
export function* followPath(algorithm: Algorithm, unknowns: Unknowns, point: readonly bigint[]): Task<Path> {
  const signs = new Map<string, Sign>();
  const less = (left: Form, right: Form): boolean => {
    const difference = subtract(left, right);
    if (!canBeNegative(difference)) return false;
    const divisor = difference.reduce(gcd, 0n);
    const form = difference.map((factor) => factor / divisor);
    const negative = evaluate(form, point) < 0n;
    signs.set(form.join(), { form, negative });
    return negative;
  };
  const output = yield* algorithm.run(
    inputOf(unknowns.shape, {
      zero: unknowns.zero,
      value: (agent, item) => unknowns.value(agent, item),
      add,
      times,
      less,
      lessDiscounted: (agent, item, other) => less(unknowns.discounted(agent, item), unknowns.discounted(agent, other)),
    }),
  );
  return { signs: [...signs.values()], output };
}
