import { definitionOf } from '../../language/criterion.js';
import { traitsOf } from '../../language/traits.js';
import type { AnyInstanceData } from '../../model/instance.js';
import { isRestricted } from '../../question/restrictions.js';
import type { FailingOutput, Target } from '../../question/target.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/lists.js';
import { quoted, wholeNumber } from '../../support/words.js';
import type { ProveResult } from '../prove.js';
import { LIMITS as THRESHOLD_LIMITS } from './limits.js';

/** What a proof rests on. It is certified only if that is `verifier`. */
export type ProofBasis = Exclude<ProveResult['basis'], undefined>;
/** `verifier` if a counterexample's certificate was verified in this run, and `exact` if it was only confirmed. */
export type CounterexampleBasis = 'verifier' | 'exact';

export interface ThresholdRow<Data = AnyInstanceData> extends FailingOutput {
  agents: number;
  /** The claim is proved for every number of rounds from 1 to this. It is 0 if one round fails. */
  holdsUpTo: number | null;
  /** The fewest rounds with which a counterexample was found. */
  failsFrom: number | null;
  /** The weakest basis among the proofs up to `holdsUpTo`. */
  holdsBasis?: ProofBasis;
  failsBasis?: CounterexampleBasis;
  /** The counterexample. */
  instance?: Data;
  /** Why the row is not settled. */
  reason?: string;
}

export function isSettled({ holdsUpTo, failsFrom }: ThresholdRow): boolean {
  return holdsUpTo !== null && failsFrom === holdsUpTo + 1;
}

const WEAKEST_FIRST: readonly ProofBasis[] = ['recorded', 'z3', 'verifier'];

export function weakerBasis(first: ProofBasis, second: ProofBasis = first): ProofBasis {
  return WEAKEST_FIRST.indexOf(first) < WEAKEST_FIRST.indexOf(second) ? first : second;
}

/** Reads `3`, or `3..5`. */
export function parseAgentRange(given: number | string): number[] {
  const found = /^\s*(\d+)\s*(?:\.\.\s*(\d+)\s*)?$/.exec(String(given));
  if (!found)
    throw new InputError(`agents must be a whole number or a range such as 3..5, not ${quoted(String(given))}`);
  const [least, most] = [found[1], found[2] ?? found[1]].map((end) => wholeNumber('agents', end, 1, LIMITS.agents));
  if (most < least) throw new InputError(`agents: ${least}..${most} is empty; write the smaller number first`);
  if (most - least >= THRESHOLD_LIMITS.rows) {
    throw new InputError(`agents: a range may hold at most ${THRESHOLD_LIMITS.rows} numbers`);
  }
  return range(most - least + 1).map((offset) => least + offset);
}

/**
 * Whether a counterexample is sure to give one with any larger number of rounds. Repeat the batch that counts last:
 * that keeps every restriction, and the old windows and batches are still there, up to one factor that no notion sees.
 * But it changes what `overall` is asked of, may leave a class, and may renumber the rounds. Claims other than
 * fair-exists can also come true again when the new round leaves no fair allocation, or changes an algorithm's output.
 */
export function failsForMoreRounds({ claim, criterion, restrictions, shape }: Target): boolean {
  return (
    claim.name === 'fair-exists' &&
    !restrictions.classes &&
    !(shape.valuations && isRestricted(restrictions)) &&
    criterion.requirements.every(
      (requirement) => requirement.scope !== 'overall' && !traitsOf(definitionOf(requirement, shape.kind)).usesRounds,
    )
  );
}
