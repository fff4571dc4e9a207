import type { Sign } from '../../../constraints/execution.js';
import { failuresOf, type Inequality } from '../../../constraints/failure.js';
import { windowRounds } from '../../model/instance.js';
import { EF1_RULE, goodsOrChores, type RemovalRule } from '../../model/removal-rule.js';
import { type AllocationOrSchedule, fixedSchedule } from '../../model/schedule.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { subtract, times, type Unknowns } from './forms.js';

/** The ways in which an output can miss the rule. Ties and zeros are kept exact. */
export function* failureCases(unknowns: Unknowns, output: AllocationOrSchedule, rule: RemovalRule): Task<Sign[][]> {
  const { shape } = unknowns;
  const schedule = output.schedule ?? fixedSchedule(shape, output.owners);
  const owners = new Map<number, number>();
  const cases: Sign[][] = [];

  // A schedule may change owners, so each set of items is judged as a round of its own.
  function* judge(items: readonly number[], { notion, alpha }: RemovalRule): Task<void> {
    const round = {
      ...shape,
      kind: goodsOrChores(shape.kind),
      ends: [items.length],
      notion,
      alpha: [alpha.n, alpha.d] as const,
      eachBatch: false,
    };
    const signOf = ({ agent, coefficients }: Inequality): Sign => ({
      form: items.reduce(
        (form, item, place) => subtract(form, times(unknowns.discounted(agent, item), coefficients[place])),
        unknowns.zero,
      ),
      negative: true,
    });
    for (const failure of failuresOf(round, { owners: items.map((item) => owners.get(item) as number), calm: [] })) {
      cases.push(failure.map(signOf));
      yield;
    }
  }

  for (const [index, { start, end }] of windowRounds(shape).entries()) {
    for (const { item, owner } of schedule[index]) owners.set(item, owner);
    yield* judge([...owners.keys()], rule);
    if (rule.eachBatch) yield* judge(range(end).slice(start), EF1_RULE);
  }
  return cases;
}
