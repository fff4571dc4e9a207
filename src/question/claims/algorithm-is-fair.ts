import type { Allocator, Output } from '../../algorithms/allocator.js';
import { describeIdentity, differentAnswers } from '../../algorithms/own/own-algorithm.js';
import type { Criterion } from '../../language/criterion.js';
import { checkOutput } from '../../language/fairness.js';
import type { AnyInstance } from '../../model/instance.js';
import { widestOwners } from '../../model/schedule.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import type { Claim } from './claim.js';

export function* outputIsFair(instance: AnyInstance, output: Output, criterion: Criterion): Task<boolean> {
  return !output || (yield* checkOutput(instance, output, criterion, 0)).failingRounds.length === 0;
}

/** For an instance on which the algorithm has been seen to fail: it must fail when it is run again. */
export async function confirmFailure(
  algorithm: Allocator,
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
): Promise<void> {
  const fair = await budget.run(outputIsFair(instance, await algorithm.output(instance, budget), criterion));
  if (fair && algorithm.own) throw differentAnswers(algorithm.own.identity, instance);
  ensure(!fair, 'the algorithm fails again where it was seen to fail');
}

export function algorithmIsFair(algorithm: Allocator): Claim {
  const { name, builtIn, own } = algorithm;
  const needsCommonValues = builtIn?.needsCommonValues;
  const domain = needsCommonValues ? ' if each good is worth 0 or one common value' : '';
  const unfairOutput = async (instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<Output> => {
    const output = await algorithm.output(instance, budget);
    return (await budget.run(outputIsFair(instance, output, criterion))) ? undefined : output;
  };
  return {
    name,
    statement: `the output of ${own ? describeIdentity(own.identity) : name} is fair${domain}`,
    algorithm,
    ...(needsCommonValues && { values: [0, 1] }),
    // Ties and turns go by index, so neither agents nor items can be reordered. A user's algorithm may also weigh
    // one agent's values against another's, or against constants.
    symmetries: { agents: false, itemsInBatch: false, scalingOneAgent: !own && !needsCommonValues, scalingAll: !own },
    refusal: builtIn?.refusal,
    holds: async (instance, criterion, budget) => !(await unfairOutput(instance, criterion, budget)),
    async counterAllocation(instance, criterion, budget) {
      const output = await unfairOutput(instance, criterion, budget);
      return output?.schedule ? widestOwners(instance, output.schedule) : output?.owners;
    },
  };
}
