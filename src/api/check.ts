import { type Criterion, type CriterionOptions, parseCriterion, withOwnConstraints } from '../language/criterion.js';
import type { AllocationData } from '../model/allocation.js';
import type { AnyInstance, AnyInstanceData, InstanceData } from '../model/instance.js';
import type { Lottery, LotteryData } from '../model/lottery.js';
import type { AllocationOrSchedule, ScheduleData } from '../model/schedule.js';
import { CHECK } from '../options/one-instance.js';
import type { Budget } from '../support/budget.js';
import { type Answered, answered, type InstanceOptions } from './call.js';
import { checkGiven } from './check-given.js';
import type { AnyCriterion, AnyViolation, CheckResult } from './results.js';

export interface CheckOptions extends InstanceOptions, CriterionOptions {
  /** Lists every failed comparison, however long that gets. */
  all?: boolean;
}

export type { ScheduleData };

type Given =
  | AllocationData
  | ScheduleData
  | LotteryData
  | { allocation?: AllocationData; schedule?: ScheduleData; lottery?: LotteryData };

/** `given.place` names the allocation or schedule in complaints. */
export async function runCheck(
  instance: AnyInstance,
  given: { data: unknown; place: string },
  options: CheckOptions,
  budget: Budget,
): Promise<{
  result: CheckResult<AnyViolation>;
  checked: AllocationOrSchedule;
  lottery?: Lottery;
  criterion: Criterion;
}> {
  const criterion = parseCriterion(withOwnConstraints(instance, options));
  return { criterion, ...(await checkGiven(instance, given, { criterion, all: options.all }, budget)) };
}

/** Is this allocation or schedule fair at every round? The result of another function may stand for either. */
export function check(
  instance: InstanceData,
  allocation: Given,
  options: CheckOptions & AnyCriterion,
): Answered<CheckResult<AnyViolation>>;
export function check(instance: InstanceData, allocation: Given, options?: CheckOptions): Answered<CheckResult>;
export function check(
  instance: AnyInstanceData,
  allocation: Given,
  options?: CheckOptions,
): Answered<CheckResult<AnyViolation>>;
export function check(
  instance: AnyInstanceData,
  allocation: Given,
  options: CheckOptions = {},
): Answered<CheckResult<AnyViolation>> {
  return answered(CHECK, options, async (asked, { instanceOf, budget }) => {
    const given = { data: allocation, place: 'allocation' };
    return (await runCheck(instanceOf(instance), given, asked, budget)).result;
  });
}
