import { type Allocated, type AllocateQuestion, answerAllocate } from '../algorithms/allocate.js';
import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { type Criterion, type CriterionOptions, parseCriterion } from '../language/criterion.js';
import type { Instance, InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { withOwnAlgorithm } from './own-algorithm.js';
import type { AllocateResult, AnyCriterion, AnyViolation } from './results.js';

export interface AllocateOptions extends RunOptions, CriterionOptions, AllocateQuestion, OwnAlgorithmOptions {}

export async function runAllocate(
  instance: Instance,
  options: AllocateOptions,
  budget: Budget,
): Promise<Allocated & { criterion: Criterion }> {
  const criterion = parseCriterion(options);
  return {
    criterion,
    ...(await withOwnAlgorithm<AllocateOptions, Allocated>(options, budget, (asked) =>
      answerAllocate(instance, criterion, asked, budget),
    )),
  };
}

/** Runs an algorithm, and says whether its output is fair. */
export function allocate(
  instance: InstanceData,
  options: AllocateOptions & AnyCriterion,
): Promise<AllocateResult<AnyViolation> | Unknown>;
export function allocate(instance: InstanceData, options?: AllocateOptions): Promise<AllocateResult | Unknown>;
export function allocate(
  instance: InstanceData,
  options: AllocateOptions = {},
): Promise<AllocateResult<AnyViolation> | Unknown> {
  return orUnknown(async () => (await runAllocate(instanceFromData(instance), options, new Budget(options))).result);
}
