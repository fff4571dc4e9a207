import type { EnvyGraph } from '../../model/envy-graph.js';
import type { Target } from '../../question/target.js';
import { range } from '../../support/lists.js';
import { AllocationWalk, type Check, checksByRound } from './allocation-walk.js';
import { compareRounded } from './masked-allocation.js';
import type { Layout, Objective, Scorer } from './scorer.js';
import { endsAs, SurvivorCount } from './survivor-count.js';

/** Counts the survivors under any criterion, by the formulas of its definitions. */
export class FormulaScorer implements Scorer {
  work = 0;
  private readonly walk: AllocationWalk;
  private count?: SurvivorCount;
  private checks: Check[][] = [];

  constructor(
    private readonly target: Target,
    private readonly layout: Layout,
  ) {
    this.walk = new AllocationWalk(target, layout, (round) => this.count?.add(round) ?? false);
  }

  score(values: Float64Array, objective: Objective, limit: number): number {
    const { walk } = this;
    const { criterion, shape } = this.target;
    if (objective.alpha !== this.count?.objective.alpha) {
      this.checks = checksByRound(criterion, objective.alpha, shape, this.layout, walk.allocation);
    }
    if (objective !== this.count?.objective)
      this.count = new SurvivorCount(objective, (ending) => endsAs(ending, this.envy(), shape.kind));
    this.count.start(limit);
    const outcome = walk.run(values, this.checks, objective.rounds);
    this.work += walk.work;
    return outcome === 'finished' ? this.count.score() : Number.POSITIVE_INFINITY;
  }

  private envy(): EnvyGraph {
    const { allocation } = this.walk;
    const envious = this.target.shape.kind === 'chores' ? 1 : -1;
    const everyone = range(allocation.agents);
    return everyone.map((agent) => {
      const worthOf = (holder: number): number => allocation.worth(agent, allocation.bundles[holder]);
      return everyone.filter((other) => compareRounded(worthOf(agent), worthOf(other)) === envious);
    });
  }
}
