import { type Criterion, describeCriterion, withFactor } from '../../language/criterion.js';
import { type InstanceOutline, type Kind, windowRounds } from '../../model/instance.js';
import { formatRational, ONE, type Rational } from '../../model/rational.js';
import type { Answer, CyclesResult, WelfareResult } from '../../solve/answer.js';
import type { Explanation } from '../../solve/explain.js';
import { counted, safe } from '../../support/words.js';
import { minAdjustmentsSentence, withinAdjustmentsSentence } from './adjustments.js';
import { bundleLines } from './instance.js';
import { listSentence, lotterySentence, outcomeLines, outcomeTables, subsidySentence } from './outcomes.js';
import { scheduleLines } from './schedule.js';
import { type Terminal, table, verdictLine, wrap } from './terminal.js';
import { describeViolation } from './violation.js';

const ROUNDS_SHOWN = 60;

/** The allocations that are fair so far, in window order. Long horizons show their two ends. */
export function survivorLines(
  terminal: Terminal,
  instance: InstanceOutline,
  survivors: readonly (string | bigint)[],
): string[] {
  const rounds = windowRounds(instance);
  const columns = survivors.map((count, index) => [String(rounds[index].number), String(count)]);
  const cut = columns.length > ROUNDS_SHOWN;
  const shown = cut
    ? [...columns.slice(0, ROUNDS_SHOWN / 2), ['...', '...'], ...columns.slice(-ROUNDS_SHOWN / 2)]
    : columns;
  const direction = instance.model === 'future' ? 'from each round to the end' : 'up to each round';
  return [
    ...wrap(terminal, `Allocations that are fair ${direction}${cut ? ' (--json has every round)' : ''}:`),
    ...table(terminal, [
      ['round', ...shown.map(([round]) => round)],
      ['survivors', ...shown.map(([, count]) => count)],
    ]),
  ];
}

const inline = (allocation: Record<string, readonly string[]>): string =>
  Object.entries(allocation)
    .map(([agent, items]) => `${agent} {${items.join(', ')}}`)
    .join('  ');

function deadEndLines(
  terminal: Terminal,
  instance: InstanceOutline,
  { lastRound, rounds, survivors, deadEnds }: Explanation,
): string[] {
  if (lastRound === undefined) {
    return wrap(terminal, 'The survivors of the remaining rounds are too many to follow here; --count counts them.');
  }
  const before = rounds.indexOf(lastRound) - 1;
  const total = before < 0 ? 1n : BigInt(survivors[before]);
  const lines = [
    before < 0
      ? `No way of giving out round ${lastRound} is fair:`
      : `Round ${lastRound} ends the last ${counted(total, 'survivor')}:`,
  ];
  for (const [index, { allocation, count, attempts, attemptsLeftOut }] of deadEnds.entries()) {
    const alike = count === '1' ? '' : ` (and ${BigInt(count) - 1n} that fare alike)`;
    if (before >= 0) lines.push(...wrap(terminal, safe(`${index + 1}. ${inline(allocation)}${alike}`), 2, 3));
    for (const { gift, violation } of attempts) {
      const given = Object.entries(gift).map(([agent, items]) => `${items.join(', ')} to ${agent}`);
      lines.push(
        ...wrap(
          terminal,
          safe(`${given.join('; ') || 'all unallocated'} → ${describeViolation(violation, instance.kind)}`),
          5,
          2,
        ),
      );
    }
    if (attemptsLeftOut !== '0')
      lines.push(`     The other ${attemptsLeftOut} ways fail too; --proof writes out why, if that is short enough.`);
  }
  const hidden = deadEnds.reduce((left, { count }) => left - BigInt(count), total);
  return hidden > 0n ? [...lines, `  The other ${hidden} end there too; --certificate lists every case.`] : lines;
}

/** For chores, papers quote 1/α. */
function factorInWords(alpha: Rational, kind: Kind): string {
  const inverted = kind === 'chores' && alpha.n > 0n;
  return `${formatRational(alpha)}${inverted ? ` (1/α = ${formatRational(alpha.inverse())})` : ''}`;
}

export function solveSentence(answer: Answer, criterion: Criterion, kind: Kind): string {
  const { result, alpha, pareto, noFactor, adjusting } = answer;
  if (adjusting?.most) return withinAdjustmentsSentence(answer, adjusting.most, criterion, kind);
  const fair = describeCriterion(criterion, kind);
  if (answer.drawing) return lotterySentence(result, criterion, kind);
  if (answer.paying) return subsidySentence(result, fair);
  if (result.allocations?.length) return listSentence(result, fair);
  if (noFactor)
    return `no allocation is ${fair}, and none would be with a lower factor for ${criterion.requirements[0].notion.title}.`;
  if (alpha && result.verdict === 'no')
    return `no allocation is ${fair}. The best factor is ${factorInWords(alpha, kind)}.`;
  if (alpha)
    return `this allocation is ${describeCriterion(withFactor(criterion, alpha), kind)}, and ${alpha.equals(ONE) ? 'the factor 1 is the most there is' : `${result.alpha} is the best factor`}.`;
  if (result.verdict === 'yes') return `this allocation is ${fair}${pareto ? ' and Pareto-optimal' : ''}.`;
  return result.explanation
    ? `no allocation is ${fair}.`
    : `some allocations are ${fair}, but none of them is Pareto-optimal.`;
}

