import { runInThread } from '../jobs/in-thread.js';
import type { UnitResult } from '../jobs/job.js';
import type { Instance } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import type { Target } from '../question/target.js';
import { annealUnit } from '../search/anneal/units.js';
import { shrinkCounterexample } from '../search/shrink/shrink.js';
import { largestValue } from '../search/shrink/smallest.js';
import type { Budget } from '../support/budget.js';
import { unitsOf } from './all-values/units.js';
import { BY_Z3, jobOf } from './prove.js';

/** Annealing under the lower cap comes first: it finds in seconds what takes Z3 minutes. */
const ANNEALING_RUNS = 64;

/** Asks Z3 for a counterexample of the same shape with a smaller maximum, until there is none or time runs out. */
export async function minimizeMaximum(
  given: Target,
  start: Instance,
  seed: number,
  budget: Budget,
): Promise<{ instance: Instance; minimal: boolean }> {
  const shape = { ...given.shape, agents: start.agents.length, batches: start.batches };
  for (let instance = start; ; ) {
    const largest = largestValue(instance);
    const values = given.restrictions.values?.filter((value) => value.lt(largest));
    if (largest.n === 0n || values?.length === 0) return { instance, minimal: true };
    if (largest.gt(Number.MAX_SAFE_INTEGER)) return { instance, minimal: false };
    const maxValue = values ? undefined : Number(largest.ceil().n) - 1;
    const target = { ...given, shape, restrictions: { ...given.restrictions, values, maxValue } };
    const units = unitsOf(target, BY_Z3);
    const describeWork = (work: bigint): string =>
      `Z3 looks below ${largest.toFraction()}: ${work} of ${units.cases} cases done`;
    const annealing = maxValue === 0 ? 0 : ANNEALING_RUNS;
    const runUnit = async (index: number, time: Budget, part?: unknown): Promise<UnitResult> =>
      index < annealing
        ? { ...(await annealUnit(target, seed, index, time)), work: '0' }
        : units.run(index - annealing, time, part);
    const job = {
      ...jobOf({ kind: 'minimize' }, target, units),
      units: annealing + units.count,
      runUnit,
      describeWork,
    };
    const { status, counterexample } = await runInThread(job, budget);
    if (!counterexample) return { instance, minimal: status === 'complete' };
    const smaller = { ...instance, values: instanceFromData(counterexample).values };
    ({ instance } = await shrinkCounterexample(target, smaller, { seed, drop: false }, budget));
  }
}
