// An instance with no feasible allocation has no fair one, whatever fair means. The answer should not pass for more.

import type { Criterion } from '../language/criterion.js';
import { outcomesOf } from '../language/outcomes.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import type { AnyInstance, AnyInstanceData } from '../model/instance.js';
import { hasFeasible } from '../solve/decide.js';
import type { Budget } from '../support/budget.js';
import { orUnknown } from '../support/verdict.js';
import { counted } from '../support/words.js';

interface Listener {
  onWarning?: (sentence: string) => void;
}

/** The answer is known already, so it does not wait long for a notice. */
const SECONDS = 2;

export async function warnIfNothingFeasible(
  instance: AnyInstance,
  criterion: Criterion,
  { onWarning }: Listener,
  budget: Budget,
): Promise<void> {
  const found = await orUnknown(async () => ({
    feasible: await hasFeasible(instance, criterion, budget.limitedTo(SECONDS)),
  }));
  if ('reason' in found || found.feasible) return;
  const advice = criterion.partial ? '' : ' Every item must be given out, unless you add --partial.';
  const items = counted(instance.items.length, 'item');
  onWarning?.(`No allocation of the ${items} is feasible at all, so none is fair, whatever fair means.${advice}`);
}

/** The same for the counterexample of a claim, if there is one. */
export async function warnOfCounterexample(
  { instance }: { instance?: AnyInstanceData },
  criterion: Criterion,
  listener: Listener,
  budget: Budget,
): Promise<void> {
  if (instance && outcomesOf(criterion).feasible.length > 0)
    await warnIfNothingFeasible(anyInstanceFromData(instance), criterion, listener, budget);
}
