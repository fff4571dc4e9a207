import type { Certificate } from '../certificate/certificate.js';
import type { Job, JobOutcome, JobSpec } from '../jobs/job.js';
import type { Budget } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';

/** What a command has worked out. The library and the executable each pass it on in their own way. */
export interface Answer<Result> {
  /** What the library returns, and `--json` prints. */
  result: Result;
  /** Makes and verifies the certificate, where this result has one. */
  certify?(): Promise<Certificate>;
  /** Why a result that is decided has none. */
  whyNoCertificate?: string;
}

/** A command whose work can be split among threads, shards and workers. */
export interface JobKind<Spec extends JobSpec, Result> {
  plan(spec: Spec): Job | Promise<Job>;
  /** The answer, from the spec and the merged units alone. */
  conclude(spec: Spec, outcome: JobOutcome, budget: Budget): Promise<Answer<Result>>;
  /** Whether answers to this spec can have certificates. */
  certifiable(spec: Spec): boolean;
}

export interface CertificateOption {
  /** Also return a certificate of the answer. */
  certificate?: boolean;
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

/** Makes and verifies a certificate at once. The `certify` that is returned hands it over, or says why there is none. */
export async function certifiedNow(
  certify: () => Promise<Certificate>,
): Promise<{ verified: boolean; certify(): Promise<Certificate> }> {
  const made = await orUnknown(certify);
  if ('statement' in made) return { verified: true, certify: async () => made };
  return { verified: false, certify: () => Promise.reject(new Undecided(made.reason)) };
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
