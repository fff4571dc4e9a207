// Each requirement is checked as the items are given one by one, by the quickest means that is sound for it.

import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { lastingPartOf } from '../../language/directions.js';
import { holds, type NarrowedWindow } from '../../language/evaluate.js';
import { withFastPath } from '../../language/fast-paths.js';
import { bundlesOf } from '../../language/item-sets.js';
import { allows, usableStructure } from '../../language/shortcuts.js';
import { traitsOf } from '../../language/traits.js';
import type { Definition } from '../../language/tree.js';
import { reducedWindows } from '../../language/window.js';
import { twinsByData } from '../../model/data.js';
import { findDominating } from '../../model/dominance.js';
import { MaximinShare } from '../../model/maximin-share.js';
import type { Rational } from '../../model/rational.js';
import type { Problem, TimedProblem } from '../../model/reduction.js';
import { goodsOrChores, type Removal } from '../../model/removal-rule.js';
import { WelfareBounds } from '../../model/welfare-bounds.js';
import { finish } from '../../support/budget.js';
import { bigSum, range } from '../../support/lists.js';
import { IntegerInstance } from '../native/integer-instance.js';
import { PartialAllocation } from '../native/partial-allocation.js';

/** Checks one requirement over windows that all begin at its position 0, and end where the problem's batches do. */
export interface Propagator {
  /** Whether two different partial allocations can ever have one key. */
  readonly merges: boolean;
  /** Those that cost less are asked first. */
  readonly cost: number;
  give(position: number, agent: number): void;
  takeBack(position: number, agent: number): void;
  /**
   * Asked after each `give`. False only if no way to give the rest of the window meets the requirement. At a window's
   * end it is exact, if the earlier windows were met.
   */
  allows(position: number): boolean;
  /** Partial allocations of equal length with equal keys fare alike from here on. */
  key(given: number): string;
}

type Switches = Pick<Criterion, 'withoutShortcut'>;

/** `rounds` holds the calendar round of each position, since a window may span several. */
export function propagatorsOf(
  requirement: Requirement,
  switches: Switches,
  problem: TimedProblem,
  rounds: readonly number[],
): Propagator[] {
  const { factor } = requirement;
  const { removal, maximin, pareto, implied } = usableStructure(switches, requirement, problem.kind);
  if (pareto) return [new ParetoPropagator(problem)];
  if (maximin === 'all') return [new MaximinPropagator(problem, factor)];
  if (removal) return [new RemovalPropagator(problem, removal, factor)];
  const byFormula = new FormulaPropagator(problem, requirement, switches, rounds);
  return implied ? [new RemovalPropagator(problem, implied.removal, factor), byFormula] : [byFormula];
}

class RemovalPropagator implements Propagator {
  readonly merges = true;
  readonly cost = 0;
  private readonly partial: PartialAllocation;
  private blocked = false;

  constructor(problem: Problem, notion: Removal, alpha: Rational) {
    this.partial = new PartialAllocation(new IntegerInstance(problem, { alpha }), { notion, alpha, eachBatch: false });
  }

  give(position: number, agent: number): void {
    this.blocked = this.partial.give(position, agent) !== undefined;
  }

  takeBack(position: number, agent: number): void {
    this.partial.takeBack(position, agent);
  }

  allows(): boolean {
    return !this.blocked;
  }

  key(): string {
    return this.partial.save();
  }
}

/** For notions that look only at what each agent's own bundle is worth. */
abstract class UtilityPropagator implements Propagator {
  readonly merges = true;
  abstract readonly cost: number;
  protected readonly utilities: bigint[];

  constructor(protected readonly problem: Problem) {
    this.utilities = problem.values.map(() => 0n);
  }

  give(position: number, agent: number): void {
    this.utilities[agent] += this.problem.values[agent][position];
  }

  takeBack(position: number, agent: number): void {
    this.utilities[agent] -= this.problem.values[agent][position];
  }

  abstract allows(position: number): boolean;

  key(): string {
    return this.utilities.join();
  }
}

class MaximinPropagator extends UtilityPropagator {
  readonly cost = 1;
  private readonly shares = new Map<number, MaximinShare[]>();
  /** For each position, the shares of its window, and the most that each agent can gain before the window ends. */
  private readonly outlooks: { share: MaximinShare; gain: bigint }[][] = [];

