import type { Ending } from '../../solve/engine.js';

/** What a draft should become. */
export interface Aim {
  /** Only this many rounds, in window order, are looked at. */
  rounds: number;
  /** No survivor of the last of them may have this ending; for `any`, none may be left. */
  ending: Ending;
  /** Each earlier round keeps a survivor with the ending. */
  tight: boolean;
  /** The last round is not the shape's last. It too must keep a survivor with the ending, among as few as can be. */
  growing: boolean;
  alpha: number;
}

/**
 * Scores drafts in doubles. A judge only steers: whatever it passes is decided again exactly.
 * Scores weigh the survivors of each round, the latest most, so that fewer of them means closer to the aim.
 */
export interface Judge {
  /** 0 when the aim is met. Infinity as soon as the score is known to be above `limit`. */
  score(values: Float64Array, aim: Aim, limit: number): number;
  /** Steps taken so far. It stands in for time, so that runs do not depend on the machine. */
  work: number;
}

/** How much less a round's survivors weigh than the next round's. */
const FADING = 0.3;

/** The weight of one survivor of each round. Where an ending is asked for, those that have it weigh 1 more. */
export function survivorWeights({ rounds, ending, growing }: Aim): number[] {
  const last = ending === 'any' || growing ? 1 : FADING;
  return Array.from({ length: rounds }, (_, round) => last * (growing ? 0.6 : FADING) ** (rounds - 1 - round));
}
