import type { Task } from '../../support/budget.js';
import type { Random } from '../../support/random.js';
import type { Draft } from './draft.js';
import type { Aim, Judge } from './judge.js';

const WORK_BETWEEN_PAUSES = 100_000;
/** Making and undoing a move costs about this many of a judge's steps. */
const WORK_OF_A_MOVE = 20;

/** Simulated annealing of one draft, on the logarithm of a judge's score. */
export class Annealer {
  evaluations = 0;
  /** The draft's score when the latest run ended. */
  score = Number.POSITIVE_INFINITY;

  constructor(
    readonly draft: Draft,
    readonly judge: Judge,
    private readonly random: Random,
  ) {}

  /** Tries up to `moves` moves, and no more than `work`. True as soon as the aim is met. */
  *run(aim: Aim, temperature: number, moves: number, work = Number.POSITIVE_INFINITY): Task<boolean> {
    const { judge } = this;
    const stopAt = judge.work + work;
    this.score = judge.score(this.draft.refresh(), aim, Number.POSITIVE_INFINITY);
    this.evaluations++;
    for (let left = moves; left > 0 && this.score > 0 && judge.work < stopAt; ) {
      left = this.burst(aim, temperature, left, Math.min(stopAt, judge.work + WORK_BETWEEN_PAUSES));
      yield;
    }
    return this.score === 0;
  }

  private burst(aim: Aim, temperature: number, moves: number, stopAt: number): number {
    const { draft, judge, random } = this;
    let left = moves;
    for (; left > 0 && this.score > 0 && judge.work < stopAt; left--) {
      judge.work += WORK_OF_A_MOVE;
      if (!draft.move(random)) continue;
      // Drawing the Metropolis threshold first lets the judge give up on a bad draft early.
      const limit = this.score * Math.exp(-temperature * Math.log(1 - random.fraction()));
      const score = judge.score(draft.refresh(), aim, limit);
      this.evaluations++;
      if (score <= limit) this.score = score;
      else draft.undo();
    }
    return left;
  }
}
