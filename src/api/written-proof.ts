import type { Certificate } from '../certificate/certificate.js';
import type { Criterion } from '../language/criterion.js';
import { exPost } from '../language/expected.js';
import type { AnyInstance, Kind } from '../model/instance.js';
import type { CaseCounter } from '../search/shrink/shortest-proof.js';
import type { Budget } from '../support/budget.js';
import { InputError, Undecided } from '../support/errors.js';
import { orUnknown, type Verdict } from '../support/verdict.js';
import { NoWrittenProof } from '../writeup/limits.js';
import type { ShortArgument, WrittenProof } from '../writeup/write.js';
import { type Answer, certificateOf } from './answer.js';

export interface ProofOption {
  /** Also return a proof of a "no" that a person can read. */
  proof?: boolean;
}

export interface Proved {
  proof?: WrittenProof['proof'];
  /** The partial allocations that a reader of the proof has to consider. */
  proofCases?: number;
  /** Why the proof that was asked for is missing. The verdict stands without it. */
  proofError?: string;
}

/** For a certificate that has been verified. The writer is loaded late. */
export async function proofFrom(
  certificate: Certificate,
  budget: Budget,
): Promise<WrittenProof | { proofError: string }> {
  const { writeProof } = await import('../writeup/write.js');
  try {
    return await budget.run(writeProof(certificate));
  } catch (error) {
    if (error instanceof NoWrittenProof) return { proofError: error.message };
    throw error;
  }
}

/** An answer that is known stays known, even if its proof cannot be written. */
export async function proofOf(answer: Answer<{ verdict: Verdict }>, budget: Budget): Promise<Proved> {
  if (answer.result.verdict === 'yes')
    return { proofError: 'the answer is yes, and the fair allocation is its own proof' };
  const { certificate, certificateError = answer.whyNoCertificate } = await certificateOf(answer);
  if (!certificate) return { proofError: `it needs a certificate, and there is none: ${certificateError}` };
  const written = await orUnknown(() => proofFrom(certificate, budget));
  return 'reason' in written ? { proofError: written.reason } : written;
}

/** Nobody asked for the argument, so it must not keep the answer waiting. */
const SECONDS_FOR_ARGUMENT = 3;

/** For an instance with no fair allocation. It needs no certificate, as the argument is complete in itself. */
export async function shortArgumentFor(
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
): Promise<ShortArgument | undefined> {
  if (instance.batches.length > 1 || instance.bundleValues) return undefined;
  const { shortArgument } = await import('../writeup/write.js');
  try {
    return await budget.limitedTo(SECONDS_FOR_ARGUMENT).run(shortArgument(instance, exPost(criterion)));
  } catch (error) {
    if (error instanceof NoWrittenProof || error instanceof Undecided) return undefined;
    throw error;
  }
}

export async function caseCounter(criterion: Criterion, kind: Kind, budget: Budget): Promise<CaseCounter> {
  const { casesFor } = await import('../writeup/write.js');
  try {
    const count = casesFor(criterion, kind);
    return (instance, most) => budget.run(count(instance, most));
  } catch (error) {
    throw error instanceof NoWrittenProof ? new InputError(`--shortest-proof: ${error.message}`) : error;
  }
}
