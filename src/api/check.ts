import { type CheckResult, checkGiven } from '../formats/check-given.js';
import type { AllocationData } from '../model/allocation.js';
import { type CriterionOptions, parseCriterion } from '../model/criterion.js';
import type { InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import type { ScheduleData } from '../model/schedule.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface CheckOptions extends RunOptions, CriterionOptions {
  /** Lists every failed comparison, however long that gets. */
  all?: boolean;
}

export type { CheckResult, ScheduleData };

/** Is this allocation or schedule fair at every round? The result of another function may stand for either. */
export function check(
  instance: InstanceData,
  allocation: AllocationData | ScheduleData | { allocation?: AllocationData; schedule?: ScheduleData },
  options: CheckOptions = {},
): Promise<CheckResult | Unknown> {
  return orUnknown(async () => {
    const how = { criterion: parseCriterion(options), all: options.all };
    const given = { data: allocation, place: 'allocation' };
    return (await checkGiven(instanceFromData(instance), given, how, new Budget(options))).result;
  });
}
