import type { Target } from '../../question/target.js';
import { MOST_STEPS, maskedAllocationFor, STEPS_TO_WORK } from './allocation-walk.js';
import { distanceTo } from './distance.js';
import type { MaskedAllocation } from './masked-allocation.js';
import { QuickFormula, type Test } from './quick-formula.js';
import type { Layout, Objective, Scorer } from './scorer.js';

/** Far above any count of survivors, so that the annealer first enters the classes and then stays in them. */
const OUTSIDE = 1e12;

/** Scores values in the assumed classes as `inner` does, and others by their distance from the classes. */
export class ClassScorer implements Scorer {
  work = 0;
  private readonly allocation: MaskedAllocation;
  private readonly undiscounted: Float64Array;
  private readonly classes: { holds: Test; distance: () => number }[];

  /** A value of the user's times `unit` is the candidate's. */
  constructor(
    private readonly inner: Scorer,
    { shape, restrictions }: Target,
    private readonly layout: Layout,
    private readonly unit: number,
  ) {
    this.allocation = maskedAllocationFor(shape, layout);
    this.allocation.items = (1 << layout.columnOf.length) - 1;
    this.allocation.stopAt = MOST_STEPS;
    this.undiscounted = this.allocation.values.slice();
    const quick = new QuickFormula(this.allocation, 1, shape.kind);
    this.classes = (restrictions.classes ?? []).map((each) => {
      const { formula } = each.definitionFor(shape.kind);
      return { holds: quick.test(formula), distance: distanceTo(true, quick, formula) };
    });
  }

  penalize(values: Float64Array, objective: Objective): void {
    this.inner.penalize?.(values, objective);
  }

  score(values: Float64Array, objective: Objective, limit: number): number {
    const { allocation, undiscounted, inner } = this;
    for (let cell = 0; cell < undiscounted.length; cell++) {
      undiscounted[cell] = values[cell] / (this.layout.weights[Math.floor(cell / allocation.agents)] * this.unit);
    }
    allocation.load(undiscounted);
    allocation.steps = 0;
    let distance = 0;
    for (const each of this.classes) if (!each.holds()) distance += limit < OUTSIDE / 100 ? 1 : each.distance();
    this.work += allocation.steps / STEPS_TO_WORK;
    if (allocation.exhausted()) return Number.POSITIVE_INFINITY;
    if (distance > 0) return OUTSIDE * distance;
    const before = inner.work;
    const score = inner.score(values, objective, limit);
    this.work += inner.work - before;
    return score;
  }
}
