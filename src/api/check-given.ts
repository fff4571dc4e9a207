import { checkLottery } from '../language/check-lottery.js';
import type { Criterion } from '../language/criterion.js';
import { asksForLottery } from '../language/expected.js';
import { type AnyViolation, checkOutput, type Fairness } from '../language/fairness.js';
import { unallocatedIn } from '../model/allocation.js';
import { ownersFromData } from '../model/allocation-data.js';
import type { AnyInstance } from '../model/instance.js';
import { type Lottery, lotteryFromData } from '../model/lottery.js';
import { ONE } from '../model/rational.js';
import { type AllocationOrSchedule, countAdjustments } from '../model/schedule.js';
import { outputFromData } from '../model/schedule-data.js';
import type { Budget } from '../support/budget.js';
import { at, InputError } from '../support/errors.js';
import { yesIf } from '../support/verdict.js';

export interface CheckResult<Failure = AnyViolation> extends Fairness<Failure> {
  verdict: 'yes' | 'no';
  /** For a schedule: how often an item's owner differs between consecutive rounds. */
  adjustments?: string;
  /** With `partial`: the items that nobody holds. */
  unallocated?: string[];
}

/** Validates and checks an allocation, a schedule or a lottery, given as plain data. `place` names it in complaints. */
export async function checkGiven(
  instance: AnyInstance,
  { data, place }: { data: unknown; place: string },
  { criterion, all }: { criterion: Criterion; all?: boolean },
  budget: Budget,
): Promise<{ checked: AllocationOrSchedule; lottery?: Lottery; result: CheckResult }> {
  const detail = all ? Number.POSITIVE_INFINITY : undefined;
  const drawn = at(place, () => lotteryFromData(data, (each) => ownersFromData(instance, each, criterion.partial)));
  const checked = drawn
    ? { owners: drawn[0].owners }
    : at(place, () => outputFromData(instance, data, criterion.partial));
  if (drawn || asksForLottery(criterion)) {
    if (!checked.owners) throw new InputError(`${place}: @expected is asked of a lottery, and this is a schedule`);
    const lottery = drawn ?? [{ probability: ONE, owners: checked.owners }];
    const fairness = await budget.run(checkLottery(instance, lottery, criterion, detail));
    return { checked, lottery, result: { verdict: yesIf(fairness.failingRounds.length === 0), ...fairness } };
  }
  const fairness = await budget.run(checkOutput(instance, checked, criterion, detail));
  const adjustments = checked.schedule && { adjustments: String(countAdjustments(instance, checked.schedule)) };
  const left = criterion.partial && checked.owners && { unallocated: unallocatedIn(instance, checked.owners) };
  const verdict = yesIf(fairness.failingRounds.length === 0);
  return { checked, result: { verdict, ...fairness, ...adjustments, ...left } };
}
