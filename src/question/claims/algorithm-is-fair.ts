import type { Algorithm } from '../../algorithms/algorithm.js';
import { exactInput, refusalOf } from '../../algorithms/exact.js';
import type { Criterion } from '../../language/criterion.js';
import { checkOutput } from '../../language/fairness.js';
import type { Instance } from '../../model/instance.js';
import type { Task } from '../../support/budget.js';
import type { Claim } from './claim.js';

function* outputIsFair(algorithm: Algorithm, instance: Instance, criterion: Criterion): Task<boolean> {
  if (refusalOf(algorithm, instance)) return true;
  const output = yield* algorithm.run(exactInput(instance));
  return (yield* checkOutput(instance, output, criterion, 0)).failingRounds.length === 0;
}

export function algorithmIsFair(algorithm: Algorithm): Claim {
  const { name, refusal, needsCommonValues } = algorithm;
  const domain = needsCommonValues ? ' if each good is worth 0 or one common value' : '';
  return {
    name,
    statement: `the output of ${name} is fair${domain}`,
    algorithm,
    ...(needsCommonValues && { values: [0, 1] }),
    // Ties and turns go by index, so neither agents nor items can be reordered.
    symmetries: { agents: false, itemsInBatch: false, scalingOneAgent: !needsCommonValues },
    refusal,
    holds: (instance, criterion, budget) => budget.run(outputIsFair(algorithm, instance, criterion)),
  };
}
