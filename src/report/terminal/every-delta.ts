import { type Criterion, describeCriterion } from '../../language/criterion.js';
import type { Kind } from '../../model/instance.js';
import { formatPolynomial } from '../../model/polynomial.js';
import type { DeltaInterval, EveryDelta, IntervalEnd } from '../../solve/every-delta/answer.js';
import { counted } from '../../support/words.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

const isFraction = ({ polynomial }: IntervalEnd): boolean => polynomial.length === 2;
/** Any wider interval has an example strictly inside. */
export const isPoint = ({ from, example }: DeltaInterval): boolean =>
  example === undefined || (isFraction(from) && example === from.between[0]);

const numberText = (end: IntervalEnd): string => (isFraction(end) ? end.between[0] : `≈${end.about}`);

/** "1/2 < δ ≤ 1". */
export function intervalText(interval: DeltaInterval): string {
  const { from, to } = interval;
  if (isPoint(interval)) return isFraction(from) ? `δ = ${from.between[0]}` : `δ ≈ ${from.about}`;
  return `${numberText(from)} ${from.included ? '≤' : '<'} δ ${to.included ? '≤' : '<'} ${numberText(to)}`;
}

/** What each irrational end is. */
export function rootSentences(interval: DeltaInterval): string[] {
  return (isPoint(interval) ? [interval.from] : [interval.from, interval.to])
    .filter((end) => !isFraction(end))
    .map(({ about, polynomial }) => `≈${about} is a root of ${formatPolynomial(polynomial.map(BigInt), 'δ')}`);
}

export function failingLines(terminal: Terminal, failsFor: readonly DeltaInterval[]): string[] {
  return failsFor.flatMap((interval) => [
    ...wrap(terminal, intervalText(interval) + (isPoint(interval) ? '' : `, such as ${interval.example}`), 2, 2),
    ...rootSentences(interval).flatMap((sentence) => wrap(terminal, sentence, 4, 2)),
  ]);
}

export function everyDeltaSentence({ failsFor }: EveryDelta, criterion: Criterion, kind: Kind): string {
  const fair = describeCriterion(criterion, kind);
  return failsFor.length === 0
    ? `for every δ in (0, 1], some allocation is ${fair}.`
    : `for these δ in (0, 1], and for no others, no allocation is ${fair}.`;
}

export const NO_CERTIFICATE = 'This is computed exactly, and has no certificate.';

export function everyDeltaLines(terminal: Terminal, answer: EveryDelta, criterion: Criterion, kind: Kind): string[] {
  const { failsFor, fairFor } = answer;
  const allocations = new Set(fairFor.map(({ allocation }) => JSON.stringify(allocation))).size;
  const covered = failsFor.length === 0 ? 'Every δ' : 'Every other δ';
  const cover =
    allocations === 0 ? '' : `${covered} is covered by ${counted(allocations, 'allocation')}: see --json or --report. `;
  return [
    verdictLine(terminal, failsFor.length === 0 ? 'yes' : 'no', everyDeltaSentence(answer, criterion, kind)),
    ...failingLines(terminal, failsFor),
    ...wrap(terminal, cover + NO_CERTIFICATE),
  ];
}
