import type { CounterexampleBasis, ProofBasis } from '../../prove/threshold/table.js';

export const BASIS_WORDS: Record<ProofBasis | CounterexampleBasis, string> = {
  verifier: 'certified',
  z3: 'by Z3 alone',
  recorded: 'as recorded',
  exact: 'confirmed exactly',
};

/** "7 (certified)". */
export function withBasis(number: number | string, basis: keyof typeof BASIS_WORDS | undefined): string {
  return basis === undefined ? `${number}` : `${number} (${BASIS_WORDS[basis]})`;
}
