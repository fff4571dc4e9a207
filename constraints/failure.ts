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

/** One agent's comparison with one rival in one window. Comparisons of one shape with the same name fail in the same ways. */
export interface Comparison {
  agent: number;
  name: string;
  failures(): Failure[];
}

/** The candidate is bad exactly when one of these holds. All are strict, so bad values form an open set. */
export function failuresOf(shape: OpenShape, candidate: Candidate): Failure[] {
  return comparisonsOf(shape, candidate).flatMap((comparison) => comparison.failures());
}

export function comparisonsOf(shape: OpenShape, { owners, calm }: Candidate): Comparison[] {
  const comparisons: Comparison[] = [];
  const add = (agent: number, name: string, failures: () => Failure[]): void =>
    void comparisons.push({ agent, name, failures: () => failures().filter(canHappen) });
  const holders = (agent: number, other: number, start: number, end: number): string => {
    let name = '';
    for (let position = start; position < end; position++)
      name += owners[position] === agent ? 'a' : owners[position] === other ? 'b' : '-';
    return name;
  };
  const addWindow = (rule: OpenShape, start: number, end: number): void => {
    for (let agent = 0; agent < shape.agents; agent++) {
      for (let other = 0; other < shape.agents; other++) {
        if ((agent === other) !== (rule.notion.against === 'share')) continue;
        const name = (rule === shape ? '' : `alone ${start}`) + holders(agent, other, start, end);
        add(agent, name, () => windowFailures(rule, owners, start, end, agent, other));
      }
    }
  };
  for (const [round, end] of shape.ends.entries()) {
    if (end > owners.length) break;
    addWindow(shape, 0, end);
    if (shape.eachBatch) addWindow({ ...shape, ...EF1 }, shape.ends[round - 1] ?? 0, end);
  }
  const sign = shape.kind === 'goods' ? 1n : -1n;
  for (const [agent, other] of calm) {
    const coefficient = (position: number): bigint =>
      owners[position] === other ? sign : owners[position] === agent ? -sign : 0n;
    add(agent, `envy ${holders(agent, other, 0, owners.length)}`, () => [
      [{ agent, coefficients: positionsOf(shape).map(coefficient) }],
    ]);
  }
  return comparisons;
}

function canHappen(failure: Failure): boolean {
  return failure.every(({ coefficients }) => coefficients.some((coefficient) => coefficient > 0n));
}

function positionsOf({ ends }: OpenShape): number[] {
  return indices(ends[ends.length - 1]);
}

function subsets(items: readonly number[], size: number): number[][] {
  return size === 0
    ? [[]]
    : items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}

function windowFailures(
  shape: OpenShape,
  owners: readonly number[],
  start: number,
  end: number,
  agent: number,
  other: number,
): Failure[] {
  const { agents, notion, alpha } = shape;
  const goods = shape.kind === 'goods';
  const share = notion.against === 'share';
  const parts = BigInt(agents);
  const positions = positionsOf(shape);
  const window = positions.slice(start, end);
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
}
