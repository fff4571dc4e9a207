/** A longer proof is no longer one for a reader. */
export const MOST_CASES = 500;
/** Of the rounds that the proof uses. */
export const MOST_VALUES = 1_200;
export const MOST_ITEMS = 100;
export const MOST_DIGITS = 30;
/** Finding the least acceptable bundles looks at every bundle. */
export const MOST_ITEMS_FOR_SHARES = 14;

/** There is no written proof. The message goes on from "because". */
export class NoWrittenProof extends Error {}

export function tooLong(what: string): NoWrittenProof {
  return new NoWrittenProof(
    `it would have ${what}, which is too long to read; cite the certificate, which export turns into a folder for referees`,
  );
}
