import { type Check, type Fields, fields } from './input.js';

/** What a certificate says, and the check of its proof. */
export interface Theorem {
  statement: string;
  check(): Check;
}

/** Reads the certificate of one kind of claim. */
export type Reader = (certificate: Fields) => Theorem;

/** The certificate's proof, which may hold these keys and no others. */
export function proofOf(certificate: Fields, keys: readonly string[], subject = 'instance'): Fields {
  fields(certificate, 'the file', ['format', 'version', 'statement', 'claim', 'fairness', subject, 'proof']);
  return fields(certificate.proof, 'proof', keys);
}
