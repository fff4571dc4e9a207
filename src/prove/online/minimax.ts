import { Undecided } from '../../support/errors.js';
import { WORK_BETWEEN_PAUSES, type Work } from '../all-rounds/interleave.js';
import { MOST_REMEMBERED, MOST_ROUNDS } from '../all-rounds/limits.js';
import type { Game } from './game.js';
import { type GameStates, gameStatesFor } from './game-states.js';

const WORK_OF_A_VISIT = 20;

/** The exact game, searched to a horizon. */
export class Minimax {
  /** The allocator is known to last this many rounds. */
  lasts = 0;
  /** For a situation: the most further rounds that the allocator is known to last, and the fewest that it is known not to. */
  private readonly known = new Map<number | string, { lasts: number; losesIn: number }>();
  private workReported = 0;

  constructor(
    readonly game: Game,
    readonly gameStates: GameStates = gameStatesFor(game),
  ) {}

  /** The fewest rounds in which the adversary wins, or undefined if the allocator lasts the whole game. */
  *solve(): Work<number | undefined> {
    for (; this.lasts !== this.game.rounds; this.lasts++) {
      if (this.lasts === MOST_ROUNDS) throw new Undecided(`no game is searched past ${MOST_ROUNDS} rounds`);
      if (yield* this.loses(0, [], this.lasts + 1)) return this.lasts + 1;
    }
    return undefined;
  }

  /** The adversary shows items until the allocator sees enough of them, or all of those in the `left` rounds. */
  adversaryMoves(waiting: readonly number[], left: number): boolean {
    return waiting.length <= this.game.lookahead && waiting.length < left;
  }

  /** Whether the adversary can force a failure within `left` rounds, of which the first bring the `waiting` types. */
  *loses(state: number, waiting: readonly number[], left: number): Work<boolean> {
    const { gameStates } = this;
    if (left === 0) return false;
    gameStates.work += WORK_OF_A_VISIT;
    if (gameStates.work > this.workReported + WORK_BETWEEN_PAUSES) {
      yield gameStates.work - this.workReported;
      this.workReported = gameStates.work;
    }
    if (!this.adversaryMoves(waiting, left)) {
      const rest = waiting.slice(1);
      for (const reply of gameStates.replies(state, waiting[0])) {
        if (!(yield* this.loses(reply.state, rest, left - 1))) return false;
      }
      return true;
    }
    const key = waiting.length === 0 ? gameStates.classOf(state) : `${state} ${waiting}`;
    const known = this.known.get(key) ?? { lasts: 0, losesIn: Number.POSITIVE_INFINITY };
    if (left <= known.lasts || left >= known.losesIn) return left >= known.losesIn;
    if (this.known.size >= MOST_REMEMBERED) throw new Undecided('the states of the game outgrew their memory');
    this.known.set(key, known);
    for (const type of this.game.types.columns.keys()) {
      if (yield* this.loses(state, [...waiting, type], left)) {
        known.losesIn = Math.min(known.losesIn, left);
        return true;
      }
    }
    known.lasts = left;
    return false;
  }
}
