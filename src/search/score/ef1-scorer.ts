import type { Ending } from '../../solve/engine.js';
import type { Layout, Objective, Scorer } from './scorer.js';
import { SurvivorCount } from './survivor-count.js';

/** One score never takes more steps than this, so the search can always pause. */
const MOST_STEPS = 400_000;
/** Agents are kept in the bits of a word. */
export const MOST_AGENTS = 30;

/**
 * The tuned scorer, for EF1 up to a factor. It walks the surviving allocations depth first, a few dozen items deep.
 * For holder h and viewer i, cell h · n + i of `sum` is the bundle's worth, and of `less` that without its best item.
 */
export class Ef1Scorer implements Scorer {
  work = 0;
  private readonly agents: number;
  private readonly sum: Float64Array;
  private readonly less: Float64Array;
  private readonly trail: Float64Array;
  private readonly credit: Float64Array;
  private readonly held: Int32Array;
  /** For each position: the round that it closes or −1, and whether it is alone in its batch. */
  private readonly closes: Int32Array;
  private readonly lone: Uint8Array;
  private readonly followsTwin: Uint8Array;
  private readonly repeatsItem: Uint8Array;
  private readonly envied: Int32Array;
  private count?: SurvivorCount;
  private values: Float64Array = new Float64Array(0);
  private alpha = 1;
  private anyEnding = true;
  private length = 0;
  private stopAt = 0;

  /** The positions before `distinct` are known to go to distinct agents, in any order. */
  constructor(
    private readonly layout: Layout,
    private readonly goods: boolean,
    private readonly distinct: number,
  ) {
    const { rowOf, columnOf, ends, columnsMove, weights } = layout;
    const agents = rowOf.length;
    this.agents = agents;
    this.sum = new Float64Array(agents * agents);
    this.less = new Float64Array(agents * agents);
    this.trail = new Float64Array(columnOf.length * agents * 2);
    this.credit = new Float64Array(columnOf.length * agents);
    this.held = new Int32Array(agents);
    this.envied = new Int32Array(agents);
    this.closes = Int32Array.from(columnOf, (_, position) => ends.indexOf(position + 1));
    this.lone = Uint8Array.from(this.closes, (round, position) =>
      Number(round >= 0 && (position === 0 || this.closes[position - 1] >= 0)),
    );
    this.followsTwin = Uint8Array.from(rowOf, (row, agent) => Number(row === rowOf[agent - 1]));
    this.repeatsItem = Uint8Array.from(columnOf, (column, position) => {
      const equal = !columnsMove && column === columnOf[position - 1] && weights[position] === weights[position - 1];
      return Number(equal && (position < distinct || this.closes[position - 1] < 0));
    });
  }

  score(values: Float64Array, objective: Objective, limit: number): number {
    const { agents, credit, closes } = this;
    if (objective !== this.count?.objective) {
      this.count = new SurvivorCount(objective, (ending) => this.hasEnding(ending));
      this.alpha = objective.alpha;
      this.anyEnding = objective.ending === 'any';
      this.length = this.layout.ends[objective.rounds - 1];
    }
    for (let position = this.length - 2; position >= 0; position--) {
      if (closes[position] >= 0) continue;
      for (let cell = position * agents; cell < (position + 1) * agents; cell++)
        credit[cell] = credit[cell + agents] + values[cell + agents];
    }
    this.values = values;
    this.stopAt = this.work + MOST_STEPS;
    this.count.start(limit);
    if (this.visit(0, 0, this.count)) return this.count.score();
    // An abandoned walk leaves its cells as they were.
    this.sum.fill(0);
    this.less.fill(0);
    this.held.fill(0);
    return Number.POSITIVE_INFINITY;
  }

  /** Tries each receiver for the item at `position`. False when the walk is abandoned. */
  private visit(position: number, previous: number, count: SurvivorCount): boolean {
    const { agents } = this;
    const round = this.closes[position];
    const isLast = position + 1 === this.length;
    // Where `mayReceive` has settled that the round is fair, and no ending is asked for, the bundles are not needed.
    const onlyCounted = isLast && this.lone[position] === 1 && this.anyEnding;
    this.work += agents;
    for (let receiver = this.repeatsItem[position] ? previous : 0; receiver < agents; receiver++) {
      if (!this.mayReceive(position, receiver)) continue;
      if (onlyCounted) {
        if (!count.add(round)) return false;
        continue;
      }
      this.assign(position * agents, receiver);
      if (round < 0 || this.endsRoundFairly(position)) {
        if (round >= 0 && !count.add(round)) return false;
        if (!isLast && !this.visit(position + 1, receiver, count)) return false;
      }
      this.unassign(position * agents, receiver);
    }
    return this.work < this.stopAt;
  }

