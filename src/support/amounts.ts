/**
 * An exact integer. At run time it is a double where every sum provably stays below 2^53, and a bigint otherwise.
 * JavaScript's + − * < > mean the same for both, so the engine is written once. TypeScript cannot say "both
 * operands alike", hence the casts, which stay in this file. Never mix an Amount with a literal or with Math.
 */
export type Amount = number;

export interface Amounts {
  [index: number]: Amount;
  readonly length: number;
}

export interface Arithmetic {
  readonly zero: Amount;
  readonly one: Amount;
  of(value: bigint): Amount;
  array(length: number): Amounts;
  /** Text that is equal exactly when the arrays are, and that `unpack` reads back. Bound to one array. */
  packer(amounts: Amounts): { pack(): string; unpack(text: string): void };
  /** Roughly amount / 2^shift, as a true double. It only ever orders the branches. */
  rough(amount: Amount, shift: Amount): number;
  /** A shift that brings amounts of this size into the range of doubles. */
  shiftFor(amount: Amount): Amount;
}

const doubles: Arithmetic = {
  zero: 0,
  one: 1,
  of: (value) => Number(value),
  array: (length) => new Float64Array(length),
  packer: (amounts) => {
    const bytes = Buffer.from((amounts as Float64Array).buffer);
    return { pack: () => bytes.toString('latin1'), unpack: (text) => void bytes.write(text, 'latin1') };
  },
  rough: (amount) => amount,
  shiftFor: () => 0,
};

const big = (value: bigint): Amount => value as unknown as Amount;

const bigints: Arithmetic = {
  zero: big(0n),
  one: big(1n),
  of: big,
  array: (length) => new Array<Amount>(length).fill(big(0n)),
  packer: (amounts) => ({
    pack: () => (amounts as Amount[]).map((amount) => amount.toString(16)).join(),
    unpack: (text) => {
      for (const [index, digits] of text.split(',').entries()) amounts[index] = big(BigInt(`0x${digits}`));
    },
  }),
  rough: (amount, shift) => Number(amount >> shift),
  shiftFor: (amount) => big(BigInt(Math.max(0, amount.toString(16).length * 4 - 64))),
};

/** `bound` is at least the size of every intermediate result. */
export function arithmeticFor(bound: bigint): Arithmetic {
  return bound <= Number.MAX_SAFE_INTEGER ? doubles : bigints;
}
