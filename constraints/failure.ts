import type { NotionRule } from './allocation.js';
import { indices } from './smt.js';

/** Says that Σ coefficients[p] · (the agent's value of position p) > 0. */
export interface Inequality {
  agent: number;
  coefficients: readonly bigint[];
}

/** One way to fail: all of these hold. */
export type Failure = readonly Inequality[];

/** A cumulative shape whose values are unknown, and what fair means. */
export interface OpenShape {
  kind: 'goods' | 'chores';
  agents: number;
  /** The position just past each batch. */
  ends: readonly number[];
  notion: NotionRule;
  alpha: readonly [bigint, bigint];
  eachBatch: boolean;
}

/** An allocation of the first positions, which is good if it is fair and none of the `calm` pairs is envious. */
export interface Candidate {
  owners: readonly number[];
  calm: readonly (readonly [agent: number, other: number])[];
}

const EF1 = { notion: { against: 'each-agent', removes: 'largest', count: 1 }, alpha: [1n, 1n] } as const;

/** The candidate is bad exactly when one of these holds. All are strict, so bad values form an open set. */
export function failuresOf(shape: OpenShape, { owners, calm }: Candidate): Failure[] {
  const failures = shape.ends.flatMap((end, round) => {
    if (end > owners.length) return [];
    const alone = shape.eachBatch ? windowFailures({ ...shape, ...EF1 }, owners, shape.ends[round - 1] ?? 0, end) : [];
    return [...windowFailures(shape, owners, 0, end), ...alone];
  });
  const sign = shape.kind === 'goods' ? 1n : -1n;
  for (const [agent, other] of calm) {
    const coefficients = positionsOf(shape).map((position) =>
      owners[position] === other ? sign : owners[position] === agent ? -sign : 0n,
    );
    failures.push([{ agent, coefficients }]);
  }
  return failures.filter((failure) =>
    failure.every(({ coefficients }) => coefficients.some((coefficient) => coefficient > 0n)),
  );
}

function positionsOf({ ends }: OpenShape): number[] {
  return indices(ends[ends.length - 1]);
}

function subsets(items: readonly number[], size: number): number[][] {
  return size === 0
    ? [[]]
    : items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}

function windowFailures(shape: OpenShape, owners: readonly number[], start: number, end: number): Failure[] {
  const { agents, notion, alpha } = shape;
  const goods = shape.kind === 'goods';
  const share = notion.against === 'share';
  const parts = BigInt(agents);
  const positions = positionsOf(shape);
  const window = positions.slice(start, end);
  return indices(agents).flatMap((agent) =>
    (share ? [agent] : indices(agents).filter((other) => other !== agent)).flatMap((other) => {
      const own = (position: number): boolean => owners[position] === agent;
      const rival = (position: number): boolean => (share ? !own(position) : owners[position] === other);
      const removable = window.filter(goods ? rival : own);
      const without = (aside: readonly number[]): Inequality => {
        const coefficient = (position: number): bigint => {
          if (position < start || position >= end) return 0n;
          const mine = own(position) ? 1n : 0n;
          const theirs = rival(position) ? 1n : 0n;
          const moved = aside.includes(position) ? 1n : 0n;
          const [needs, has] = share
            ? goods
              ? [1n, parts * (mine + moved)]
              : [parts * (mine - moved), 1n]
            : goods
              ? [theirs - moved, mine]
              : [mine - moved, theirs];
          return alpha[0] * needs - alpha[1] * has;
        };
        return { agent, coefficients: positions.map(coefficient) };
      };
      const choices = (size: number): number[][] => subsets(removable, Math.min(size, removable.length));
      if (notion.removes === 'largest') return [choices(notion.count).map(without)];
      if (notion.removes === 'smallest') return choices(notion.count).map((aside) => [without(aside)]);
      const isPositive = (item: number): Inequality => ({
        agent,
        coefficients: positions.map((position) => BigInt(position === item)),
      });
      // With fewer positive items than may be set aside, nothing positive is left to envy.
      return subsets(removable, notion.count).map((aside) => [without(aside), ...aside.map(isPositive)]);
    }),
  );
}
