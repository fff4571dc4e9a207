import { failsForMoreRounds, isSettled } from '../prove/threshold/table.js';
import type { Budget } from '../support/budget.js';
import { counted } from '../support/words.js';
import { type Commands, makeCheckpointFolder } from './proof-series.js';
import { latexThresholds } from './threshold-latex.js';
import { type ThresholdListener, type ThresholdOptions, type ThresholdResult, ThresholdRun } from './threshold-run.js';

export async function settleRows(
  commands: Commands,
  options: ThresholdOptions,
  budget: Budget,
  listener: ThresholdListener,
): Promise<ThresholdResult> {
  const failed = new AbortController();
  const run = new ThresholdRun(commands, options, budget.until(failed.signal), listener);
  const { rows, target } = run;
  await makeCheckpointFolder(options);
  await listener.onStart?.(target, rows);
  // The rows take turns, since one of them may never be settled.
  const settling = rows.map((row) =>
    run.settle(row).catch((error) => {
      failed.abort();
      throw error;
    }),
  );
  await Promise.allSettled(settling);
  await Promise.all(settling);
  const open = rows.find((row) => !isSettled(row));
  const reason = open && (budget.stopReason ?? `with ${counted(open.agents, 'agent')}, ${open.reason}`);
  return {
    ...(reason === undefined ? { verdict: 'yes' } : { verdict: 'unknown', reason }),
    claim: target.claim.name,
    rows,
    failsForMoreRounds: failsForMoreRounds(target),
    ...(options.latex && { latex: latexThresholds(target, rows) }),
  };
}
