import type { Problem } from '../../model/reduction.js';
import { bigSum } from '../../support/lists.js';
import type { Welfare } from '../engine.js';
import { isBetter, welfareOf } from '../welfare.js';

/** Sums of `amounts` from each position to the end. */
function suffixSums(amounts: readonly bigint[]): bigint[] {
  const sums = new Array<bigint>(amounts.length + 1).fill(0n);
  for (let position = amounts.length - 1; position >= 0; position--)
    sums[position] = sums[position + 1] + amounts[position];
  return sums;
}

/** Exact bounds on what the items from a position on can still do for utilities. They ignore fairness. */
export class WelfareBounds {
  private readonly rest: bigint[][];
  private readonly restAtBest: bigint[];
  /** Positive weights that bring the agents to about one scale. Any positive weights give a valid bound. */
  private readonly weights: bigint[];
  private readonly weightedRest: bigint[];

  constructor(readonly problem: Problem) {
    const { values, kind } = problem;
    this.rest = values.map(suffixSums);
    const all = bigSum(this.rest.map((sums) => sums[0])) + 1n;
    this.weights = this.rest.map((sums) => (all * 64n) / (sums[0] || all));
    const best = (weigh: (agent: number) => bigint): bigint[] =>
      suffixSums(
        values[0].map((_, position) =>
          values.map((row, agent) => row[position] * weigh(agent)).reduce((a, b) => (isBetter(kind, a, b) ? a : b)),
        ),
      );
    this.restAtBest = best(() => 1n);
    this.weightedRest = best((agent) => this.weights[agent]);
  }

  private atBest(position: number, utilities: readonly bigint[]): readonly bigint[] {
    return this.problem.kind === 'goods'
      ? utilities.map((utility, agent) => utility + this.rest[agent][position])
      : utilities;
  }

  private weighted(utilities: readonly bigint[]): bigint {
    return bigSum(utilities.map((utility, agent) => utility * this.weights[agent]));
  }

  /** False only if no completion has a welfare better than `record`. Exact once every item is given. */
  canBeat(welfare: Welfare, record: bigint, position: number, utilities: readonly bigint[]): boolean {
    const { kind } = this.problem;
    if (welfare === 'utilitarian') return isBetter(kind, bigSum(utilities) + this.restAtBest[position], record);
    if (!isBetter(kind, welfareOf(welfare, kind, this.atBest(position, utilities)), record)) return false;
    const reachable = this.weighted(utilities) + this.weightedRest[position];
    if (welfare === 'egalitarian') return isBetter(kind, reachable, record * bigSum(this.weights));
    // The geometric mean of the weighted utilities is at most their arithmetic mean.
    const agents = BigInt(utilities.length);
    return reachable ** agents > record * agents ** agents * welfareOf('nash', kind, this.weights);
  }

  /** False only if no completion dominates `target`. Exact once every item is given. */
  canDominate(target: readonly bigint[], position: number, utilities: readonly bigint[]): boolean {
    const { kind } = this.problem;
    return (
      this.atBest(position, utilities).every((utility, agent) => !isBetter(kind, target[agent], utility)) &&
      isBetter(kind, bigSum(utilities) + this.restAtBest[position], bigSum(target)) &&
      isBetter(kind, this.weighted(utilities) + this.weightedRest[position], this.weighted(target))
    );
  }

  /** Lower for the agents who make the most of the item. */
  rank(position: number, agent: number, weighted: boolean): number {
    const amount = this.problem.values[agent][position] * (weighted ? this.weights[agent] : 1n);
    const total = (weighted ? this.weightedRest : this.restAtBest)[position] + 1n;
    return Number((amount << 40n) / total) * (this.problem.kind === 'goods' ? -1 : 1);
  }
}
