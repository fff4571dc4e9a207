import { type Criterion, type CriterionData, criterionToData } from '../language/criterion.js';
import type { Budget } from '../support/budget.js';
import { InputError, Undecided } from '../support/errors.js';
import { formatJson } from '../support/json-layout.js';
import { Rejection } from '../verifier/input.js';
import { OverLimit } from '../verifier/limits.js';
import { FORMAT, readTheorem, verify } from '../verifier/verify.js';

/** The contents of a `*.cert.json` file. docs/certificates.md describes each kind of claim and its proof. */
export interface Certificate {
  format: string;
  version: number;
  statement: string;
  claim: string;
  fairness: CriterionData;
  instance?: unknown;
  shape?: unknown;
  proof: unknown;
}

export type VerifyResult =
  | { verdict: 'yes'; statement: string }
  /** `step` names the place in the certificate that fails. */
  | { verdict: 'no'; step: string; reason: string };

async function verdictOn(text: string, budget: Budget): Promise<VerifyResult> {
  try {
    return { verdict: 'yes', statement: await budget.run(verify(text)) };
  } catch (error) {
    if (error instanceof Rejection) return { verdict: 'no', step: error.step, reason: error.fault };
    throw error;
  }
}

/** A certificate past one of the verifier's limits is refused as input, and gets no verdict. */
export async function verifyText(text: string, budget: Budget): Promise<VerifyResult> {
  try {
    return await verdictOn(text, budget);
  } catch (error) {
    throw error instanceof OverLimit ? new InputError(`the certificate was not checked: ${error.message}`) : error;
  }
}

/** An internal error, unless the proof came from outside this run. */
export class RejectedProof extends Error {
  constructor(readonly fault: string) {
    super(`a self-check failed: the verifier accepts our own certificate, but: ${fault}`);
  }
}

/** Words the claim as the verifier does, and has it verify the very text that would be saved. */
export async function seal(
  claim: string,
  criterion: Criterion,
  subject: Pick<Certificate, 'instance' | 'shape'>,
  proof: object,
  budget: Budget,
): Promise<Certificate> {
  const body = { version: 1, claim, fairness: criterionToData(criterion), ...subject, proof };
  try {
    const certificate = { format: FORMAT, statement: readTheorem(body).statement, ...body };
    const checked = await verdictOn(formatJson(certificate), budget);
    if (checked.verdict === 'no') throw new RejectedProof(`${checked.step}: ${checked.reason}`);
    return certificate;
  } catch (error) {
    if (error instanceof Rejection) throw new RejectedProof(error.message);
    throw error instanceof OverLimit ? new Undecided(`the verifier would not check it: ${error.message}`) : error;
  }
}
