import { type Criterion, describeCriterion, libraryRuleOf } from '../../language/criterion.js';
import { type AnyInstance, windowRounds } from '../../model/instance.js';
import { countableState } from '../../solve/general/state.js';
import { countStates, countSurvivors, type SurvivorCounts } from '../../solve/native/count.js';
import { IntegerInstance } from '../../solve/native/integer-instance.js';
import type { Task } from '../../support/budget.js';
import { counted } from '../../support/words.js';
import type { Allowance } from './allowance.js';
import type { Survivors } from './data.js';
import { displayNumber, displayText, log10 } from './display.js';
import { askedOf, type Excerpt } from './excerpt.js';
import { grouped } from './text.js';

/** Machine words copied. */
const WORK = 10_000_000;
const STEP_OVERHEAD = 200;
/** The engine keeps longer values as bigints, which are slower to copy. */
const BIGINT_COST = 4;
const SENTENCE_LENGTH = 2_000;
const MOST_POINTS = 5_000;

export const NOT_COUNTED: Survivors = {
  points: [],
  conclusion: '',
  notes: ['The survivors were not counted: the instance is too large, or time ran out.'],
};

/** How many allocations are fair so far after each round, for as many rounds as can be counted in full. */
export function* survivorsOf(
  instance: AnyInstance,
  criterion: Criterion,
  excerpt: Excerpt,
  allowance: Allowance,
): Task<Survivors> {
  const rule = libraryRuleOf(criterion, instance.kind);
  const agents = instance.agents.length;
  const types = rule && !excerpt.worth ? new IntegerInstance(excerpt, rule).types : agents;
  const stepCost = STEP_OVERHEAD + agents * agents * types * (excerpt.words > 1 ? BIGINT_COST * excerpt.words : 1);
  const steps = allowance.part(WORK) / stepCost;
  if (steps < 1) return NOT_COUNTED;
  const stop = (taken: number): boolean => taken > steps;
  const counts = yield* allowance.attempt(
    rule && !excerpt.worth
      ? countSurvivors(excerpt, rule, stop)
      : countStates(excerpt, countableState(excerpt, askedOf(excerpt, criterion)), stop),
  );
  if (!counts || counts.survivors.length === 0) return NOT_COUNTED;
  const rounds = windowRounds(instance);
  const fatal = counts.survivors.indexOf(0n);
  // Once nothing survives, nothing survives any later round either.
  const known = fatal >= 0 ? rounds.length : counts.survivors.length;
  const points = rounds.slice(0, Math.min(known, MOST_POINTS)).map(({ number }, index) => {
    const count = counts.survivors[index] ?? 0n;
    return { round: number, count: displayNumber(count), log: count === 0n ? null : log10(count) };
  });
  const shown = `${grouped(points.length)} of ${grouped(rounds.length)} rounds`;
  const caveat =
    known < rounds.length ? ' The rest were not counted, so it does not give the number of fair allocations.' : '';
  const notes = points.length < rounds.length ? [`Cut short: the chart has only ${shown}.${caveat}`] : [];
  const fair = displayText(describeCriterion(criterion), SENTENCE_LENGTH);
  if (fatal >= 0) {
    return {
      points,
      notes,
      conclusion: `Nothing survives round ${rounds[fatal].number}, so no allocation is ${fair}.`,
    };
  }
  return { points, notes, conclusion: counts.complete && excerpt.whole ? describeCount(counts, fair) : '' };
}

function describeCount({ survivors, cyclic }: SurvivorCounts, fair: string): string {
  const count = survivors[survivors.length - 1];
  const share = cyclic === 0n ? 'none ends' : cyclic === count ? 'every one ends' : `${displayNumber(cyclic)} of them`;
  const verb = cyclic === 0n || cyclic === count ? '' : cyclic === 1n ? ' ends' : ' end';
  return `${counted(displayNumber(count), 'allocation is', 'allocations are')} ${fair}; ${share}${verb} in an envy cycle.`;
}
