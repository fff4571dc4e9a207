import { Undecided } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import type { Certificate } from './certificate.js';

/** What a command has worked out. The library and the executable each pass it on in their own way. */
export interface Answer<Result> {
  /** What the library returns, and `--json` prints. */
  result: Result;
  /** Makes and verifies the certificate, where this result has one. */
  certify?(): Promise<Certificate>;
  /** Why a result that is decided has none. */
  whyNoCertificate?: string;
}

export interface CertificateOption {
  /** Also return a certificate of the answer. */
  certificate?: boolean;
}

/** Makes and verifies a certificate at once. The `certify` that is returned hands it over, or says why there is none. */
export async function certifiedNow(
  certify: () => Promise<Certificate>,
): Promise<{ verified: boolean; certify(): Promise<Certificate> }> {
  const made = await orUnknown(certify);
  if ('statement' in made) return { verified: true, certify: async () => made };
  return { verified: false, certify: () => Promise.reject(new Undecided(made.reason)) };
}
