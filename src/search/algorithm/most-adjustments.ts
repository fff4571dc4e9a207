import { adjustmentsIn } from '../../algorithms/allocator.js';
import type { Instance } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { algorithmIsFair } from '../../question/claims/algorithm-is-fair.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { orUnknown } from '../../support/verdict.js';
import { annealUnit } from '../anneal/units.js';

/** So many units in a row must find no more adjustments. */
const UNITS_IN_VAIN = 4;
/** Earlier units are short. */
const FIRST_UNIT = 5;

/**
 * From an instance on which an algorithm adjusts more than the claim allows, looks for ones on which it adjusts more
 * still. The target that is returned allows one fewer than the most found, so that shrinking keeps the count.
 */
export async function withMostAdjustments(
  target: Target,
  instance: Instance,
  seed: number,
  budget: Budget,
): Promise<{ target: Target; instance: Instance }> {
  const { algorithm, adjustments: allowed } = target.claim;
  let most = { target, instance };
  if (!algorithm || allowed === undefined) return most;
  const allowing = (adjustments: number): Target => ({ ...target, claim: algorithmIsFair(algorithm, adjustments) });
  const countOn = async (found: Instance): Promise<number> =>
    adjustmentsIn(found, await algorithm.output(found, budget));
  await orUnknown(async () => {
    let count = await countOn(instance);
    if (count <= allowed) return;
    most = { target: allowing(count - 1), instance };
    for (let index = FIRST_UNIT, inVain = 0; inVain < UNITS_IN_VAIN; index++, inVain++) {
      budget.report({ message: `looking for more than ${count} adjustments` });
      const { counterexample } = await annealUnit(allowing(count), seed, index, budget);
      const found = counterexample && instanceFromData(counterexample);
      if (!found || (await countOn(found)) <= count) continue;
      [count, inVain] = [await countOn(found), -1];
      most = { target: allowing(count - 1), instance: found };
    }
  });
  return most;
}
