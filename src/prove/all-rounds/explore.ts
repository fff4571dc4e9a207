import { Undecided } from '../../support/errors.js';
import { Heap } from './heap.js';
import { WORK_BETWEEN_PAUSES, type Work } from './interleave.js';
import { MOST_ENTRIES, MOST_WAITING } from './limits.js';
import { easeOf, type Position, Successors } from './position.js';
import { type Listed, PositionIndex } from './position-index.js';
import type { StateSpace } from './state-space.js';

export interface ListedPosition {
  states: Position;
  /** In a game with lookahead: the types of the items that are seen and not yet placed. */
  waiting?: readonly number[];
  /** For each type of item, a listed position that is at least as hard as the one that follows. */
  next: Listed[];
}

/** Positions that no sequence of items leads out of. The first is the start. */
export interface Invariant {
  space: StateSpace;
  positions: readonly ListedPosition[];
}

/** A kept position and an item. */
interface Step {
  from: Kept;
  type: number;
  priority: number;
}

interface Kept extends ListedPosition {
  rounds: number;
  reachedBy?: Step;
}

/** Follows all sequences of items from the start, keeping only positions to which no kept one is at least as hard. */
export class Exploration {
  readonly kept: Kept[] = [];
  /** When the shortest sequences go first: every sequence of this length leaves some state. */
  survivesUpTo = 0;
  private readonly queue = new Heap<Step>();
  private readonly index: PositionIndex;
  private readonly successors: Successors;
  private entries = 0;
  private workReported = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly order: 'hardest-first' | 'shortest-first',
  ) {
    this.index = new PositionIndex(space);
    this.successors = new Successors(space);
  }

  get waiting(): number {
    return this.queue.size;
  }

  /** Ends with an invariant, or with a sequence of types that no state survives. That may be the precision's fault. */
  *run(): Work<Invariant | number[]> {
    const { space, kept, queue } = this;
    let fatal = yield* this.keep({ states: space.start, next: [], rounds: 0 });
    for (let step = queue.pop(); step && !fatal; step = queue.pop()) {
      const { from, type } = step;
      if (this.order === 'shortest-first') this.survivesUpTo = from.rounds + 1;
      // Working it out again costs less than storing the many positions that turn out not to be needed.
      const states = this.successors.after(space.discounted(from.states), type);
      const harder = this.index.findHarder(states);
      from.next[type] = harder ?? { position: kept.length, renaming: 0 };
      if (!harder) fatal = yield* this.keep({ states, next: [], rounds: from.rounds + 1, reachedBy: step });
      if (this.pauseIsDue) yield this.newWork();
    }
    if (!fatal) return { space, positions: kept };
    const sequence: number[] = [];
    for (let step: Step | undefined = fatal; step; step = step.from.reachedBy) sequence.push(step.type);
    return sequence.reverse();
  }

  /** Lists the position and queues what follows it. Returns a step that leaves no state, if there is one. */
  private *keep(from: Kept): Work<Step | undefined> {
    const { space } = this;
    this.entries += from.states.length;
    if (this.entries > MOST_ENTRIES || this.queue.size > MOST_WAITING)
      throw new Undecided('the positions outgrew their memory');
    this.index.add(from.states, this.kept.push(from) - 1);
    const discounted = space.discounted(from.states);
    for (let type = 0; type < space.typeCount; type++) {
      const states = this.successors.after(discounted, type);
      if (states.length === 0) return { from, type, priority: 0 };
      const ease = easeOf(space, states);
      // The arc tangent keeps the order of eases, within less than one round.
      this.queue.push({
        from,
        type,
        priority: this.order === 'hardest-first' ? ease : from.rounds + Math.atan(ease) / 4,
      });
      if (this.pauseIsDue) yield this.newWork();
    }
    return undefined;
  }

  private get pauseIsDue(): boolean {
    return this.index.work + this.successors.work > this.workReported + WORK_BETWEEN_PAUSES;
  }

  private newWork(): number {
    const before = this.workReported;
    this.workReported = this.index.work + this.successors.work;
    return this.workReported - before;
  }
}
