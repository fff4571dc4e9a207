import { type AllocateQuestion, type AllocateResult, answerAllocate } from '../algorithms/allocate.js';
import { type CriterionOptions, parseCriterion } from '../model/criterion.js';
import type { InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface AllocateOptions extends RunOptions, CriterionOptions, AllocateQuestion {}

export type { AllocateResult };

/** Runs an algorithm, and says whether its output is fair. */
export function allocate(instance: InstanceData, options: AllocateOptions = {}): Promise<AllocateResult | Unknown> {
  return orUnknown(async () => {
    const criterion = parseCriterion(options);
    return (await answerAllocate(instanceFromData(instance), criterion, options, new Budget(options))).result;
  });
}
