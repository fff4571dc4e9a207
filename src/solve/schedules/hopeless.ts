import type { Criterion, Requirement } from '../../language/criterion.js';
import type { Instance } from '../../model/instance.js';
import { reduce } from '../../model/reduction.js';
import type { Budget } from '../../support/budget.js';
import { type EngineName, loadEngine } from '../engine.js';

/**
 * True only if the round with this index in window order has no fair allocation, whatever came before. Many notions
 * have such rounds, and trying ever more adjustments would take long to show it.
 */
export async function isHopeless(
  instance: Instance,
  criterion: Criterion,
  index: number,
  engine: EngineName,
  budget: Budget,
): Promise<boolean> {
  const whole = reduce(instance);
  const end = whole.ends[index];
  const problem = {
    ...whole,
    values: whole.values.map((row) => row.slice(0, end)),
    ends: whole.ends.slice(0, index + 1),
    rounds: whole.rounds.slice(0, index + 1),
  };
  // Batches are asked together, which is sound, since an earlier one that is never fair leaves no schedule either.
  const batches = criterion.requirements.filter(({ scope }) => scope === 'each-batch');
  const windows = criterion.requirements
    .filter(({ scope }) => scope === 'every-round' || (scope === 'overall' && index === whole.ends.length - 1))
    .map((requirement): Requirement => ({ ...requirement, scope: 'overall' }));
  const solver = await loadEngine(engine);
  for (const requirements of [batches, windows].filter((list) => list.length > 0)) {
    if (!(await solver.find(problem, { ...criterion, requirements }, 'any', budget))) return true;
  }
  return false;
}
