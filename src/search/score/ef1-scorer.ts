import type { Layout } from './scorer.js';
import { type Objective, type Scorer, survivorWeights } from './scorer.js';

/** One score never takes more steps than this, so the search can always pause. */
const MOST_STEPS = 400_000;
const ENDING_CODES = { any: 0, acyclic: 1, unblocked: 2 } as const;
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
  /** For each round, whether a survivor with the ending has been seen. */
  private readonly witnessed: Uint8Array;
  private weights = new Float64Array(0);
  private objective?: Objective;
  private values: Float64Array = new Float64Array(0);
  private alpha = 1;
  private ending = 0;
  private length = 0;
  private watchFrom = 0;
  private total = 0;
  private limit = 0;
  private stopAt = 0;
  private alive = false;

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
    this.witnessed = new Uint8Array(ends.length);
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
    if (objective !== this.objective) this.prepare(objective);
    const { agents, credit, closes, witnessed } = this;
    for (let position = this.length - 2; position >= 0; position--) {
      if (closes[position] >= 0) continue;
      for (let cell = position * agents; cell < (position + 1) * agents; cell++)
        credit[cell] = credit[cell + agents] + values[cell + agents];
    }
    const last = objective.rounds - 1;
    for (let round = 0; round <= last; round++) witnessed[round] = 0;
    this.values = values;
    this.total = 0;
    this.limit = limit;
    this.alive = false;
    this.stopAt = this.work + MOST_STEPS;
    if (!this.visit(0, 0)) {
      // An abandoned walk leaves its cells as they were.
      this.sum.fill(0);
      this.less.fill(0);
      this.held.fill(0);
      return Number.POSITIVE_INFINITY;
    }
    for (let round = this.watchFrom; round < last; round++) if (!witnessed[round]) return Number.POSITIVE_INFINITY;
    if (witnessed[last]) return this.total;
    return objective.growing || (this.ending !== 0 && !this.alive) ? Number.POSITIVE_INFINITY : 0;
  }

  private prepare(objective: Objective): void {
    this.objective = objective;
    this.alpha = objective.alpha;
    this.ending = ENDING_CODES[objective.ending];
    this.length = this.layout.ends[objective.rounds - 1];
    this.watchFrom = objective.tight ? 0 : objective.rounds - 1;
    this.weights = Float64Array.from(survivorWeights(objective));
  }

  /** Tries each receiver for the item at `position`. False when the walk is abandoned. */
  private visit(position: number, previous: number): boolean {
    const { agents } = this;
    const round = this.closes[position];
    const isLast = position + 1 === this.length;
    // Where `mayReceive` has settled that the round is fair, and no ending is asked for, the bundles are not needed.
    const onlyCounted = isLast && this.lone[position] === 1 && this.ending === ENDING_CODES.any;
    this.work += agents;
    for (let receiver = this.repeatsItem[position] ? previous : 0; receiver < agents; receiver++) {
      if (!this.mayReceive(position, receiver)) continue;
      if (onlyCounted) {
        if (!this.count(round, true)) return false;
        continue;
      }
      this.assign(position * agents, receiver);
      if (round < 0 || this.endsRoundFairly(position)) {
        if (round >= 0 && !this.count(round, isLast)) return false;
        if (!isLast && !this.visit(position + 1, receiver)) return false;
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

  /** Adds a survivor of `round` to the score. False once that is over the limit. */
  private count(round: number, isLast: boolean): boolean {
    this.total += this.weights[round];
    if (isLast) this.alive = true;
    const scored = isLast && this.ending !== 0 && !this.objective?.growing;
    if (round >= this.watchFrom && (scored || !this.witnessed[round]) && (this.ending === 0 || this.hasEnding())) {
      this.witnessed[round] = 1;
      if (scored) this.total += 1;
    }
    // A counterexample scores 0 however many survive the earlier rounds, but one past the limit is rare enough to lose.
    return this.total <= this.limit;
  }

  private hasEnding(): boolean {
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
    if (this.ending === ENDING_CODES.unblocked) return blocked !== everyone;
    let left = everyone;
    for (let before = 0; left !== before; ) {
      before = left;
      for (let viewer = 0; viewer < agents; viewer++) if ((envied[viewer] & left) === 0) left &= ~(1 << viewer);
    }
    return left === 0;
  }
}
