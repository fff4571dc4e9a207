// A lower bound on adjustments from stretches of rounds that each need some. It is strong where a stretch's items
// dwarf those before it, since the earlier items are all counted in favour of whoever compares.

import { type Criterion, removalRuleOf } from '../../language/criterion.js';
import type { AnyInstance } from '../../model/instance.js';
import type { Task } from '../../support/budget.js';
import { sum } from '../../support/lists.js';
import { changingAllocation } from './changing-allocation.js';
import { ScheduleSearch, type Stretch } from './search.js';

export const neededBy = (stretches: readonly Stretch[]): number => sum(stretches.map(({ needs }) => needs));

/** The stretches that need most together, among those that about so many steps bring to light. */
export function* findStretches(instance: AnyInstance, criterion: Criterion, steps: number): Task<Stretch[]> {
  if (!removalRuleOf(criterion, instance.kind)) return [];
  const allocation = changingAllocation(instance, criterion);
  const { rounds, holdings } = allocation;
  const found: Stretch[] = [];
  const skipped = instance.agents.map(() => 0n);
  for (const [first, { start, end }] of rounds.entries()) {
    for (let allowed = 0; allowed < rounds.length; allowed++) {
      const search = new ScheduleSearch(instance, allocation, { allowed, later: { first, skipped } });
      const outcome = yield* search.advance(steps / rounds.length);
      search.clear();
      // A round that fails by itself has no adjustment within it to count.
      if (outcome !== 'none' || search.deepest === first) break;
      found.push({ first, last: search.deepest, needs: allowed + 1 });
    }
    for (let item = start; item < end; item++)
      for (const agent of skipped.keys()) skipped[agent] += holdings.worth(agent, item);
  }
  return neediest(found);
}

/** Weighted interval scheduling. Of equally good choices, it keeps the one that ends first. */
function neediest(stretches: readonly Stretch[]): Stretch[] {
  const improvements: { end: number; chosen: Stretch[] }[] = [{ end: 0, chosen: [] }];
  const bestUpTo = (round: number): Stretch[] => improvements.findLast(({ end }) => end <= round)?.chosen ?? [];
  for (const stretch of stretches.toSorted((left, right) => left.last - right.last || right.first - left.first)) {
    const chosen = [...bestUpTo(stretch.first), stretch];
    if (neededBy(chosen) > neededBy(bestUpTo(stretch.last))) improvements.push({ end: stretch.last, chosen });
  }
  return bestUpTo(Number.POSITIVE_INFINITY);
}
