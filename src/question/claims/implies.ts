import { criterionFor } from '../../language/bundle-meanings.js';
import { type Criterion, definitionOf, describeCriterion } from '../../language/criterion.js';
import { holds } from '../../language/evaluate.js';
import { isFair } from '../../language/fairness.js';
import { bundlesOf } from '../../language/item-sets.js';
import { holdersOf } from '../../language/outcomes.js';
import { reducedWindows } from '../../language/window.js';
import type { Owners } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import { type AnyReduction, agentCountOf, reduceAny, restoreOwners } from '../../model/reduction.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import type { Claim } from './claim.js';

/** Tells whether the owners of the first `end` positions meet all that the criterion asks once those are given out. */
function testOf(reduction: AnyReduction, { requirements }: Criterion): (owners: Owners, end: number) => boolean {
  const { kind } = reduction;
  const agents = agentCountOf(reduction);
  const valued = reduction.worth ? { worth: reduction.worth } : { values: reduction.values };
  const asked = requirements.flatMap((requirement) =>
    reducedWindows({ ...reduction, agents }, requirement.scope).map(({ end, shape }) => ({
      end,
      window: { ...shape, ...valued, unit: 1n },
      definition: definitionOf(requirement, kind),
      factor: requirement.factor,
    })),
  );
  return (owners, reached) =>
    asked.every(
      ({ end, window, definition, factor }) =>
        end !== reached || holds(definition, window, bundlesOf(window.items, agents, owners), factor),
    );
}

function* findCounterAllocation(
  instance: AnyInstance,
  given: Criterion,
  required: Criterion,
): Task<Owners | undefined> {
  const reduction = reduceAny(instance);
  const [meetsGiven, meetsRequired] = [given, required].map((each) => testOf(reduction, criterionFor(instance, each)));
  const owners = [-1];
  while (owners.length > 0) {
    yield;
    if (++owners[owners.length - 1] === holdersOf(given, instance.agents.length)) owners.pop();
    else if (!meetsGiven(owners, owners.length)) continue;
    else if (owners.length < instance.items.length) owners.push(-1);
    else if (!reduction.ends.every((end) => meetsRequired(owners, end))) {
      const found = restoreOwners(reduction, owners);
      const confirmed = (yield* isFair(instance, found, given)) && !(yield* isFair(instance, found, required));
      ensure(confirmed, 'the allocation meets what is given, and not what is required');
      return found;
    }
  }
  return undefined;
}

export function implies(given: Criterion): Claim {
  return {
    name: 'implies',
    statement: `every allocation that is ${describeCriterion(given)} is fair`,
    given,
    symmetries: { agents: true, itemsInBatch: true, scalingOneAgent: true },
    holds: async (instance, required, budget) => !(await budget.run(findCounterAllocation(instance, given, required))),
    counterAllocation: (instance, required, budget) => budget.run(findCounterAllocation(instance, given, required)),
  };
}
