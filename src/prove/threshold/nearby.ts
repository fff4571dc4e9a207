// Counterexamples with lower factors often lie close to a known one. Annealing cannot balance their values finely
// enough, and a proof looks everywhere else first.

import type { Condition } from '../../language/conditions.js';
import type { Owners } from '../../model/allocation.js';
import type { Instance } from '../../model/instance.js';
import { reduce } from '../../model/reduction.js';
import { OpenShape } from '../../question/open-shape.js';
import { refutes, type Target } from '../../question/target.js';
import { canSolveForValues, solveForValues } from '../../search/witnesses/solve-values.js';
import { findFair } from '../../solve/decide.js';
import type { Budget } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { Random } from '../../support/random.js';

/** For each try, the share by which values are disturbed before they are ranked. */
const NOISE = [1e-6, 1e-6, 0.03, 0.1, 0.1, 0.3];

/** When each agent ranks the items, after discounting, as it does in the disturbed instance. */
function ranksAsIn(open: OpenShape, instance: Instance, disturbance: () => number): Condition {
  const { values, items } = reduce(instance);
  const sign = instance.kind === 'chores' ? -1 : 1;
  const steps = values.flatMap((row, agent) => {
    const liking = row.map((value) => sign * (Number(value) + 1e-3) * disturbance());
    const ranked = range(items.length).sort((left, right) => liking[right] - liking[left]);
    return ranked.slice(1).map((worse, place) => {
      const owners = items
        .map(() => -1)
        .with(items[ranked[place]], agent)
        .with(items[worse], agent + 1);
      return open.doesNotEnvy(owners, agent, agent + 1);
    });
  });
  return open.conditions.all(steps);
}

/** A confirmed counterexample in which agents rank the items much as they do in `near`, if one turns up. */
export async function counterexampleNear(
  target: Target,
  near: Instance,
  random: Random,
  budget: Budget,
): Promise<Instance | undefined> {
  const fairAt = async (instance: Instance): Promise<Owners[]> => {
    const owners = await findFair(instance, target.criterion, budget);
    return owners ? [owners] : [];
  };
  for (const noise of canSolveForValues(target) ? NOISE : []) {
    const open = new OpenShape(target.shape, target.restrictions.identicalBatches);
    const ranks = ranksAsIn(open, near, () => 1 + noise * random.fraction());
    const found = await solveForValues(target, open, ranks, fairAt, budget);
    if (found && (await refutes(target, found, budget))) return found;
  }
  return undefined;
}
