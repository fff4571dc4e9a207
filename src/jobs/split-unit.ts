import { sum } from '../support/lists.js';

export interface Part {
  /** What the job is handed to run it. */
  part: unknown;
  /** Its place in the tree of splits: which part it was of how many, at each level. */
  route: [index: number, count: number][];
}

/** A unit that ran long, and is being done in parts. Checkpoints hold it as it is. */
export interface SplitUnit {
  unit: number;
  /** To be counted when no part is open. For a unit that is only paused, what it has covered so far. */
  work: string;
  open: Part[];
  /** Of the parts that are done. */
  payloads: { route: Part['route']; payload: unknown }[];
}

export function partsBelow(route: Part['route'], parts: readonly unknown[]): Part[] {
  if (parts.length === 1) return [{ part: parts[0], route }];
  return parts.map((part, index) => ({ part, route: [...route, [index, parts.length]] }));
}

/** Whether all that is open is the rest of a unit that never split in several. */
export const isPaused = ({ open }: SplitUnit): boolean => open[0].route.length === 0;

/** As if the parts of each split took equally long. */
export function shareDone({ open }: SplitUnit): number {
  return Math.max(0, 1 - sum(open.map(({ route }) => route.reduce((share, [, count]) => share / count, 1))));
}

/** In the order of the tree, whichever part was done first. */
export function payloadsInOrder({ payloads }: SplitUnit): unknown[] {
  const difference = (left: Part['route'], right: Part['route']): number =>
    left.map(([index], level) => index - (right[level]?.[0] ?? 0)).find(Boolean) ?? 0;
  return payloads.toSorted((left, right) => difference(left.route, right.route)).map(({ payload }) => payload);
}
