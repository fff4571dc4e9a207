import type { Criterion } from '../../language/criterion.js';
import { allows, usableStructure } from '../../language/shortcuts.js';
import type { Kind } from '../../model/instance.js';
import type { Removal } from '../../model/removal-rule.js';
import type { Target } from '../../question/target.js';
import {
  type Check,
  checksByRound,
  MOST_STEPS,
  maskedAllocationFor,
  passesAll,
  STEPS_TO_WORK,
  twinsIn,
} from './allocation-walk.js';
import { BundleTypes } from './bundle-types.js';
import { type MaskedAllocation, ROUNDING } from './masked-allocation.js';
import { MaximinShares } from './maximin-shares.js';
import type { Layout, Objective, Scorer } from './scorer.js';

/** A fair allocation weighs this much, and up to 1 more the further it is from failing. */
const LEAST_WEIGHT = 2;
/** The slack at which half of that is added. */
const HALF_SLACK = 0.1;
/** Penalties are kept by a hash of the allocation, of this many bits. */
const HASH_BITS = 16;

/** The requirement by which an allocation is given up before all agents have their bundles. */
interface Pruning {
  index: number;
  /** Which one item is set aside before two bundles are compared. With none, each agent needs its maximin share. */
  removes?: Removal['removes'];
  /** Whether that is all that the requirement asks. */
  complete: boolean;
  /** Whether the requirement implies it only at the factor 1. */
  onlyAtOne?: boolean;
}

export function pruningOf(criterion: Criterion, kind: Kind): Pruning | undefined {
  if (kind === 'mixed' || !allows(criterion, kind, 'whole-bundles')) return undefined;
  for (const [index, requirement] of criterion.requirements.entries()) {
    const { removal, implied, maximin } = usableStructure(criterion, requirement, kind);
    if (maximin === 'all') return { index, complete: true };
    const { against, count, removes } = removal ?? implied?.removal ?? {};
    if (against === 'each-agent' && count === 1)
      return { index, removes, complete: !implied, onlyAtOne: implied?.onlyAtOne };
  }
  return undefined;
}

/**
 * Scores one batch of goods or chores. It has no rounds to prune by, so whole bundles are dealt, an agent at a time.
 * Costs count as negative values. Agent i can hold A beside B if `has[i][A]` ≥ `needs[i][B]`.
 */
export class BatchScorer implements Scorer {
  work = 0;
  private readonly agents: number;
  private readonly goods: boolean;
  private readonly bundles: BundleTypes;
  private readonly allocation: MaskedAllocation;
  private readonly followsTwin: readonly boolean[];
  private readonly shares: MaximinShares;
  /** Indexed by agent · bundles + bundle. */
  private readonly has: Float64Array;
  private readonly needs: Float64Array;
  private readonly sums: Float64Array;
  private readonly aside: Float64Array;
  private readonly largest: Float64Array;
  /** Indexed by depth · agents + agent: the most that the agent needs, given the others' bundles so far. */
  private readonly demands: Float64Array;
  private readonly dealt: Int32Array;
  private readonly held: Float64Array;
  private readonly versions: Int32Array;
  /** How often each allocation has been fair when `penalize` was called. */
  private readonly penalties = new Uint16Array(2 ** HASH_BITS);
  private penalizing = false;
  private alpha = Number.NaN;
  private factor = 1;
  private checks: Check[] = [];
  /** How many the latest score met. */
  fairAllocations = 0;
  private total = 0;
  private limit = 0;

  constructor(
    private readonly target: Target,
    private readonly layout: Layout,
    private readonly pruning: Pruning,
  ) {
    const { agents, kind } = target.shape;
    this.agents = agents;
    this.goods = kind === 'goods';
    this.bundles = new BundleTypes(layout);
    this.allocation = maskedAllocationFor(target.shape, layout);
    this.allocation.stopAt = MOST_STEPS;
    this.followsTwin = twinsIn(target, layout);
    this.shares = new MaximinShares(this.allocation, this.goods, agents);
    const { count } = this.bundles;
    [this.has, this.needs] = [new Float64Array(agents * count), new Float64Array(agents * count)];
    [this.sums, this.aside, this.largest] = [
      new Float64Array(count),
      new Float64Array(count),
      new Float64Array(agents * count),
    ];
    this.demands = new Float64Array((agents + 1) * agents);
    [this.dealt, this.versions, this.held] = [new Int32Array(agents), new Int32Array(agents), new Float64Array(agents)];
  }

  score(values: Float64Array, objective: Objective, limit: number): number {
    const { allocation, versions } = this;
    if (objective.alpha !== this.alpha) this.prepare(objective.alpha);
    allocation.load(values);
    allocation.steps = 0;
    for (let agent = 0; agent < this.agents; agent++) {
      if (versions[agent] !== allocation.versions[agent]) this.tabulate(agent);
      versions[agent] = allocation.exhausted() ? 0 : allocation.versions[agent];
    }
    this.total = 0;
    this.fairAllocations = 0;
    this.limit = limit;
    const finished = this.deal(0, this.bundles.count - 1);
    this.work += allocation.steps / STEPS_TO_WORK;
    return finished && !allocation.exhausted() ? this.total : Number.POSITIVE_INFINITY;
  }

  /** An allocation that stays fair whatever is tried grows heavier, until the annealer trades it for several others. */
  penalize(values: Float64Array, objective: Objective): void {
    this.penalizing = true;
    this.score(values, objective, Number.POSITIVE_INFINITY);
    this.penalizing = false;
  }

