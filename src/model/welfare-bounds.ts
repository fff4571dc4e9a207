import { bigSum, range } from '../support/lists.js';
import { magnitude } from './rational.js';
import type { Problem } from './reduction.js';
import { beats, isBetter, productOf, type Score, type Welfare, welfareOf } from './welfare.js';

/** Sums of `amounts` from each position to the end. */
function suffixSums(amounts: readonly bigint[]): bigint[] {
  const sums = new Array<bigint>(amounts.length + 1).fill(0n);
  for (let position = amounts.length - 1; position >= 0; position--)
    sums[position] = sums[position + 1] + amounts[position];
  return sums;
}

/** Exact bounds on what the items from a position on can still do for utilities. They ignore fairness. */
export class WelfareBounds {
  /** The most that each agent can still gain: for chores, nothing. */
  private readonly rest: bigint[][];
  private readonly restAtBest: bigint[];
  /** Positive weights that bring the agents to about one scale. Any positive weights give a valid bound. */
  private readonly weights: bigint[];
  private readonly lightestFirst: number[];
  private readonly weightedRest: bigint[];

  constructor(readonly problem: Pick<Problem, 'kind' | 'values'>) {
    const { values, kind } = problem;
    this.rest = values.map((row) => suffixSums(row.map((value) => (isBetter(kind, value, 0n) ? value : 0n))));
    const totals = values.map((row) => bigSum(row.map(magnitude)));
    const all = bigSum(totals) + 1n;
    this.weights = totals.map((total) => (all * 64n) / (total || all));
    this.lightestFirst = range(values.length).sort((left, right) => Number(this.weights[left] - this.weights[right]));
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
    return utilities.map((utility, agent) => utility + this.rest[agent][position]);
  }

  private weighted(utilities: readonly bigint[]): bigint {
    return bigSum(utilities.map((utility, agent) => utility * this.weights[agent]));
  }

  /** False only if no completion has a welfare better than `record`. Exact once every item is given. */
  canBeat(welfare: Welfare, record: Score, position: number, utilities: readonly bigint[]): boolean {
    const { kind, values } = this.problem;
    if (welfare === 'utilitarian') return isBetter(kind, bigSum(utilities) + this.restAtBest[position], record.amount);
    const atBest = this.atBest(position, utilities);
    const hope = welfareOf(welfare, kind, atBest);
    if (!beats(kind, hope, record)) return false;
    const reachable = this.weighted(utilities) + this.weightedRest[position];
    if (welfare === 'egalitarian') return isBetter(kind, reachable, record.amount * bigSum(this.weights));
    // Each item that is left lifts at most one agent above 0.
    const aboveZero = utilities.filter((utility) => utility > 0n).length;
    const agents = Math.min(hope.agents, aboveZero + values[0].length - position);
    if (agents !== record.agents) return agents > record.agents;
    // The geometric mean of the weighted utilities is at most their arithmetic mean, whichever agents are above 0.
    const lightest = this.lightestFirst.filter((agent) => atBest[agent] > 0n).slice(0, agents);
    const count = BigInt(agents);
    return (
      reachable ** count > record.amount * count ** count * productOf(lightest.map((agent) => this.weights[agent]))
    );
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
    const total = magnitude((weighted ? this.weightedRest : this.restAtBest)[position]) + 1n;
    return Number((amount << 40n) / total) * (this.problem.kind === 'chores' ? 1 : -1);
  }
}
