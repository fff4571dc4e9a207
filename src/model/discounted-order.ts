import type { Instance } from './instance.js';
import { commonDenominator, numeratorOf } from './rational.js';

/** The values as whole numbers. All agents share the one `unit`, so they can be compared with each other. */
export function wholeValues({ values }: Pick<Instance, 'values'>): {
  unit: bigint;
  value: (agent: number, item: number) => bigint;
} {
  const unit = values.reduce((found, row) => commonDenominator(row, found), 1n);
  const value = (agent: number, item: number): bigint => {
    const n = numeratorOf(values[agent][item]);
    const { d } = values[agent][item];
    return d === unit ? n : n * (unit / d);
  };
  return { unit, value };
}

/** The round of each item, from 0. */
export function arrivals(batches: readonly number[]): number[] {
  const rounds: number[] = [];
  for (const [round, size] of batches.entries()) for (let left = size; left > 0; left--) rounds.push(round);
  return rounds;
}

/** Whole factors for two values, the second of which arrives `gap` rounds later, that bring both to one round. */
export function discountFactors({ n, d }: Instance['delta'], gap: number): [bigint, bigint] {
  const exponent = BigInt(Math.abs(gap));
  return gap > 0 ? [d ** exponent, n ** exponent] : [n ** exponent, d ** exponent];
}

// A finite logarithm of a double is below 710, so rounding moves it by less than 1e-12.
const MARGIN_PER_ROUND = 1e-9;

/**
 * Whether an agent values one item strictly below another, once both are discounted to the same round.
 * Powers of δ run to thousands of digits, so they are computed only when logarithms are too close to tell.
 */
export function discountedOrder(
  { delta, batches }: Pick<Instance, 'delta' | 'batches'>,
  value: (agent: number, item: number) => bigint,
): (agent: number, item: number, other: number) => boolean {
  if (delta.n === delta.d) return (agent, item, other) => value(agent, item) < value(agent, other);
  const rounds = arrivals(batches);
  const logDelta = Math.log(Number(delta.n)) - Math.log(Number(delta.d));
  return (agent, item, other) => {
    const left = value(agent, item);
    const right = value(agent, other);
    const gap = rounds[other] - rounds[item];
    if (gap === 0 || left === 0n || right === 0n) return left < right;
    const lead = Math.log(Number(right) / Number(left)) + gap * logDelta;
    if (Number.isFinite(lead) && Math.abs(lead) > MARGIN_PER_ROUND * Math.abs(gap)) return lead > 0;
    const [first, second] = discountFactors(delta, gap);
    return left * first < right * second;
  };
}
