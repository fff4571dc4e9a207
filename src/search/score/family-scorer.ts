import { range } from '../../support/lists.js';
import { Ef1Scorer, MOST_AGENTS } from './ef1-scorer.js';
import type { Layout, Objective, Scorer } from './scorer.js';

interface Member {
  scorer: Ef1Scorer;
  /** For each of its values, the pattern's. */
  sources: Int32Array;
  values: Float64Array;
}

/** How many members steer the search. The rest are looked at only when these have no survivors. */
const STEERING = 3;

/** Scores a family's pattern by its members, up to the cut-off. */
export class FamilyScorer implements Scorer {
  work = 0;
  private readonly members: Member[];

  constructor({ rowOf, columnOf, ends }: Layout) {
    const agents = rowOf.length;
    const fixed = ends[0] - 1;
    const sizes = range(Math.min(agents + columnOf.length - 2, MOST_AGENTS) + 1).slice(agents);
    // The smallest two, then one large enough to behave as all larger ones nearly do.
    sizes.splice(2, 0, ...sizes.splice(3, 1));
    this.members = sizes.map((size) => {
      const positions = [
        ...range(size).map((position) => Math.min(position, fixed)),
        ...range(columnOf.length).slice(fixed + 1),
      ];
      const viewers = range(size).map((agent) => Math.min(agent, agents - 1));
      const layout: Layout = {
        rowOf: viewers.map((viewer) => rowOf[viewer]),
        columnOf: positions,
        columnsMove: false,
        ends: ends.map((end) => end + size - ends[0]),
        weights: positions.map(() => 1),
      };
      const sources = Int32Array.from(
        positions.flatMap((position) => viewers.map((viewer) => position * agents + viewer)),
      );
      return { scorer: new Ef1Scorer(layout, true, size), sources, values: new Float64Array(sources.length) };
    });
  }

  score(pattern: Float64Array, objective: Objective, limit: number): number {
    let total = 0;
    for (const [index, { scorer, sources, values }] of this.members.entries()) {
      if (index >= STEERING && total > 0) break;
      for (let cell = 0; cell < sources.length; cell++) values[cell] = pattern[sources[cell]];
      const weight = 1 / (1 + index) ** 2;
      scorer.work = 0;
      total += weight * scorer.score(values, objective, (limit - total) / weight + EARLY_SURVIVORS);
      this.work += scorer.work;
      if (total > limit) return Number.POSITIVE_INFINITY;
    }
    return total;
  }
}

/** A member that ends with no survivor scores 0, so those of its earlier rounds must not cut its walk short. */
const EARLY_SURVIVORS = 40;
