import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import type { Board } from './board.js';
import type { Pair } from './gauge.js';
import { Ledger } from './ledger.js';
import { type Branch, type Lesson, Lessons } from './lessons.js';
import { type Noise, Ordering } from './ordering.js';

/** What a fair allocation must also satisfy. It may depend on the ledger's state alone, and treat twins alike. */
export interface Goal {
  /** At the end: the envious pairs that rule the allocation out, if any do. */
  objection?(ledger: Ledger): Pair[] | undefined;
  /** After each gift: false cuts the branch. It may grow stricter as the search goes on, never laxer. */
  allows?(ledger: Ledger, given: number, owners: Int32Array): Task<boolean>;
  /** Replaces the usual order of receivers: lower goes first. */
  rank?(position: number, agent: number): number;
}

export type Status = 'found' | 'exhausted' | 'running';

/** The characters of dead states remembered; past this the memory starts afresh. */
const MEMORY = 120_000_000;
const NO_LESSON: Lesson = [];

/** Depth-first search over the items, on explicit stacks, that can be advanced a few steps at a time. */
export class Descent {
  readonly owners: Int32Array;
  /** The most items that have been given with no obstacle. */
  deepest = 0;
  private readonly ledger: Ledger;
  private readonly ordering: Ordering;
  private readonly lessons?: Lessons;
  /** Each position's receivers, best first, ended by −1; and how many of them are tried. */
  private readonly receivers: Int16Array;
  private readonly tried: Int16Array;
  private readonly branches: (Branch[] | undefined)[] = [];
  private dead = new Map<number, Set<string>>();
  private remembered = 0;
  private position = 0;

  constructor(
    private readonly board: Board,
    rule: RemovalRule,
    private readonly goal: Goal = {},
    noise?: Noise,
  ) {
    this.ledger = new Ledger(board, rule);
    this.ordering = new Ordering(this.ledger, noise);
    const envyOnly = !goal.allows && (!goal.objection || rule.alpha.equals(1));
    if (envyOnly && Lessons.applyTo(rule)) this.lessons = new Lessons(this.ledger);
    this.owners = new Int32Array(board.length);
    this.receivers = new Int16Array(board.length * (board.agents + 1));
    this.tried = new Int16Array(board.length);
    this.open();
  }

  /** Takes up to `steps` steps. After `found`, `owners` holds the allocation. */
  *advance(steps: number): Task<Status> {
    const slice = Math.max(1, Math.floor(4096 / this.board.agents ** 2));
    for (let left = steps; left > 0; left -= slice) {
      const status = this.goal.allows ? yield* this.guardedSteps(slice) : this.plainSteps(slice);
      if (status !== 'running') return status;
      yield;
    }
    return 'running';
  }

  /** Takes back the latest gifts and starts again from there. Nothing is concluded from them, so nothing is lost. */
  retreat(gifts: number): void {
    for (const stop = Math.max(0, this.position - gifts); this.position > stop; ) {
      this.branches[this.position--] = undefined;
      this.ledger.takeBack(this.position, this.owners[this.position]);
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
        if (this.goal.allows && !(yield* this.goal.allows(this.ledger, this.position + 1, this.owners)))
          this.retract(NO_LESSON);
        else if (this.enter()) return 'found';
      }
      if (this.position < 0) return 'exhausted';
    }
    return 'running';
  }

  /** Makes the next untried gift. False if it is a dead end, or if the position had none left. */
  private descend(): boolean {
    const { ledger, lessons, position } = this;
    const receiver = this.receivers[position * (this.board.agents + 1) + this.tried[position]++];
    if (receiver < 0) {
      this.close();
      return false;
    }
    this.owners[position] = receiver;
    const obstacle = ledger.give(position, receiver);
    let lesson = obstacle ? (lessons?.fromObstacle(position, obstacle) ?? NO_LESSON) : lessons?.recall(position + 1);
    if (!lesson && this.dead.get(position + 1)?.has(ledger.key())) lesson = lessons?.fromState() ?? NO_LESSON;
    if (!lesson && position + 1 === this.board.length) {
      const objection = this.goal.objection?.(ledger);
      if (objection) lesson = lessons?.fromEnvy(objection) ?? NO_LESSON;
    }
    if (lesson) this.retract(lesson);
    return !lesson;
  }

  /** Moves past the gift just made. True if that was the last item. */
  private enter(): boolean {
    this.deepest = Math.max(this.deepest, ++this.position);
    if (this.position === this.board.length) return true;
    this.open();
    return false;
  }

  private retract(lesson: Lesson): void {
    const { position } = this;
    const receiver = this.owners[position];
    this.ledger.takeBack(position, receiver);
    if (!this.lessons) return;
    this.branches[position] ??= [];
    this.branches[position].push({ receiver, lesson });
  }

  /** Lists the position's receivers, one of each set of twins. */
  private open(): void {
    const { receivers, position, goal } = this;
    const { scores } = this.ordering;
    const { agents } = this.board;
    if (goal.rank) for (let agent = 0; agent < agents; agent++) scores[agent] = goal.rank(position, agent);
    else this.ordering.score(position);
    const first = position * (agents + 1);
    let end = first;
    for (let agent = 0; agent < agents; agent++) {
      if (this.ledger.firstTwin(agent) !== agent) continue;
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
    const lesson = this.lessons?.learn(position, this.branches[position] ?? []) ?? NO_LESSON;
    this.branches[position] = undefined;
    const key = this.ledger.key();
    this.remembered += key.length + 64;
    if (this.remembered > MEMORY) [this.dead, this.remembered] = [new Map(), 0];
    this.dead.set(position, (this.dead.get(position) ?? new Set<string>()).add(key));
    if (--this.position >= 0) this.retract(lesson);
  }
}
