// Bundle values as levels: the distinct values that some agents have, from the lowest up.

import { separateParts, wholeBundleValues } from '../../model/bundle-values.js';
import type { BundleInstance } from '../../model/instance.js';
import { ONE, rational } from '../../model/rational.js';
import { compareBig } from '../../support/lists.js';

export type Rows = readonly (readonly bigint[])[];

/** The entries that the model reads, as whole numbers with one common factor. The others are 0. */
export function readEntries(instance: BundleInstance): Rows {
  const parts = separateParts(instance);
  const isRead = (bundle: number): boolean => parts.some((part) => (bundle & ~part) === 0);
  return wholeBundleValues(instance, ONE).worth.map((row) => row.map((value, bundle) => (isRead(bundle) ? value : 0n)));
}

/** The instance with these entries. A bundle that spans the future model's rounds gets the sum of its parts. */
export function withEntries(instance: BundleInstance, rows: Rows): BundleInstance {
  const parts = separateParts(instance);
  const bundleValues = rows.map((row) =>
    row.map((_, bundle) => rational(parts.reduce((total, part) => total + row[bundle & part], 0n))),
  );
  return { ...instance, bundleValues };
}

/** The sizes of the agents' values other than 0, ascending. */
export function levelsOf(rows: Rows, agents: readonly number[]): bigint[] {
  const sizes = new Set(agents.flatMap((agent) => rows[agent].map((value) => (value < 0n ? -value : value))));
  sizes.delete(0n);
  return [...sizes].sort(compareBig);
}

/** The step up to each level from the one below. */
export const gapsOf = (levels: readonly bigint[]): bigint[] =>
  levels.map((level, rank) => level - (levels[rank - 1] ?? 0n));

/** The agents' values in the same order, with these steps between them. A step of 0 makes two levels one. */
export function withGaps(rows: Rows, agents: readonly number[], gaps: readonly bigint[]): Rows {
  const moved = new Map([[0n, 0n]]);
  let reached = 0n;
  for (const [rank, level] of levelsOf(rows, agents).entries()) {
    reached += gaps[rank];
    moved.set(level, reached).set(-level, -reached);
  }
  return rows.map((row, agent) => (agents.includes(agent) ? row.map((value) => moved.get(value) as bigint) : row));
}

/**
 * Ways to space so many levels, from the smallest numbers to the largest. Where the order is strictly monotone, the
 * second makes it subadditive, the third submodular and the fourth supermodular.
 */
export const SPACINGS: readonly ((rank: number, count: number) => bigint)[] = [
  () => 1n,
  (rank, count) => (rank === 0 ? BigInt(count) : 1n),
  (rank, count) => 1n << BigInt(count - 1 - rank),
  (rank) => 1n << BigInt(rank),
];

/** The instance with each agent's values in the same order, in each of those spacings. */
export function respacings(instance: BundleInstance): BundleInstance[] {
  const entries = readEntries(instance);
  return SPACINGS.map((spacing) => {
    const respaced = (rows: Rows, _: unknown, agent: number): Rows =>
      withGaps(
        rows,
        [agent],
        levelsOf(rows, [agent]).map((_, rank, { length }) => spacing(rank, length)),
      );
    return withEntries(instance, entries.reduce(respaced, entries));
  });
}
