import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { holds } from '../../language/evaluate.js';
import { withFastPath } from '../../language/fast-paths.js';
import { holdersOf } from '../../language/outcomes.js';
import { allows } from '../../language/shortcuts.js';
import type { Definition } from '../../language/tree.js';
import { type AnyWindow, reducedWindows } from '../../language/window.js';
import type { BundleProblem } from '../../model/bundle-values.js';
import { twinsByData } from '../../model/data.js';
import { type EnvyGraph, envyAmongBundles } from '../../model/envy-graph.js';
import { range } from '../../support/lists.js';
import type { CountableState } from '../native/count.js';

interface Test {
  requirement: Requirement;
  definition: Definition;
  window: AnyWindow;
}

/**
 * A partial allocation under bundle values. Items are given in order, and taken back in reverse. Nothing is known of
 * a bundle from its parts, so a formula is asked only once its whole window is given, and no two states are merged.
 */
export class BundleState implements CountableState {
  readonly owners: number[] = [];
  readonly holders: number;
  readonly merges = false;
  /** Each holder's positions, as a list and as a bundle's number. */
  private readonly lists: number[][];
  private readonly held: number[];
  /** For each number of items given, the windows that end there. */
  private readonly testsAt: Test[][];
  /** For each agent, those that no requirement can tell from it. */
  private readonly equals: number[][];

  constructor(
    readonly problem: BundleProblem,
    criterion: Pick<Criterion, 'requirements' | 'withoutShortcut' | 'partial'>,
  ) {
    const { kind, worth, weights, ends } = problem;
    const agents = range(worth.length);
    this.holders = holdersOf(criterion, agents.length);
    this.lists = range(this.holders).map(() => []);
    this.held = range(this.holders).map(() => 0);
    this.testsAt = range(ends[ends.length - 1] + 1).map(() => []);
    for (const requirement of criterion.requirements) {
      const definition = definitionOf(requirement, kind);
      for (const { end, shape } of reducedWindows({ ...problem, agents: agents.length }, requirement.scope)) {
        const window = withFastPath({ ...shape, worth, unit: 1n }, criterion, requirement, kind);
        this.testsAt[end].push({ requirement, definition, window });
      }
    }
    const symmetric = allows(criterion, kind, 'agent-symmetry');
    const twins = twinsByData(problem.data, 'agent', agents.length);
    const alike = (left: number, right: number): boolean =>
      symmetric &&
      twins[left] === twins[right] &&
      (!weights || weights[left].equals(weights[right])) &&
      worth[left].every((value, bundle) => value === worth[right][bundle]);
    this.equals = agents.map((agent) => agents.filter((other) => other === agent || alike(agent, other)));
    if (criterion.partial) this.equals.push([agents.length]);
  }

  give(position: number, agent: number): Requirement | undefined {
    this.place(position, agent);
    return this.unmet();
  }

  place(position: number, agent: number): void {
    this.owners.push(agent);
    this.lists[agent].push(position);
    this.held[agent] |= 1 << position;
  }

  /** A requirement that fails in a window which ends with the last item given. */
  unmet(): Requirement | undefined {
    for (const { requirement, definition, window } of this.testsAt[this.owners.length]) {
      const [start] = window.items;
      const bundles = start === 0 ? this.lists : this.lists.map((list) => list.filter((item) => item >= start));
      if (!holds(definition, window, bundles, requirement.factor)) return requirement;
    }
    return undefined;
  }

  takeBack(position: number, agent: number): void {
    this.owners.pop();
    this.lists[agent].pop();
    this.held[agent] &= ~(1 << position);
  }

  sizeOf(agent: number): number {
    return this.lists[agent].length;
  }

  save(): string {
    return String.fromCharCode(...this.owners);
  }

  key(): string {
    return this.save();
  }

  load(saved: string): void {
    const { owners } = this;
    while (owners.length > 0) this.takeBack(owners.length - 1, owners[owners.length - 1]);
    while (owners.length < saved.length) this.place(owners.length, saved.charCodeAt(owners.length));
  }

  firstTwin(agent: number): number {
    return this.held[agent] > 0 ? agent : (this.equals[agent].find((other) => this.held[other] === 0) as number);
  }

  utilities(): bigint[] {
    return this.problem.worth.map((row, agent) => row[this.held[agent]]);
  }

  envyGraph(): EnvyGraph {
    const { worth, kind } = this.problem;
    return envyAmongBundles(worth, this.held.slice(0, worth.length), kind);
  }
}
