import { type Polynomial, signAt, signOf } from '../../model/polynomial.js';
import { Root } from '../../model/root.js';
import { type Cut, EVERY_DELTA } from './delta-set.js';

/** A polynomial's sign from the end of the piece before, or from 0. */
export interface SignPiece {
  sign: number;
  until: Cut;
}

const END = EVERY_DELTA[1];

/** The signs over 0 < δ ≤ 1, in ascending order. Each root is a piece of its own. */
export function signsOf(polynomial: Polynomial): SignPiece[] {
  if (polynomial.length === 0) return [{ sign: 0, until: END }];
  const atOne = signAt(polynomial, 1n, 1n);
  const roots = [...Root.allOf(polynomial), ...(atOne === 0 ? [Root.ONE] : [])];
  const signBefore = (place: number): number => {
    if (place === 0) return signOf(polynomial.find((coefficient) => coefficient !== 0n) as bigint);
    const { n, d } = roots[place - 1].fractionBefore(roots[place]);
    return signAt(polynomial, n, d);
  };
  const pieces = roots.flatMap((root, place) => [
    { sign: signBefore(place), until: { root, after: false } },
    { sign: 0, until: { root, after: true } },
  ]);
  return atOne === 0 ? pieces : [...pieces, { sign: atOne, until: END }];
}
