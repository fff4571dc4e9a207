import type { Rational } from '../../model/rational.js';
import { Root } from '../../model/root.js';

/** A place on the line of δ: just before a number, or just after it. */
export interface Cut {
  root: Root;
  after: boolean;
}

/** Cuts in strictly ascending order. The set holds what lies between the first and second, the third and fourth, and so on. */
export type DeltaSet = readonly Cut[];

export const NO_DELTA: DeltaSet = [];
/** 0 < δ ≤ 1. */
export const EVERY_DELTA: DeltaSet = [
  { root: Root.ZERO, after: true },
  { root: Root.ONE, after: true },
];

export function compareCuts(left: Cut, right: Cut): number {
  return left.root.compare(right.root) || Number(left.after) - Number(right.after);
}

function combined(left: DeltaSet, right: DeltaSet, keeps: (inLeft: boolean, inRight: boolean) => boolean): DeltaSet {
  const cuts: Cut[] = [];
  for (let [l, r] = [0, 0]; l < left.length || r < right.length; ) {
    const order = l === left.length ? 1 : r === right.length ? -1 : compareCuts(left[l], right[r]);
    const cut = order <= 0 ? left[l] : right[r];
    if (order <= 0) l++;
    if (order >= 0) r++;
    if (keeps(l % 2 === 1, r % 2 === 1) !== (cuts.length % 2 === 1)) cuts.push(cut);
  }
  return cuts;
}

export function without(left: DeltaSet, right: DeltaSet): DeltaSet {
  if (left === right) return NO_DELTA;
  return right.length === 0 ? left : combined(left, right, (inLeft, inRight) => inLeft && !inRight);
}

export function intersection(left: DeltaSet, right: DeltaSet): DeltaSet {
  return left === right ? left : combined(left, right, (inLeft, inRight) => inLeft && inRight);
}

/** A single point is an interval too. */
export function intervalsOf(set: DeltaSet): [from: Cut, to: Cut][] {
  return set.flatMap((cut, place): [Cut, Cut][] => (place % 2 === 0 ? [[cut, set[place + 1]]] : []));
}

/** A simple fraction in the interval, unless that is one irrational point. */
export function fractionIn([from, to]: DeltaSet): Rational | undefined {
  return from.root.compare(to.root) === 0 ? from.root.asFraction() : from.root.fractionBefore(to.root);
}
