import type { Task } from '../../support/budget.js';
import type { Random } from '../../support/random.js';
import type { Annealer } from './annealer.js';
import type { Aim } from './judge.js';

/** Items beyond one for each agent that can be annealed all at once. */
const SHORT = 8;
const MOVES_A_BATCH = 600;

/** One try from fresh values, of about `work` steps. True if the draft then meets the aim. */
export function* attempt(annealer: Annealer, aim: Aim, random: Random, work: number): Task<boolean> {
  const { draft, judge } = annealer;
  const stopAt = judge.work + work;
  draft.randomize(random);
  const { ends, rowOf, columnOf } = draft.layout;
  const ownColumns = draft.columns > columnOf.length - rowOf.length && !draft.layout.columnsMove;
  if (columnOf.length > rowOf.length + SHORT && ownColumns) {
    // A long draft drowns in survivors, so it is grown a batch at a time while they are kept few.
    for (let rounds = 1; rounds < aim.rounds; rounds++) {
      const end = columnOf[ends[rounds - 1] - 1] + 1;
      draft.focus = { start: Math.max(0, end - 2 * SHORT), end };
      yield* annealer.run({ ...aim, rounds, growing: true }, 0.03, MOVES_A_BATCH, work / aim.rounds / 2);
    }
    draft.focus = {
      start: random.fraction() < 0.5 ? 0 : Math.max(0, draft.columns - rowOf.length - SHORT),
      end: draft.columns,
    };
  }
  const temperature = 0.02 * 5 ** random.fraction();
  return yield* annealer.run(aim, temperature, Number.POSITIVE_INFINITY, stopAt - judge.work);
}

const FINEST_STEP = 2e-4;

/** From a draft that meets the aim, lowers α in ever finer steps. The draft ends at the lowest α that it met. */
export function* lowerAlpha(annealer: Annealer, aim: Aim, random: Random, work: number): Task<void> {
  const { draft } = annealer;
  let { alpha } = aim;
  let kept = draft.snapshot();
  draft.focus = { start: 0, end: draft.columns };
  for (let step = 0.02; step >= FINEST_STEP && alpha > step; ) {
    const temperature = 0.01 * 5 ** random.fraction();
    if (yield* annealer.run({ ...aim, alpha: alpha - step }, temperature, Number.POSITIVE_INFINITY, work)) {
      alpha -= step;
      kept = draft.snapshot();
    } else {
      draft.restore(kept);
      step /= 3;
    }
  }
}
