import { type Check, type Fields, fields, list } from './input.js';
import type { Fairness } from './requirements.js';

/** What a certificate says, and the check of its proof. */
export interface Theorem {
  statement: string;
  check(): Check;
  /** Where the proof is a list of cases, which can then be checked as they are read. */
  cases?: Cases;
  /** Once it is checked: why the statement, though true, may not say what it seems to. */
  caveats?(): string[];
}

export interface Cases {
  /** The key of the list in `proof`. */
  key: 'cases' | 'cubes';
  /** Checks that the cases leave nothing out. It does not look at their `variables` and `steps`. */
  checkCover(cases: unknown[]): Check;
  checkCase(given: unknown, place: string): Check;
}

export const placeOfCase = ({ key }: Pick<Cases, 'key'>, index: number): string => `proof.${key}, case ${index + 1}`;

export function provedByCases(statement: string, certificate: Fields, cases: Cases): Theorem {
  return {
    statement,
    cases,
    *check() {
      const all = list((certificate.proof as Fields)[cases.key], `proof.${cases.key}`);
      yield* cases.checkCover(all);
      for (const [index, given] of all.entries()) yield* cases.checkCase(given, placeOfCase(cases, index));
    },
  };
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
