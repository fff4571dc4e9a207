import { type Allocated, type AllocateQuestion, answerAllocate } from '../algorithms/allocate.js';
import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { type Criterion, type CriterionOptions, parseCriterion, withOwnConstraints } from '../language/criterion.js';
import type { AnyInstance, AnyInstanceData, InstanceData } from '../model/instance.js';
import { ALLOCATE } from '../options/claims.js';
import type { Budget } from '../support/budget.js';
import { type Answered, answered, type InstanceOptions } from './call.js';
import { withOwnAlgorithm } from './own-algorithm.js';
import type { AllocateResult, AnyCriterion, AnyViolation } from './results.js';

export interface AllocateOptions extends InstanceOptions, CriterionOptions, AllocateQuestion, OwnAlgorithmOptions {}

export async function runAllocate(
  instance: AnyInstance,
  options: AllocateOptions,
  budget: Budget,
): Promise<Allocated & { criterion: Criterion }> {
  const criterion = parseCriterion(withOwnConstraints(instance, options));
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
): Answered<AllocateResult<AnyViolation>>;
export function allocate(instance: InstanceData, options?: AllocateOptions): Answered<AllocateResult>;
export function allocate(instance: AnyInstanceData, options?: AllocateOptions): Answered<AllocateResult<AnyViolation>>;
export function allocate(
  instance: AnyInstanceData,
  options: AllocateOptions = {},
): Answered<AllocateResult<AnyViolation>> {
  return answered(
    ALLOCATE,
    options,
    async (asked, { instanceOf, budget }) => (await runAllocate(instanceOf(instance), asked, budget)).result,
  );
}