  /** False if the round can no longer end fairly, or if an identical agent stands for this one. */
  private mayReceive(position: number, receiver: number): boolean {
    const { held } = this;
    // Identical agents take their first items in order.
    if (held[receiver] === 0 && this.followsTwin[receiver] && held[receiver - 1] === 0) return false;
    if (position < this.distinct) return held[receiver] === 0;
    const base = position * this.agents;
    return this.goods ? this.takesGood(base, receiver) : this.takesChore(base, receiver);
  }

  private endsRoundFairly(position: number): boolean {
    return this.lone[position] === 1 || position < this.distinct || this.isFair();
  }

  /** `base` is the item's first cell in `values`. */
  private assign(base: number, receiver: number): void {
    const { agents, sum, less, trail, values } = this;
    for (let viewer = 0, cell = receiver * agents; viewer < agents; viewer++, cell++) {
      const before = sum[cell];
      const without = less[cell];
      const value = values[base + viewer];
      trail[2 * (base + viewer)] = before;
      trail[2 * (base + viewer) + 1] = without;
      sum[cell] = before + value;
      // biome-ignore lint/complexity/useMathMinMax: Math.min makes the whole walk a quarter slower.
      less[cell] = without + value < before ? without + value : before;
    }
    this.held[receiver]++;
  }

  private unassign(base: number, receiver: number): void {
    const { agents, sum, less, trail } = this;
    for (let viewer = 0, cell = receiver * agents; viewer < agents; viewer++, cell++) {
      sum[cell] = trail[2 * (base + viewer)];
      less[cell] = trail[2 * (base + viewer) + 1];
    }
    this.held[receiver]--;
  }

  private takesGood(base: number, receiver: number): boolean {
    const { agents, sum, less, values, credit, alpha } = this;
    for (let viewer = 0, cell = receiver * agents; viewer < agents; viewer++, cell++) {
      const own = sum[viewer * agents + viewer] + credit[base + viewer];
      if (alpha * sum[cell] > own && alpha * (less[cell] + values[base + viewer]) > own) return false;
    }
    return true;
  }

  private takesChore(base: number, receiver: number): boolean {
    const { agents, sum } = this;
    const own = receiver * agents + receiver;
    const burden =
      this.alpha * Math.min(sum[own], this.less[own] + this.values[base + receiver]) - this.credit[base + receiver];
    for (let cell = receiver; cell < sum.length; cell += agents) if (burden > sum[cell]) return false;
    return true;
  }

  private isFair(): boolean {
    const { agents, sum, less, alpha, goods } = this;
    for (let viewer = 0; viewer < agents; viewer++) {
      const own = viewer * agents + viewer;
      for (let cell = viewer; cell < sum.length; cell += agents) {
        if (goods ? alpha * less[cell] > sum[own] : alpha * less[own] > sum[cell]) return false;
      }
    }
    return true;
  }

  private hasEnding(ending: Ending): boolean {
    const { agents, sum, envied, goods } = this;
    const everyone = (1 << agents) - 1;
    let blocked = 0;
    for (let viewer = 0; viewer < agents; viewer++) {
      const own = sum[viewer * agents + viewer];
      let targets = 0;
      for (let holder = 0; holder < agents; holder++) {
        if (goods ? sum[holder * agents + viewer] > own : sum[holder * agents + viewer] < own) targets |= 1 << holder;
      }
      envied[viewer] = targets;
      blocked |= goods ? targets : targets === 0 ? 0 : 1 << viewer;
    }
    if (ending === 'unblocked') return blocked !== everyone;
    let left = everyone;
    for (let before = 0; left !== before; ) {
      before = left;
      for (let viewer = 0; viewer < agents; viewer++) if ((envied[viewer] & left) === 0) left &= ~(1 << viewer);
    }
    return left === 0;
  }
}
