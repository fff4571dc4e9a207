import { type MaskedAllocation, MOST_MASKED_ITEMS } from './masked-allocation.js';

const KEPT_SHARES = 4096;

/** What an agent is sure of by splitting a set into so many parts. Each is kept until the agent's values change. */
export class MaximinShares {
  private readonly sets: Int32Array;
  private readonly versions: Int32Array;
  private readonly shares: Float64Array;
  /** The set's values, descending, and the total of those from each one on. */
  private readonly sorted = new Float64Array(MOST_MASKED_ITEMS);
  private readonly rest = new Float64Array(MOST_MASKED_ITEMS + 1);
  private readonly loads: Float64Array;
  private length = 0;
  private best = 0;

  constructor(
    private readonly allocation: MaskedAllocation,
    private readonly goods: boolean,
    parts: number,
  ) {
    const entries = allocation.agents * KEPT_SHARES;
    [this.sets, this.versions, this.shares] = [
      new Int32Array(entries),
      new Int32Array(entries),
      new Float64Array(entries),
    ];
    this.loads = new Float64Array(parts);
  }

  of(agent: number, set: number): number {
    const { allocation } = this;
    const entry = agent * KEPT_SHARES + (set % (KEPT_SHARES - 3));
    if (this.versions[entry] === allocation.versions[agent] && this.sets[entry] === set) return this.shares[entry];
    this.sort(agent, set);
    this.best = this.goods ? 0 : this.rest[0];
    this.split(0);
    this.versions[entry] = allocation.exhausted() ? 0 : allocation.versions[agent];
    this.sets[entry] = set;
    this.shares[entry] = this.best;
    return this.best;
  }

  private sort(agent: number, set: number): void {
    const { sorted, rest } = this;
    this.length = 0;
    for (let left = set; left !== 0; left &= left - 1) {
      const value = this.allocation.worth(agent, left & -left);
      let place = this.length++;
      for (; place > 0 && sorted[place - 1] < value; place--) sorted[place] = sorted[place - 1];
      sorted[place] = value;
    }
    rest[this.length] = 0;
    for (let place = this.length - 1; place >= 0; place--) rest[place] = rest[place + 1] + sorted[place];
  }

  /** Puts the values from `place` on into the parts, in each way that could improve on the best split so far. */
  private split(place: number): void {
    const { loads, goods, best } = this;
    let worst = loads[0];
    let missing = 0;
    for (let part = 0; part < loads.length; part++) {
      if (loads[part] < worst === goods) worst = loads[part];
      if (loads[part] < best) missing += best - loads[part];
    }
    const rest = this.rest[place];
    if (rest === 0) {
      if (worst > best === goods) this.best = worst;
      return;
    }
    if ((goods ? missing >= rest : worst >= best || missing <= rest) || this.allocation.exhausted()) return;
    for (let part = 0; part < loads.length; part++) {
      const before = loads[part];
      if (part > 0 && before === loads[part - 1]) continue;
      loads[part] = before + this.sorted[place];
      this.split(place + 1);
      loads[part] = before;
    }
  }
}
