import type { Answer, CertificateOption } from '../certificate/answer.js';
import type { Certificate } from '../certificate/certificate.js';
import type { Job, JobOutcome, JobSpec } from '../jobs/job.js';
import type { Declaration, Given } from '../options/declaration.js';
import type { Budget } from '../support/budget.js';
import { orUnknown } from '../support/verdict.js';

export type { Answer, CertificateOption };

/** A command whose work can be split among threads, shards and workers. */
export interface JobKind<Spec extends JobSpec, Result> {
  declaration: Declaration;
  /** The options of the command that this spec stands for. */
  optionsOf(spec: Spec): Given;
  plan(spec: Spec): Job | Promise<Job>;
  /** The answer, from the spec and the merged units alone. */
  conclude(spec: Spec, outcome: JobOutcome, budget: Budget): Promise<Answer<Result>>;
  /** Whether answers to this spec can have certificates. */
  certifiable(spec: Spec): boolean;
}

export interface Certified {
  /** Already verified. `JSON.stringify` of it is a certificate file. */
  certificate?: Certificate;
  /** Why the certificate that was asked for is missing. The verdict stands without it. */
  certificateError?: string;
}

/** An answer that is known stays known, even if its certificate cannot be finished. */
export async function certificateOf({ certify }: Answer<unknown>): Promise<Certified> {
  if (!certify) return {};
  const made = await orUnknown(certify);
  return 'statement' in made ? { certificate: made } : { certificateError: made.reason };
}

/** The library's result: the answer, with its certificate if one is wanted. */
export async function withCertificate<Result>(
  answer: Answer<Result>,
  { certificate }: CertificateOption,
): Promise<Result & Certified> {
  return { ...answer.result, ...(certificate && (await certificateOf(answer))) };
}

/** The lines of the certificate's file, if it is too long to be written out whole. */
export async function linesOfLongCertificate(certificate: Certificate): Promise<Iterable<string> | undefined> {
  return (await import('../certificate/long.js')).linesOfLong(certificate);
}