  private prepare(alpha: number): void {
    const { criterion, shape } = this.target;
    const { index, complete, onlyAtOne } = this.pruning;
    const requirements = complete ? criterion.requirements.toSpliced(index, 1) : criterion.requirements;
    const firstFactor = complete && index === 0 ? (requirements[0]?.factor.valueOf() ?? 1) : alpha;
    [this.checks] = checksByRound({ ...criterion, requirements }, firstFactor, shape, this.layout, this.allocation);
    this.factor = index === 0 ? alpha : criterion.requirements[index].factor.valueOf();
    if (onlyAtOne && this.factor < 1) this.factor = 0;
    this.alpha = alpha;
    this.versions.fill(0);
  }

  private tabulate(agent: number): void {
    const { sums, aside, largest, has, needs, goods, factor, allocation } = this;
    const { count, types } = this.bundles;
    const { removes } = this.pruning;
    const row = agent * count;
    for (const { positions, unit } of types) {
      const value = allocation.values[positions[0] * this.agents + agent];
      for (let bundle = unit; bundle < unit * (positions.length + 1); bundle++) {
        const smaller = bundle - unit;
        const before = aside[smaller];
        sums[bundle] = sums[smaller] + value;
        largest[row + bundle] = Math.max(largest[row + smaller], value);
        const first = removes === 'smallest' ? smaller === 0 : before === 0;
        const lower = value < before && (value > 0 || removes === 'smallest');
        aside[bundle] = removes === 'largest' ? largest[row + bundle] : first || lower ? value : before;
      }
    }
    for (let bundle = 0; bundle < count; bundle++) {
      const reduced = factor * (sums[bundle] - (removes ? aside[bundle] : 0)) * (1 - ROUNDING);
      has[row + bundle] = goods ? sums[bundle] : -reduced;
      needs[row + bundle] = removes ? (goods ? reduced : -sums[bundle]) : Number.NEGATIVE_INFINITY;
    }
    const share = removes ? undefined : this.shares.of(agent, (1 << allocation.rounds.length) - 1);
    this.demands[agent] =
      share === undefined ? Number.NEGATIVE_INFINITY : goods ? factor * share * (1 - ROUNDING) : -share;
    allocation.steps += count;
  }

  /** Gives `agent` each part of `rest` that it and the earlier agents can accept. False when the walk is abandoned. */
  private deal(agent: number, rest: number): boolean {
    const { has, dealt, allocation } = this;
    const { count, firstPart, parts } = this.bundles;
    const isLast = agent + 1 === this.agents;
    const end = firstPart[rest + 1];
    const start = isLast ? end - 1 : firstPart[rest];
    // Turning a cyclic instance maps fair allocations to fair ones, so the first agent can be the worst off.
    const worst = this.layout.cyclic && agent > 0 ? this.held[0] : Number.NEGATIVE_INFINITY;
    const demand = Math.max(worst, this.demands[agent * this.agents + agent]);
    // Identical agents take their bundles in ascending order.
    const least = this.followsTwin[agent] ? dealt[agent - 1] : 0;
    allocation.steps += end - start;
    for (let at = end - 1; at >= start && parts[at] >= least; at--) {
      const bundle = parts[at];
      const own = has[agent * count + bundle];
      if (own < demand) continue;
      this.held[agent] = own;
      if (!this.fits(agent, bundle, rest - bundle)) continue;
      dealt[agent] = bundle;
      if (!(isLast ? this.count() : this.deal(agent + 1, rest - bundle))) return false;
    }
    return !allocation.exhausted();
  }

  /** Whether the others can accept this bundle of the agent's, and might accept what becomes of the rest. */
  private fits(agent: number, bundle: number, rest: number): boolean {
    const { agents, has, needs, held, demands, goods } = this;
    const { count } = this.bundles;
    const waiting = agents - 1 - agent;
    const depth = agent * agents;
    for (let other = agent; other >= 0; other--) {
      const row = other * count;
      if (other !== agent && needs[row + bundle] > held[other]) return false;
      if (waiting === 0) continue;
      // One of those waiting gets at least an equal part of the rest, less the items that are set aside.
      const setAside = goods && waiting > 1 ? waiting * this.largest[row + rest] : 0;
      if (needs[row + rest] - setAside > waiting * held[other]) return false;
    }
    for (let other = 0; other < agents; other++) {
      const row = other * count;
      const earlier = demands[depth + other];
      const demand = other === agent || needs[row + bundle] < earlier ? earlier : needs[row + bundle];
      if (other > agent && (goods || waiting === 1) && has[row + rest] < demand) return false;
      demands[depth + agents + other] = demand;
    }
    return true;
  }

  /** Adds a fair allocation to the score. False once that is over the limit. */
  private count(): boolean {
    const { agents, allocation, held, demands } = this;
    if (this.checks.length > 0) {
      this.bundles.toSets(this.dealt, allocation.bundles);
      if (!passesAll(this.checks, allocation)) return true;
    }
    this.fairAllocations++;
    let slack = 1;
    let hash = 0;
    let turns = 0;
    for (let agent = 0; agent < agents; agent++) {
      const demand = demands[agents * agents + agent];
      const gap = (held[agent] - demand) / Math.abs(held[agent] + demand);
      if (gap < slack) slack = gap;
      hash = Math.imul(hash + this.dealt[agent], 0x9e3779b1);
      if (agent === 0 || (this.layout.cyclic && held[agent] === held[0])) turns++;
    }
    const key = hash >>> (32 - HASH_BITS);
    if (this.penalizing) this.penalties[key]++;
    this.total += ((1 + this.penalties[key]) * (LEAST_WEIGHT + slack / (slack + HALF_SLACK))) / turns;
    return this.total <= this.limit;
  }
}
