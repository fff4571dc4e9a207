import type { Criterion } from '../language/criterion.js';
import { type AnyViolation, checkOutput, type Fairness } from '../language/fairness.js';
import { unallocatedIn } from '../model/allocation.js';
import type { AnyInstance } from '../model/instance.js';
import { type AllocationOrSchedule, countAdjustments } from '../model/schedule.js';
import { outputFromData } from '../model/schedule-data.js';
import type { Budget } from '../support/budget.js';
import { at } from '../support/errors.js';
import { yesIf } from '../support/verdict.js';

export interface CheckResult<Failure = AnyViolation> extends Fairness<Failure> {
  verdict: 'yes' | 'no';
  /** For a schedule: how often an item's owner differs between consecutive rounds. */
  adjustments?: string;
  /** With `partial`: the items that nobody holds. */
  unallocated?: string[];
}

/** Validates and checks an allocation or a schedule, given as plain data. `place` names it in complaints. */
export async function checkGiven(
  instance: AnyInstance,
  { data, place }: { data: unknown; place: string },
  { criterion, all }: { criterion: Criterion; all?: boolean },
  budget: Budget,
): Promise<{ checked: AllocationOrSchedule; result: CheckResult }> {
  const detail = all ? Number.POSITIVE_INFINITY : undefined;
  const checked = at(place, () => outputFromData(instance, data, criterion.partial));
  const fairness = await budget.run(checkOutput(instance, checked, criterion, detail));
  const adjustments = checked.schedule && { adjustments: String(countAdjustments(instance, checked.schedule)) };
  const left = criterion.partial && checked.owners && { unallocated: unallocatedIn(instance, checked.owners) };
  const verdict = yesIf(fairness.failingRounds.length === 0);
  return { checked, result: { verdict, ...fairness, ...adjustments, ...left } };
}
