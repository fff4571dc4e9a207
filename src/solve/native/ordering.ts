import type { Amounts } from '../../support/amounts.js';
import type { Random } from '../../support/random.js';
import type { PartialAllocation } from './partial-allocation.js';

/** Envy this many largest items below zero no longer counts as strain. */
const COMFORT = 4;

/** Varies the order, for a search that is stuck. Its owner may change it at any time. */
export interface Noise {
  random: Random;
  /** Relative to the largest score. */
  size: number;
  comfort: number;
}

/**
 * Ranks the receivers of an item by how much each would strain the envy graph. The least envied come first, and
 * among them whoever gains most, which builds up slack. Rough doubles are safe here: they only choose the order.
 */
export class Ordering {
  readonly scores: Float64Array;
  private readonly shifts: Amounts;
  /** One over the largest value up to the end of the batch, for each position and type. */
  private readonly units: Float64Array;

  constructor(
    private readonly partial: PartialAllocation,
    private readonly noise?: Noise,
  ) {
    const { agents, length, types, value, batchEnd, arithmetic } = partial.integers;
    this.scores = new Float64Array(agents);
    this.shifts = arithmetic.array(length * types);
    this.units = new Float64Array(length * types);
    for (let type = 0; type < types; type++) {
      let [largest, shift, seen] = [arithmetic.one, arithmetic.zero, 0];
      for (let position = 0; position < length; position++) {
        for (; seen < batchEnd[position]; seen++) {
          if (value[seen * types + type] <= largest) continue;
          largest = value[seen * types + type];
          shift = arithmetic.shiftFor(largest);
        }
        this.shifts[position * types + type] = shift;
        this.units[position * types + type] = 1 / arithmetic.rough(largest, shift);
      }
    }
  }

  /** Fills `scores`: lower is better. */
  score(position: number): void {
    const { partial, scores } = this;
    const { agents, goods, types, typeOf, value, arithmetic } = partial.integers;
    const comfort = this.noise?.comfort ?? COMFORT;
    scores.fill(0);
    for (let agent = 0; agent < agents; agent++) {
      const cell = position * types + typeOf[agent];
      const shift = this.shifts[cell];
      const unit = goods ? this.units[cell] : -this.units[cell];
      const step = arithmetic.rough(value[cell], shift) * unit;
      const own = arithmetic.rough(partial.worth(agent, agent), shift);
      for (let other = 0; other < agents; other++) {
        if (other === agent) continue;
        const envy = (arithmetic.rough(partial.worth(agent, other), shift) - own) * unit;
        const now = strain(envy, comfort);
        scores[other] += strain(envy + step, comfort) - now;
        scores[agent] += strain(envy - step, comfort) - now;
      }
    }
    if (!this.noise) return;
    const spread = scores.reduce((most, score) => Math.max(most, Math.abs(score)), 1e-9);
    for (let agent = 0; agent < agents; agent++)
      scores[agent] += spread * this.noise.size * this.noise.random.fraction();
  }
}

export function strain(envy: number, comfort = COMFORT): number {
  const pressure = envy + comfort;
  const squared = pressure * pressure;
  return (pressure > 0 ? squared * squared : 0) + envy * 1e-3;
}
