import type { Budget } from '../../support/budget.js';
import type { Random } from '../../support/random.js';
import type { Objective, Scorer } from '../score/scorer.js';
import type { CandidateValues } from './candidate-values.js';

const WORK_BETWEEN_PAUSES = 100_000;
/** Making and undoing a move costs about this many of a scorer's steps. */
const WORK_OF_A_MOVE = 20;

/** Simulated annealing of candidate values, on the logarithm of their score. */
export class Annealer {
  evaluations = 0;
  /** The candidate's score when the latest run ended. */
  score = Number.POSITIVE_INFINITY;

  constructor(
    readonly candidate: CandidateValues,
    readonly scorer: Scorer,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {}

  /** Tries up to `moves` moves, and no more than `work`. True as soon as the objective is met. */
  async run(
    objective: Objective,
    temperature: number,
    moves: number,
    work = Number.POSITIVE_INFINITY,
  ): Promise<boolean> {
    const { scorer } = this;
    const stopAt = scorer.work + work;
    await this.budget.pause();
    this.score = scorer.score(this.candidate.refresh(), objective, Number.POSITIVE_INFINITY);
    this.evaluations++;
    for (let left = moves; left > 0 && this.score > 0 && scorer.work < stopAt; ) {
      left = this.burst(objective, temperature, left, Math.min(stopAt, scorer.work + WORK_BETWEEN_PAUSES));
      await this.budget.pause();
    }
    return this.score === 0;
  }

  private burst(objective: Objective, temperature: number, moves: number, stopAt: number): number {
    const { candidate, scorer, random } = this;
    let left = moves;
    for (; left > 0 && this.score > 0 && scorer.work < stopAt; left--) {
      scorer.work += WORK_OF_A_MOVE;
      if (!candidate.move(random)) continue;
      // Drawing the Metropolis threshold first lets the scorer give up on a bad candidate early.
      const limit = this.score * Math.exp(-temperature * Math.log(1 - random.fraction()));
      const score = scorer.score(candidate.refresh(), objective, limit);
      this.evaluations++;
      if (score <= limit) this.score = score;
      else candidate.undo();
    }
    return left;
  }
}
