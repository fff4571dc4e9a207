import type { Kind } from '../../model/instance.js';
import {
  compareRounded,
  countBits,
  type MaskedAllocation,
  MOST_MASKED_ITEMS,
  positionOf,
} from './masked-allocation.js';

/** Utilities are scaled to a total of about 1 for each agent, so one margin for rounding suits them all. */
const MARGIN = 1e-11;
const FEW_ITEMS = 7;

/** Looks for an allocation that is as good for all agents and better for one. Costs count as negative values. */
export class ParetoTest {
  private readonly agents: number;
  private readonly sign: number;
  private readonly onlyGoods: boolean;
  /** The items in scope, as sets of one, the largest first. */
  private readonly order = new Int32Array(MOST_MASKED_ITEMS);
  /** By place in that order · agents + agent: the scaled value, and the most to be gained from that place on. */
  private readonly utility: Float64Array;
  private readonly reach: Float64Array;
  /** The most that all agents together can gain from each place on. */
  private readonly jointReach = new Float64Array(MOST_MASKED_ITEMS + 1);
  private readonly holders = new Int32Array(MOST_MASKED_ITEMS);
  /** What each agent still lacks of its present utility. */
  private readonly lacking: Float64Array;
  private length = 0;
  private preparedFor = { items: 0, version: 0 };

  constructor(
    private readonly allocation: MaskedAllocation,
    kind: Kind,
  ) {
    this.sign = kind === 'chores' ? -1 : 1;
    this.onlyGoods = kind === 'goods';
    this.agents = allocation.agents;
    this.utility = new Float64Array(MOST_MASKED_ITEMS * this.agents);
    this.reach = new Float64Array((MOST_MASKED_ITEMS + 1) * this.agents);
    this.lacking = new Float64Array(this.agents);
  }

  isOptimal(): boolean {
    const { allocation, agents, lacking } = this;
    if (this.pairCanImprove()) return false;
    let version = 0;
    for (let agent = 0; agent < agents; agent++) version += allocation.versions[agent];
    if (version !== this.preparedFor.version || allocation.items !== this.preparedFor.items) {
      this.preparedFor = { items: allocation.items, version };
      this.prepare();
    }
    lacking.fill(0);
    for (let place = 0; place < this.length; place++) {
      let holder = 0;
      while ((allocation.bundles[holder] & this.order[place]) === 0) holder++;
      this.holders[place] = holder;
      lacking[holder] += this.utility[place * agents + holder];
    }
    return !this.improves(0);
  }

  /** Most allocations can be improved by two agents who share out their few items anew. */
  private pairCanImprove(): boolean {
    const { allocation, agents, sign } = this;
    const { bundles, items } = allocation;
    allocation.steps += agents * agents;
    for (let second = agents - 1; second > 0; second--) {
      const secondHas = sign * allocation.ownWorth(second);
      for (let first = second - 1; first >= 0; first--) {
        const firstHas = sign * allocation.ownWorth(first);
        const both = (bundles[first] | bundles[second]) & items;
        if (countBits(both) > FEW_ITEMS) continue;
        for (let part = both; part >= 0; part = part === 0 ? -1 : (part - 1) & both) {
          const firstGets = sign * allocation.worth(first, part);
          if (firstGets < firstHas) continue;
          const secondGets = sign * allocation.worth(second, both ^ part);
          if (
            secondGets >= secondHas &&
            compareRounded(firstGets, firstHas) + compareRounded(secondGets, secondHas) > 0
          )
            return true;
        }
      }
    }
    return false;
  }

  private prepare(): void {
    const { agents, utility, reach, jointReach } = this;
    const { values, items } = this.allocation;
    const positions: number[] = [];
    for (let rest = items; rest !== 0; rest &= rest - 1) positions.push(positionOf(rest & -rest));
    const scales = Array.from(this.lacking, (_, agent) => {
      const total = positions.reduce((sum, position) => sum + Math.abs(values[position * agents + agent]), 0);
      return this.sign / (total || 1);
    });
    const sizes: number[] = [];
    for (const position of positions) {
      sizes[position] = scales.reduce(
        (sum, scale, agent) => sum + Math.abs(scale * values[position * agents + agent]),
        0,
      );
    }
    positions.sort((left, right) => sizes[right] - sizes[left]);
    this.length = positions.length;
    reach.fill(0);
    jointReach[this.length] = 0;
    for (let place = this.length - 1; place >= 0; place--) {
      this.order[place] = 1 << positions[place];
      let most = Number.NEGATIVE_INFINITY;
      for (let agent = 0, cell = place * agents; agent < agents; agent++, cell++) {
        utility[cell] = scales[agent] * values[positions[place] * agents + agent];
        reach[cell] = reach[cell + agents] + Math.max(0, utility[cell]);
        most = Math.max(most, utility[cell]);
      }
      jointReach[place] = jointReach[place + 1] + most;
    }
  }

  /** Each item's present holder is tried first, since most improvements change little. */
  private improves(place: number): boolean {
    const { agents, lacking, utility } = this;
    const base = place * agents;
    let total = 0;
    let short = 0;
    for (let agent = 0; agent < agents; agent++) {
      if (lacking[agent] > this.reach[base + agent] + MARGIN) return false;
      total += lacking[agent];
      if (lacking[agent] > 0) short += lacking[agent];
    }
    if (total >= this.jointReach[place] - MARGIN || this.allocation.exhausted()) return false;
    if (place === this.length) return true;
    // With goods alone, what one agent has to spare is of no use to the others.
    if (this.onlyGoods && short > this.jointReach[place] + MARGIN) return false;
    for (
      let turn = 0, agent = this.holders[place];
      turn < agents;
      turn++, agent = agent + 1 === agents ? 0 : agent + 1
    ) {
      const before = lacking[agent];
      lacking[agent] = before - utility[base + agent];
      const found = this.improves(place + 1);
      lacking[agent] = before;
      if (found) return true;
    }
    return false;
  }
}