  constructor(
    problem: Problem,
    private readonly factor: Rational,
  ) {
    super(problem);
  }

  allows(position: number): boolean {
    const { n, d } = this.factor;
    this.outlooks[position] ??= this.outlookAt(position);
    return this.outlooks[position].every(
      ({ share, gain }, agent) => !share.isMissedBy(this.utilities[agent] + gain, n, d),
    );
  }

  private outlookAt(position: number): { share: MaximinShare; gain: bigint }[] {
    const { kind, values, ends } = this.problem;
    const end = ends.find((each) => each > position) as number;
    const shares =
      this.shares.get(end) ??
      values.map((row) => new MaximinShare(goodsOrChores(kind), row, range(end), values.length));
    this.shares.set(end, shares);
    return values.map((row, agent) => ({
      share: shares[agent],
      gain: kind === 'goods' ? bigSum(row.slice(position + 1, end)) : 0n,
    }));
  }
}

/** If the first items could be given in a dominating way, so could all the items of the window. */
class ParetoPropagator extends UtilityPropagator {
  readonly cost = 3;
  private readonly prefixes: WelfareBounds[] = [];

  allows(position: number): boolean {
    const { kind, values } = this.problem;
    this.prefixes[position] ??= new WelfareBounds({ kind, values: values.map((row) => row.slice(0, position + 1)) });
    return finish(findDominating(this.prefixes[position], this.utilities)) === undefined;
  }
}

/** Any definition: the evaluator is asked at the end of each window, and after each item for a failure that lasts. */
class FormulaPropagator implements Propagator {
  readonly merges: boolean;
  readonly cost: number;
  private readonly owners: Int32Array;
  /** For each position, the first whose item the formula cannot tell from it. */
  private readonly firstAlike: number[];
  private readonly ends: Set<number>;
  private readonly windows = new Map<number, NarrowedWindow>();
  private readonly lasting?: Definition;

  constructor(
    private readonly problem: TimedProblem,
    private readonly requirement: Requirement,
    private readonly switches: Switches,
    private readonly rounds: readonly number[],
  ) {
    const { kind, values, ends } = problem;
    const definition = definitionOf(requirement, kind);
    const { usesRounds, usesData } = traitsOf(definition);
    const mayAskEarly = allows({ ...switches, requirements: [requirement] }, kind, 'lasting-failures');
    const formula = mayAskEarly && lastingPartOf(definition.formula, kind, problem.data);
    if (formula) this.lasting = { ...definition, formula };
    this.cost = requirement.notion.among ? 3 : 2;
    const twins = twinsByData(usesData ? problem.data : undefined, 'item', rounds.length);
    const firsts = new Map<string, number>();
    this.firstAlike = rounds.map((round, position) => {
      const traits = `${usesRounds && round}:${twins[position]}:${values.map((row) => row[position].toString(16))}`;
      if (!firsts.has(traits)) firsts.set(traits, position);
      return firsts.get(traits) as number;
    });
    this.merges = firsts.size < rounds.length;
    this.owners = new Int32Array(rounds.length);
    this.ends = new Set(ends);
  }

  give(position: number, agent: number): void {
    this.owners[position] = agent;
  }

  takeBack(): void {}

  allows(position: number): boolean {
    const { notion, factor } = this.requirement;
    const asked = this.ends.has(position + 1) ? notion.definitionFor(this.problem.kind) : this.lasting;
    if (!asked) return true;
    const window = this.windowUpTo(position + 1);
    const bundles = bundlesOf(window.items, window.agents.length, this.owners);
    return holds(asked, window, bundles, factor);
  }

  key(given: number): string {
    const holders = this.problem.values.length + 1;
    return this.owners
      .slice(0, given)
      .map((owner, position) => this.firstAlike[position] * holders + owner)
      .sort()
      .join();
  }

  private windowUpTo(end: number): NarrowedWindow {
    let window = this.windows.get(end);
    if (!window) {
      const { values, weights, data } = this.problem;
      const [{ shape }] = reducedWindows({ agents: values.length, ends: [end], rounds: [0], weights, data }, 'overall');
      window = withFastPath(
        { ...shape, rounds: this.rounds, values, unit: 1n },
        this.switches,
        this.requirement,
        this.problem.kind,
      );
      this.windows.set(end, window);
    }
    return window;
  }
}
