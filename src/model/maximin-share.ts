import { stopIfSpent } from '../support/budget.js';
import { bigSum, compareBig, range } from '../support/lists.js';
import { isBetter } from './welfare.js';

/** The items of each part, and the value of the worst part: the least for goods, the largest for chores. */
export interface Split {
  parts: number[][];
  worst: bigint;
}

const REMEMBERED_STATES = 1_000_000;

/** One agent's maximin share of some items. It is hard to compute, so it is narrowed down only as far as is asked. */
export class MaximinShare {
  /** Those worth more than 0, the largest first. */
  private readonly sorted: number[];
  private readonly total: bigint;
  private best: Split;
  /** No split is better than this. */
  private limit: bigint;

  constructor(
    private readonly kind: 'goods' | 'chores',
    private readonly row: readonly bigint[],
    private readonly items: readonly number[],
    private readonly count: number,
  ) {
    this.sorted = items.filter((item) => row[item] > 0n).sort((left, right) => compareBig(row[right], row[left]));
    const values = this.sorted.map((item) => row[item]);
    this.total = bigSum(values);
    this.best = this.splitOf(values.map(() => 0));
    this.limit = kind === 'goods' ? mostForGoods(values, count) : leastForChores(values, count);
  }

  /** Whether a bundle of this value falls short of the share, up to the factor `above`/`below`. */
  isMissedBy(own: bigint, above: bigint, below: bigint): boolean {
    if (above === 0n) return false;
    // Shares are whole, so the comparison survives rounding.
    return this.isBetterThan(this.kind === 'goods' ? (own * below) / above : (own * above + below - 1n) / below);
  }

  /** A split whose worst part is the share. */
  bestSplit(): Split {
    // Halving gets near the share; asking for anything better at all then proves it.
    for (let step = 0; this.best.worst !== this.limit; step++) {
      const gap = this.limit - this.best.worst;
      this.isBetterThan(this.best.worst + (step % 2 === 0 ? 0n : gap / 2n));
    }
    return this.best;
  }

  private isBetterThan(threshold: bigint): boolean {
    if (isBetter(this.kind, this.best.worst, threshold)) return true;
    if (!isBetter(this.kind, this.limit, threshold)) return false;
    const holders = this.search(threshold + (this.kind === 'goods' ? 1n : -1n));
    if (holders) this.best = this.splitOf(holders);
    else this.limit = threshold;
    return holders !== undefined;
  }

  /** A part for each sorted item, such that every part reaches the target (goods) or stays within it (chores). */
  private search(target: bigint): number[] | undefined {
    const { sorted, row } = this;
    const sums = new Array<bigint>(this.count).fill(0n);
    const holders: number[] = [];
    const seen = new Set<string>();
    const untried = [[0]];
    while (holders.length < sorted.length) {
      stopIfSpent();
      const part = untried[holders.length].pop();
      if (part !== undefined) {
        sums[part] += row[sorted[holders.length]];
        const key = this.canMeet(target, sums) && sums.toSorted(compareBig).join();
        holders.push(part);
        if (key && !seen.has(key)) {
          if (seen.size < REMEMBERED_STATES) seen.add(key);
          untried[holders.length] = range(this.count)
            .filter((each) => sums.indexOf(sums[each]) === each)
            .sort((left, right) => compareBig(sums[right], sums[left]));
          continue;
        }
      }
      const last = holders.pop();
      if (last === undefined) return undefined;
      sums[last] -= row[sorted[holders.length]];
    }
    return holders;
  }

  /** Exact once every item is placed. For goods, what a part has beyond the target is lost to the others. */
  private canMeet(target: bigint, sums: readonly bigint[]): boolean {
    if (this.kind === 'chores') return sums.every((sum) => sum <= target);
    return bigSum(sums.map((sum) => (sum > target ? sum : target))) <= this.total;
  }

  private splitOf(holders: readonly number[]): Split {
    const holderOf = new Map(this.sorted.map((item, place) => [item, holders[place]]));
    const parts = range(this.count).map((): number[] => []);
    for (const item of this.items) parts[holderOf.get(item) ?? 0].push(item);
    const sums = parts.map((part) => bigSum(part.map((item) => this.row[item])));
    return { parts, worst: sums.reduce((worst, sum) => (isBetter(this.kind, worst, sum) ? sum : worst)) };
  }
}

/** The k largest goods lie in at most k parts, and the other parts share the rest. */
function mostForGoods(descending: readonly bigint[], count: number): bigint {
  let rest = bigSum(descending);
  let most = rest;
  for (let taken = 0; taken < count; rest -= descending[taken++] ?? 0n) {
    const even = rest / BigInt(count - taken);
    if (even < most) most = even;
  }
  return most;
}

/** Some part has at least an even share, and some part has the largest chore. */
function leastForChores(descending: readonly bigint[], count: number): bigint {
  const even = (bigSum(descending) + BigInt(count - 1)) / BigInt(count);
  return descending[0] > even ? descending[0] : even;
}
