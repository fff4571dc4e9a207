import { alphaOf, type Criterion } from '../../language/criterion.js';
import type { Target } from '../../question/target.js';
import { AllocationWalk, type Check, checksByRound } from './allocation-walk.js';
import type { Layout, Objective, Scorer } from './scorer.js';

/** For `implies`: how near an allocation that meets what is given comes to failing what is required. */
export class ImplicationScorer implements Scorer {
  work = 0;
  private readonly walk: AllocationWalk;
  private readonly given: Check[][];
  private readonly required: Check[][];
  private rounds = 0;
  private nearest = 0;

  constructor(target: Target, given: Criterion, layout: Layout) {
    this.walk = new AllocationWalk(target, layout, (round) => round + 1 < this.rounds || this.measure());
    [this.given, this.required] = [given, target.criterion].map((criterion) =>
      checksByRound(criterion, alphaOf(criterion).valueOf(), target.shape, layout, this.walk.allocation),
    );
  }

  score(values: Float64Array, { rounds }: Objective): number {
    this.rounds = rounds;
    this.nearest = Number.POSITIVE_INFINITY;
    const outcome = this.walk.run(values, this.given, rounds);
    this.work += this.walk.work;
    return outcome === 'too long' ? Number.POSITIVE_INFINITY : this.nearest;
  }

  /** False once an allocation fails. */
  private measure(): boolean {
    for (let round = 0; round < this.rounds; round++) {
      for (const check of this.required[round]) {
        this.walk.allocation.items = check.items;
        this.nearest = Math.min(this.nearest, check.distanceToFailing());
      }
    }
    return this.nearest > 0;
  }
}
