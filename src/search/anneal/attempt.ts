import type { Random } from '../../support/random.js';
import type { Objective } from '../score/scorer.js';
import type { Annealer } from './annealer.js';
import type { Plan } from './plan.js';

/** Items beyond one for each agent that can be annealed all at once. */
const SHORT = 8;
const MOVES_A_BATCH = 600;

/** One try from fresh values, of about `work` steps. True if the candidate then meets the objective. */
export async function attempt(
  annealer: Annealer,
  { objective, moves }: Plan,
  random: Random,
  work: number,
): Promise<boolean> {
  const { candidate, scorer } = annealer;
  const stopAt = scorer.work + work;
  candidate.randomize(random);
  if (moves !== undefined) return annealWithPenalties(annealer, objective, moves, work);
  const { ends, rowOf, columnOf } = candidate.layout;
  const ownColumns = candidate.columns > columnOf.length - rowOf.length && !candidate.layout.columnsMove;
  if (columnOf.length > rowOf.length + SHORT && ownColumns && objective.rounds > 1) {
    // A long candidate drowns in survivors, so it is grown a batch at a time while they are kept few.
    for (let rounds = 1; rounds < objective.rounds; rounds++) {
      const end = columnOf[ends[rounds - 1] - 1] + 1;
      candidate.focus = { start: Math.max(0, end - 2 * SHORT), end };
      await annealer.run({ ...objective, rounds, growing: true }, 0.03, MOVES_A_BATCH, work / objective.rounds / 2);
    }
    candidate.focus = {
      start: random.fraction() < 0.5 ? 0 : Math.max(0, candidate.columns - rowOf.length - SHORT),
      end: candidate.columns,
    };
  }
  const temperature = 0.02 * 5 ** random.fraction();
  return annealer.run(objective, temperature, Number.POSITIVE_INFINITY, stopAt - scorer.work);
}

const MOVES_BETWEEN_PENALTIES = 20;

async function annealWithPenalties(
  annealer: Annealer,
  objective: Objective,
  moves: number,
  work: number,
): Promise<boolean> {
  const { candidate, scorer } = annealer;
  const stopAt = scorer.work + work;
  for (let left = moves; left > 0 && scorer.work < stopAt; left -= MOVES_BETWEEN_PENALTIES) {
    if (await annealer.run(objective, 0.15, MOVES_BETWEEN_PENALTIES, stopAt - scorer.work)) return true;
    scorer.penalize?.(candidate.refresh(), objective);
  }
  return false;
}

const FINEST_STEP = 2e-4;

/** From a candidate that meets the objective, lowers α in ever finer steps. The candidate ends at the lowest α that it met. */
export async function lowerAlpha(
  annealer: Annealer,
  objective: Objective,
  random: Random,
  work: number,
): Promise<void> {
  const { candidate } = annealer;
  let { alpha } = objective;
  let kept = candidate.snapshot();
  candidate.focus = { start: 0, end: candidate.columns };
  for (let step = 0.02; step >= FINEST_STEP && alpha > step; ) {
    const temperature = 0.01 * 5 ** random.fraction();
    if (await annealer.run({ ...objective, alpha: alpha - step }, temperature, Number.POSITIVE_INFINITY, work)) {
      alpha -= step;
      kept = candidate.snapshot();
    } else {
      candidate.restore(kept);
      step /= 3;
    }
  }
}
