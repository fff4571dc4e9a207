import type { Criterion } from '../../language/criterion.js';
import type { Owners } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import { type AnyProblem, reduceAny, restoreOwners } from '../../model/reduction.js';
import type { Task } from '../../support/budget.js';
import { BundleState } from '../bundles/state.js';
import { byEnvy, type Rank } from '../general/receivers.js';
import { depthFirst } from '../general/search.js';
import { GeneralState } from '../general/state.js';
import { largestFirst } from '../native/find.js';

/** Hears of each fair partial allocation, by the holders of its positions, and says whether to go on from it. */
export type Visitor = (holders: readonly number[]) => boolean;

/** The fair allocations of an instance, depth first. */
export class FairWalk {
  readonly problem: AnyProblem;
  /** The instance's item at each position. */
  readonly items: readonly number[];
  /** Dividing the problem's values by this gives the user's units, discounted to round 1. */
  readonly scale: bigint;

  constructor(
    private readonly instance: AnyInstance,
    private readonly criterion: Criterion,
  ) {
    const reduction = reduceAny(instance);
    const sorted = reduction.worth ? undefined : largestFirst(reduction);
    this.problem = sorted?.problem ?? reduction;
    this.items = sorted?.items.map((position) => reduction.items[position]) ?? reduction.items;
    this.scale = reduction.scale;
  }

  ownersOf(holders: readonly number[]): Owners {
    return restoreOwners(this, holders);
  }

  /** Leaves none out. It ends at the first whole allocation from which the visitor would go on. */
  every(visit: Visitor, rank?: Rank): Task<unknown> {
    const { withoutShortcut = [] } = this.criterion;
    return this.run(
      { ...this.criterion, withoutShortcut: [...withoutShortcut, 'agent-symmetry', 'equal-states'] },
      visit,
      rank,
    );
  }

  /** The same, but of those that give all bundles the same worths, up to equal agents, one may stand for all. */
  byWorth(visit: Visitor): Task<unknown> {
    return this.run(this.criterion, visit);
  }

  private run(criterion: Criterion, visit: Visitor, rank = this.evenly()): Task<unknown> {
    const { problem } = this;
    const state = problem.worth
      ? new BundleState(problem, criterion)
      : new GeneralState(problem, criterion, { keepWorth: true });
    return depthFirst(state, rank, () => visit(state.owners));
  }

  private evenly(): Rank {
    if (!this.problem.worth) return byEnvy(this.problem);
    return (_, holders) => this.instance.agents.map((_name, agent) => holders.filter((each) => each === agent).length);
  }
}
