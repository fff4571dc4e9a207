import { deflateSync, inflateSync } from 'fflate';

/** JSON, deflated and in base 64. Proofs wait in this form, in memory and in checkpoints, until the last case is closed. */
export type Packed = string;

/** A shorter proof is kept as it is. */
const WORTH_PACKING = 100_000;

export function pack<Proof>(proof: Proof): Proof | Packed {
  const text = JSON.stringify(proof);
  if (text.length < WORTH_PACKING) return proof;
  return Buffer.from(deflateSync(new TextEncoder().encode(text), { level: 3 })).toString('base64');
}

/** The JSON of a proof that may be packed. One that is damaged gives null, which the verifier rejects. */
export function unpackedText(proof: unknown): string {
  if (typeof proof !== 'string') return JSON.stringify(proof ?? null);
  try {
    return new TextDecoder().decode(inflateSync(Buffer.from(proof, 'base64')));
  } catch {
    return 'null';
  }
}
