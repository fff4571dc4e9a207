import { type Allocator, adjustmentsIn, type Output } from '../../algorithms/allocator.js';
import { describeIdentity, differentAnswers } from '../../algorithms/own/own-algorithm.js';
import type { Criterion } from '../../language/criterion.js';
import { checkOutput } from '../../language/fairness.js';
import type { AnyInstance } from '../../model/instance.js';
import { widestOwners } from '../../model/schedule.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { counted } from '../../support/words.js';
import type { Claim } from './claim.js';

/** What an algorithm's output is held to. */
export interface Demand {
  claim: Pick<Claim, 'adjustments'>;
  criterion: Criterion;
}

export function adjustsTooOften(instance: AnyInstance, output: Output, { claim }: Demand): boolean {
  return claim.adjustments !== undefined && adjustmentsIn(instance, output) > claim.adjustments;
}

export function* outputWillDo(instance: AnyInstance, output: Output, demand: Demand): Task<boolean> {
  if (adjustsTooOften(instance, output, demand)) return false;
  return !output || (yield* checkOutput(instance, output, demand.criterion, 0)).failingRounds.length === 0;
}

/** For an instance on which the algorithm has been seen to fail: it must fail when it is run again. */
export async function confirmFailure(
  algorithm: Allocator,
  instance: AnyInstance,
  demand: Demand,
  budget: Budget,
): Promise<void> {
  const passes = await budget.run(outputWillDo(instance, await algorithm.output(instance, budget), demand));
  if (passes && algorithm.own) throw differentAnswers(algorithm.own.identity, instance);
  ensure(!passes, 'the algorithm fails again where it was seen to fail');
}

export function algorithmIsFair(algorithm: Allocator, adjustments?: number): Claim {
  const { name, builtIn, own } = algorithm;
  const needsCommonValues = builtIn?.needsCommonValues;
  const domain = needsCommonValues ? ' if each good is worth 0 or one common value' : '';
  const bound = adjustments === undefined ? '' : ` and makes at most ${counted(adjustments, 'adjustment')}`;
  const failingOutput = async (instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<Output> => {
    const output = await algorithm.output(instance, budget);
    return (await budget.run(outputWillDo(instance, output, { claim: { adjustments }, criterion })))
      ? undefined
      : output;
  };
  return {
    name,
    statement: `the output of ${own ? describeIdentity(own.identity) : name} is fair${bound}${domain}`,
    adjustments,
    algorithm,
    ...(needsCommonValues && { values: [0, 1] }),
    // Ties and turns go by index, so neither agents nor items can be reordered. A user's algorithm may also weigh
    // one agent's values against another's, or against constants.
    symmetries: { agents: false, itemsInBatch: false, scalingOneAgent: !own && !needsCommonValues, scalingAll: !own },
    refusal: builtIn?.refusal,
    holds: async (instance, criterion, budget) => !(await failingOutput(instance, criterion, budget)),
    async counterAllocation(instance, criterion, budget) {
      const output = await failingOutput(instance, criterion, budget);
      return output?.schedule ? widestOwners(instance, output.schedule) : output?.owners;
    },
  };
}
