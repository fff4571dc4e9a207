import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import type { Pair } from './fairness-pruner.js';
import type { IntegerInstance } from './integer-instance.js';
import { type Nogood, Nogoods, type RefutedChoice } from './nogoods.js';
import { type Noise, Ordering } from './ordering.js';
import { PartialAllocation } from './partial-allocation.js';

/** What a fair allocation must also satisfy. It may depend on the current state alone, and treat twins alike. */
export interface Goal {
  /** At the end: the envious pairs that rule the allocation out, if any do. */
  objection?(partial: PartialAllocation): Pair[] | undefined;
  /** After each placement: false cuts the branch. It may grow stricter as the search goes on, never laxer. */
  allows?(partial: PartialAllocation, given: number, owners: Int32Array): Task<boolean>;
  /** Replaces the usual order of receivers: lower goes first. */
  rank?(position: number, agent: number): number;
}

export type Status = 'found' | 'exhausted' | 'running';

/** The characters of dead states remembered; past this the memory starts afresh. */
const MEMORY = 120_000_000;
const NO_NOGOOD: Nogood = [];

/** Depth-first search over the items, on explicit stacks, that can be advanced a few steps at a time. */
export class DepthFirstSearch {
  readonly owners: Int32Array;
  /** The most items that have been given with no obstacle. */
  deepest = 0;
  private readonly partial: PartialAllocation;
  private readonly ordering: Ordering;
  private readonly nogoods?: Nogoods;
  /** Each position's receivers, best first, ended by −1; and how many of them are tried. */
  private readonly receivers: Int16Array;
  private readonly tried: Int16Array;
  private readonly branches: (RefutedChoice[] | undefined)[] = [];
  private dead = new Map<number, Set<string>>();
  private remembered = 0;
  private position = 0;

  constructor(
    private readonly integers: IntegerInstance,
    rule: RemovalRule,
    private readonly goal: Goal = {},
    noise?: Noise,
  ) {
    this.partial = new PartialAllocation(integers, rule);
    this.ordering = new Ordering(this.partial, noise);
    const envyOnly = !goal.allows && (!goal.objection || rule.alpha.equals(1));
    if (envyOnly && Nogoods.applyTo(rule)) this.nogoods = new Nogoods(this.partial);
    this.owners = new Int32Array(integers.length);
    this.receivers = new Int16Array(integers.length * (integers.agents + 1));
    this.tried = new Int16Array(integers.length);
    this.open();
  }

  /** Takes up to `steps` steps. After `found`, `owners` holds the allocation. */
  *advance(steps: number): Task<Status> {
    const slice = Math.max(1, Math.floor(4096 / this.integers.agents ** 2));
    for (let left = steps; left > 0; left -= slice) {
      const status = this.goal.allows ? yield* this.guardedSteps(slice) : this.plainSteps(slice);
      if (status !== 'running') return status;
      yield;
    }
    return 'running';
  }

  /** Takes back the latest placements and starts again from there. Nothing is concluded from them, so nothing is lost. */
  retreat(placements: number): void {
    for (const stop = Math.max(0, this.position - placements); this.position > stop; ) {
      this.branches[this.position--] = undefined;
      this.partial.takeBack(this.position, this.owners[this.position]);
    }
    this.branches[this.position] = undefined;
    this.open();
  }

  private plainSteps(steps: number): Status {
    for (let step = 0; step < steps; step++) {
      if (this.descend() && this.enter()) return 'found';
      if (this.position < 0) return 'exhausted';
    }
    return 'running';
  }

  private *guardedSteps(steps: number): Task<Status> {
    for (let step = 0; step < steps; step++) {
      if (this.descend()) {
        if (this.goal.allows && !(yield* this.goal.allows(this.partial, this.position + 1, this.owners)))
          this.retract(NO_NOGOOD);
        else if (this.enter()) return 'found';
      }
      if (this.position < 0) return 'exhausted';
    }
    return 'running';
  }

  /** Makes the next untried placement. False if it is a dead end, or if the position had none left. */
  private descend(): boolean {
    const { partial, nogoods, position } = this;
    const receiver = this.receivers[position * (this.integers.agents + 1) + this.tried[position]++];
    if (receiver < 0) {
      this.close();
      return false;
    }
    this.owners[position] = receiver;
    const obstacle = partial.give(position, receiver);
    let nogood = obstacle ? (nogoods?.fromObstacle(position, obstacle) ?? NO_NOGOOD) : nogoods?.recall(position + 1);
    if (!nogood && this.dead.get(position + 1)?.has(partial.key())) nogood = nogoods?.fromState() ?? NO_NOGOOD;
    if (!nogood && position + 1 === this.integers.length) {
      const objection = this.goal.objection?.(partial);
      if (objection) nogood = nogoods?.fromEnvy(objection) ?? NO_NOGOOD;
    }
    if (nogood) this.retract(nogood);
    return !nogood;
  }

  /** Moves past the placement just made. True if that was the last item. */
  private enter(): boolean {
    this.deepest = Math.max(this.deepest, ++this.position);
    if (this.position === this.integers.length) return true;
    this.open();
    return false;
  }

  private retract(nogood: Nogood): void {
    const { position } = this;
    const receiver = this.owners[position];
    this.partial.takeBack(position, receiver);
    if (!this.nogoods) return;
    this.branches[position] ??= [];
    this.branches[position].push({ receiver, nogood });
  }

  /** Lists the position's receivers, one of each set of twins. */
  private open(): void {
    const { receivers, position, goal } = this;
    const { scores } = this.ordering;
    const { agents } = this.integers;
    if (goal.rank) for (let agent = 0; agent < agents; agent++) scores[agent] = goal.rank(position, agent);
    else this.ordering.score(position);
    const first = position * (agents + 1);
    let end = first;
    for (let agent = 0; agent < agents; agent++) {
      if (this.partial.firstTwin(agent) !== agent) continue;
      let place = end++;
      for (; place > first && scores[receivers[place - 1]] > scores[agent]; place--)
        receivers[place] = receivers[place - 1];
      receivers[place] = agent;
    }
    receivers[end] = -1;
    this.tried[position] = 0;
  }

  /** Every branch of the position is dead, so its state is. */
  private close(): void {
    const { position } = this;
    const nogood = this.nogoods?.learn(position, this.branches[position] ?? []) ?? NO_NOGOOD;
    this.branches[position] = undefined;
    const key = this.partial.key();
    this.remembered += key.length + 64;
    if (this.remembered > MEMORY) [this.dead, this.remembered] = [new Map(), 0];
    this.dead.set(position, (this.dead.get(position) ?? new Set<string>()).add(key));
    if (--this.position >= 0) this.retract(nogood);
  }
}
