import { ensure } from '../support/errors.js';
import { undecidedReason } from '../support/verdict.js';
import type { JobOutcome, Runner } from './job.js';

/** Runs the units one after another in this thread. */
export const runInThread: Runner = async (job, budget) => {
  const outcome: JobOutcome = { status: 'complete', units: 0, work: 0n, payloads: [] };
  try {
    while (outcome.units < job.units) {
      await budget.pause();
      const { work, counterexample, payload } = await job.runUnit(outcome.units, budget);
      if (counterexample) ensure(await job.confirm(counterexample, budget), 'a counterexample refutes the claim');
      if (payload !== undefined) outcome.payloads.push({ unit: outcome.units, payload });
      outcome.units++;
      outcome.work += BigInt(work);
      if (counterexample) return { ...outcome, status: 'found', counterexample };
      budget.report({ message: job.describeWork(outcome.work) });
    }
    return outcome;
  } catch (error) {
    const reason = undecidedReason(error);
    if (reason === undefined) throw error;
    return { ...outcome, status: 'stopped', reason };
  }
};
