import { type Check, type Fields, fields } from './input.js';
import type { Fairness } from './requirements.js';

/** What a certificate says, and the check of its proof. */
export interface Theorem {
  statement: string;
  check(): Check;
}

/**
 * Reads the certificate of one kind of claim. In version 2 it is also handed the `fairness`, and the certificate comes
 * without `fairness.requirements`. A reader for the EF1 family alone thus needs only `readRule`, which rejects
 * whatever version 1 could not say.
 */
export type Reader = (certificate: Fields, fairness?: Fairness) => Theorem;

/** The certificate's proof, which may hold these keys and no others. */
export function proofOf(certificate: Fields, keys: readonly string[], subject = 'instance'): Fields {
  fields(certificate, 'the file', ['format', 'version', 'statement', 'claim', 'fairness', subject, 'proof']);
  return fields(certificate.proof, 'proof', keys);
}
