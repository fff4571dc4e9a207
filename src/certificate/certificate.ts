import { type FairnessData, fairnessToData, type Stated } from '../language/stated.js';
import type { Kind } from '../model/instance.js';
import type { Budget } from '../support/budget.js';
import { InputError, Undecided } from '../support/errors.js';
import { formatJson } from '../support/json-layout.js';
import { Rejection } from '../verifier/core/input.js';
import { OverLimit } from '../verifier/core/limits.js';
import { StreamVerifier } from '../verifier/stream.js';
import { FORMAT, readTheorem, VERSION, verify } from '../verifier/verify.js';

/** The contents of a `*.cert.json` file. docs/certificates.md says why each form of proof is sound. */
export interface Certificate {
  format: string;
  version: number;
  statement: string;
  claim: string;
  /** Outside the EF1 family it has `requirements` only. The other keys are typed as version 1 promised them. */
  fairness: FairnessData & { notion: string };
  instance?: unknown;
  shape?: unknown;
  proof: unknown;
}

export type VerifyResult =
  /** `caveats` is there if the statement, though true, may not say what it seems to. */
  | { verdict: 'yes'; statement: string; caveats?: string[]; trusted?: string[] }
  /** `step` names the place in the certificate that fails. */
  | { verdict: 'no'; step: string; reason: string };

/**
 * Verifies text as it arrives. A valid certificate comes back too, though a long one without its cases.
 * One that is past a limit of the verifier is refused as input, and gets no verdict.
 */
export async function verifyPieces(
  pieces: Iterable<string> | AsyncIterable<string>,
  budget: Budget,
): Promise<{ result: VerifyResult; certificate?: Certificate }> {
  try {
    const verifier = new StreamVerifier();
    for await (const piece of pieces) await budget.run(verifier.take(piece));
    const certificate = (await budget.run(verifier.end())) as unknown as Certificate;
    const caveats = verifier.caveats.length > 0 && { caveats: verifier.caveats };
    return { result: { verdict: 'yes', statement: certificate.statement, ...caveats }, certificate };
  } catch (error) {
    if (error instanceof Rejection) return { result: { verdict: 'no', step: error.step, reason: error.fault } };
    throw error instanceof OverLimit ? new InputError(`the certificate was not checked: ${error.message}`) : error;
  }
}

/** An internal error, unless the proof came from outside this run. */
export class RejectedProof extends Error {
  constructor(readonly fault: string) {
    super(`a self-check failed: the verifier accepts our own certificate, but: ${fault}`);
  }
}

/** For our own certificates, a limit of the verifier only means that there will be none. */
export async function withinLimits<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Rejection) throw new RejectedProof(error.message);
    throw error instanceof OverLimit ? new Undecided(`the verifier would not check it: ${error.message}`) : error;
  }
}

/** Words the claim as the verifier does. */
export function unverified(
  claim: string,
  criterion: Stated,
  subject: Pick<Certificate, 'instance' | 'shape'>,
  proof: object,
): Certificate {
  const { kind } = (subject.instance ?? subject.shape) as { kind: Kind };
  const body = { claim, fairness: fairnessToData(criterion, kind) as Certificate['fairness'], ...subject, proof };
  const { statement } = readTheorem({ version: VERSION, ...body });
  return { format: FORMAT, version: VERSION, statement, ...body };
}

/** Has the verifier check the very text that would be saved. */
export function seal(
  claim: string,
  criterion: Stated,
  subject: Pick<Certificate, 'instance' | 'shape'>,
  proof: object,
  budget: Budget,
): Promise<Certificate> {
  return withinLimits(async () => {
    const certificate = unverified(claim, criterion, subject, proof);
    await budget.run(verify(formatJson(certificate)));
    return certificate;
  });
}
