import type { Certificate } from '../certificate/certificate.js';
import { isCertifiable } from '../certificate/counterexample.js';
import { latexThresholds } from '../formats/latex-thresholds.js';
import type { JobOptions } from '../jobs/options.js';
import type { InstanceData } from '../model/instance.js';
import type { ProveQuestion } from '../prove/prove.js';
import {
  type CounterexampleBasis,
  failsForMoreRounds,
  isSettled,
  type ProofBasis,
  type ThresholdRow,
} from '../prove/threshold/table.js';
import type { Target } from '../question/target.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { counted } from '../support/words.js';
import { type Answer, type CertificateOption, certificateOf } from './answer.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';
import { makeCheckpointFolder } from './proof-series.js';

import { ThresholdRun } from './threshold-run.js';

export type { ThresholdRow };

export interface ThresholdOptions
  extends RunOptions,
    Omit<ProveQuestion, 'agents' | 'batches'>,
    Pick<JobOptions, 'jobs' | 'onWarning'>,
    CertificateOption {
  /** A number, or a range such as `3..5`. */
  agents: number | string;
  /** The items in each round; 1 by default. */
  batchSize?: number;
  /** No larger number of rounds is tried. */
  maxRounds?: number;
  /** A folder that keeps the results so far. A run with the same question resumes it. */
  checkpoint?: string;
  /** For the searches. It can change which counterexample is shown, but no settled number. */
  seed?: number | string;
  /** Also return the table as LaTeX. */
  latex?: boolean;
}

export interface ThresholdResult {
  /** "yes" if every row is settled. */
  verdict: 'yes' | 'unknown';
  reason?: string;
  claim: string;
  rows: ThresholdRow[];
  /** Whether the claim is known to fail for every number of rounds past `failsFrom` too. */
  failsForMoreRounds: boolean;
  latex?: string;
}

/** The claim, decided for one number of agents and of rounds. */
export interface DecidedSize extends Answer<{ instance?: InstanceData }> {
  /** Such as `3-agents-7-rounds`. */
  name: string;
  agents: number;
  rounds: number;
  basis: ProofBasis | CounterexampleBasis;
}

export interface ThresholdListener {
  /** Hears what is asked, as the question for one round and the fewest agents, once the options are known to be valid. */
  onStart?(target: Target, rows: readonly ThresholdRow[]): Promise<void>;
  onDecided?(size: DecidedSize, rows: readonly ThresholdRow[]): Promise<void>;
}

const NOT_FOR_THRESHOLD = ['batches', 'items', 'rounds', 'types', 'shard', 'queue', 'tight', 'bestAlpha', 'tolerance'];

async function settleRows(
  options: ThresholdOptions,
  budget: Budget,
  listener: ThresholdListener,
): Promise<ThresholdResult> {
  const unusable = NOT_FOR_THRESHOLD.find((key) => Reflect.get(options, key));
  if (unusable) throw new InputError(`threshold does not take the option ${unusable}`);
  const failed = new AbortController();
  const run = new ThresholdRun(options, budget.until(failed.signal), listener);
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

export async function runThreshold(
  given: ThresholdOptions | WithOwnAlgorithm<ThresholdOptions>,
  budget: Budget,
  listener: ThresholdListener = {},
): Promise<ThresholdResult> {
  const { result } = await withOwnAlgorithm(given, budget, async (options: ThresholdOptions) => ({
    result: await settleRows(options, budget, listener),
  }));
  return result;
}

export interface ThresholdCertificates {
  /** With `certificate`: those of the sizes that were decided, already verified, under names such as `3-agents-7-rounds`. */
  certificates?: Record<string, Certificate>;
  /** Why one of them is missing. The table stands without it. */
  certificateError?: string;
}

/** Is the first number of rounds at which the claim fails settled? It may never be, so give a limit or a signal. */
export function threshold(
  options: ThresholdOptions | WithOwnAlgorithm<ThresholdOptions>,
): Promise<(ThresholdResult & ThresholdCertificates) | Unknown> {
  return orUnknown(async () => {
    if (!options.certificate) return runThreshold(options, new Budget(options));
    const kept: ThresholdCertificates = { certificates: {} };
    const result = await runThreshold(options, new Budget(options), {
      async onStart({ claim }) {
        if (!isCertifiable(claim)) kept.certificateError = NO_CERTIFICATES;
      },
      async onDecided(size) {
        const { certificate, certificateError } = await certificateOf(size);
        if (certificate) kept.certificates = { ...kept.certificates, [size.name]: certificate };
        if (certificateError !== undefined) kept.certificateError = certificateError;
      },
    });
    return { ...result, ...kept };
  });
}

export const NO_CERTIFICATES = 'a claim about an algorithm has no certificates';
