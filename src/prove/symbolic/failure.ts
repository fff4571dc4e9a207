import type { Form, Sign } from '../../../constraints/execution.js';
import { type Criterion, PLAIN_EF1 } from '../../model/criterion.js';
import { windowRounds } from '../../model/instance.js';
import type { Handout } from '../../model/schedule.js';
import { fixedSchedule } from '../../model/schedule.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { add, canBeNegative, subtract, times, type Unknowns } from './forms.js';

/** The ways in which an output can miss the criterion. Ties and zeros are kept exact. */
export function* failureCases(unknowns: Unknowns, output: Handout, criterion: Criterion): Task<Sign[][]> {
  const { shape } = unknowns;
  const schedule = output.schedule ?? fixedSchedule(shape, output.owners);
  const owners = new Map<number, number>();
  const cases: Sign[][] = [];
  for (const [index, { start, end }] of windowRounds(shape).entries()) {
    for (const { item, owner } of schedule[index]) owners.set(item, owner);
    const scopes = [{ items: [...owners.keys()], criterion }];
    if (criterion.eachBatch) scopes.push({ items: range(end).slice(start), criterion: PLAIN_EF1 });
    for (const scope of scopes) {
      const bundles = range(shape.agents).map((agent) => scope.items.filter((item) => owners.get(item) === agent));
      for (const agent of bundles.keys()) {
        cases.push(...complaints(unknowns, bundles, agent, scope.criterion));
        yield;
      }
    }
  }
  return cases.filter((signs) => signs.every(({ form, negative }) => !negative || canBeNegative(form)));
}

function complaints(unknowns: Unknowns, bundles: number[][], agent: number, { notion, alpha }: Criterion): Sign[][] {
  const goods = unknowns.shape.kind === 'goods';
  const share = notion.against === 'share';
  const parts = BigInt(bundles.length);
  const worth = (items: readonly number[]): Form => unknowns.total(agent, items);
  const others = bundles.filter((_, holder) => holder !== agent);
  const own = worth(bundles[agent]);
  return (share ? [others.flat()] : others).flatMap((theirs) => {
    const rival = share ? add(own, worth(theirs)) : worth(theirs);
    const short = (aside: readonly number[]): Sign => {
      const [has, needs] = !goods
        ? [rival, times(subtract(own, worth(aside)), share ? parts : 1n)]
        : share
          ? [times(add(own, worth(aside)), parts), rival]
          : [own, subtract(rival, worth(aside))];
      return { form: subtract(times(has, alpha.d), times(needs, alpha.n)), negative: true };
    };
    const pool = goods ? theirs : bundles[agent];
    const most = Math.min(notion.count, pool.length);
    // Setting more aside only helps. So the largest items fall short if all choices do, and the smallest if any does.
    if (notion.removes === 'largest') return [subsets(pool, most).map(short)];
    if (notion.removes === 'smallest') return subsets(pool, most).map((aside) => [short(aside)]);
    const positive = (item: number, is: boolean): Sign => ({ form: times(worth([item]), -1n), negative: is });
    return range(most + 1)
      .flatMap((size) => subsets(pool, size))
      .map((aside) => [
        short(aside),
        ...aside.map((item) => positive(item, true)),
        // Fewer items than the notion allows are set aside only when no other is positive.
        ...pool.flatMap((item) => (aside.length < most && !aside.includes(item) ? [positive(item, false)] : [])),
      ]);
  });
}

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}