export function welfareSentence(
  { kind }: InstanceOutline,
  { measure, fair, overall, aboveZero, price }: WelfareResult,
): string {
  if (aboveZero) {
    return (
      `It leaves ${counted(aboveZero.fair, 'agent')} above 0, with a Nash product of ${fair} among them. No fair allocation has more such agents, or as many with a larger product. ` +
      `The best of all allocations has ${counted(aboveZero.overall, 'agent')} above 0, with a product of ${overall}. ` +
      `The price of fairness, the ratio of the two, is ${price ?? 'not defined for different numbers of agents'}.`
    );
  }
  const title = measure === 'nash' ? 'Nash product' : `${measure} ${kind === 'chores' ? 'cost' : 'welfare'}`;
  const ratio = price ?? (fair.startsWith('-') ? 'not defined for a negative welfare' : 'unbounded');
  return (
    `Its ${title} is ${fair}, the best of any fair allocation. The best of all allocations is ${overall}. ` +
    `The price of fairness, the ratio of the two, is ${ratio}.`
  );
}

function welfareLines(terminal: Terminal, instance: InstanceOutline, welfare: WelfareResult): string[] {
  return [
    ...wrap(terminal, welfareSentence(instance, welfare)),
    'This is the best of all:',
    ...bundleLines(terminal, welfare.overallAllocation),
  ];
}

function countLines(
  terminal: Terminal,
  instance: InstanceOutline,
  result: Pick<CyclesResult, 'count' | 'survivors' | 'endingInCycle'>,
): string[] {
  if (result.count === undefined || !result.survivors) return [];
  const cyclic = result.count === '0' ? '' : `, ${result.endingInCycle} of them ending in an envy cycle`;
  return [
    ...survivorLines(terminal, instance, result.survivors),
    `In all: ${counted(result.count, 'fair allocation')}${cyclic}.`,
  ];
}

export function solveLines(
  terminal: Terminal,
  instance: InstanceOutline,
  criterion: Criterion,
  answer: Answer,
  reasons?: readonly string[],
): string[] {
  const { adjusting } = answer;
  const { verdict, allocation, unallocated, welfare, count, schedule } = answer.result;
  const explanation = adjusting || reasons ? undefined : answer.result.explanation;
  return [
    verdictLine(terminal, verdict, solveSentence(answer, criterion, instance.kind)),
    ...(allocation && verdict === 'no' ? ['This allocation reaches it:'] : []),
    ...(allocation && !answer.listing ? bundleLines(terminal, allocation, unallocated) : []),
    ...outcomeLines(terminal, outcomeTables(instance, answer.result)),
    ...(welfare ? welfareLines(terminal, instance, welfare) : []),
    ...(adjusting && !adjusting.most ? wrap(terminal, minAdjustmentsSentence(criterion, answer.result)) : []),
    ...(schedule && !allocation ? scheduleLines(terminal, schedule) : []),
    ...countLines(terminal, instance, answer.result),
    ...(reasons ?? []).flatMap((paragraph) => wrap(terminal, safe(paragraph), 2, 2)),
    ...(explanation?.survivors.length && count === undefined
      ? survivorLines(terminal, instance, explanation.survivors)
      : []),
    ...(explanation && (count === undefined || explanation.lastRound)
      ? deadEndLines(terminal, instance, explanation)
      : []),
  ];
}

export function cyclesSentence({ verdict, fairExists }: CyclesResult, criterion: Criterion): string {
  const fair = describeCriterion(criterion);
  if (verdict === 'yes') return `some allocations are ${fair}, and each of them ends in an envy cycle.`;
  return fairExists
    ? `this allocation is ${fair} and ends with no envy cycle.`
    : `there is no allocation that is ${fair}; solve shows why.`;
}

export function cycleInWords(cycle: readonly string[]): string {
  return safe([...cycle, cycle[0]].join(' → '));
}

export function cyclesLines(
  terminal: Terminal,
  instance: InstanceOutline,
  criterion: Criterion,
  result: CyclesResult,
): string[] {
  const { verdict, allocation, unallocated, example } = result;
  return [
    verdictLine(terminal, verdict, cyclesSentence(result, criterion)),
    ...(allocation ? bundleLines(terminal, allocation, unallocated) : []),
    ...(example
      ? [
          `In this one, envy runs ${cycleInWords(example.cycle)}:`,
          ...bundleLines(terminal, example.allocation, example.unallocated),
        ]
      : []),
    ...countLines(terminal, instance, result),
  ];
}
