import { type AllocateResult, EXACT_SOLVER } from '../../algorithms/allocate.js';
import { type Criterion, describeCriterion } from '../../language/criterion.js';
import type { InstanceOutline } from '../../model/instance.js';
import { counted, safe } from '../../support/words.js';
import { fairnessDetails, fairnessSentence } from './fairness.js';
import { bundleLines } from './instance.js';
import { scheduleLines, someItems } from './schedule.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

const nameOf = ({ algorithm }: AllocateResult): string => (algorithm === EXACT_SOLVER ? 'the exact solver' : algorithm);

export function choiceSentences(result: AllocateResult): string[] {
  return result.chosenBecause === undefined ? [] : [`Chose ${nameOf(result)}: ${result.chosenBecause}.`];
}

export function allocateSentence(result: AllocateResult, criterion: Criterion, { kind }: InstanceOutline): string {
  if (!result.allocation) return `no allocation is ${describeCriterion(criterion, kind)}.`;
  return fairnessSentence(
    result,
    criterion,
    kind,
    `the ${result.schedule ? 'schedule' : 'allocation'} of ${nameOf(result)}`,
  );
}

export function adjustmentSentences({ items, batches }: InstanceOutline, result: AllocateResult): string[] {
  const { adjustments, adjustmentBound } = result;
  if (adjustments === undefined) return [];
  const size = `m = ${items.length} goods in T = ${batches.length} rounds`;
  const bound = adjustmentBound === undefined ? '' : `; the bound for ${size} is ${adjustmentBound}`;
  return [`It makes ${counted(adjustments, 'adjustment')}${bound}.`];
}

function stepLines(terminal: Terminal, { model }: InstanceOutline, { steps }: AllocateResult): string[] {
  if (!steps) return [];
  if (steps.length === 0) return ['The exact solver searches, so it has no steps to trace.'];
  return [
    model === 'future' ? 'Steps, from the last round back:' : 'Steps:',
    ...steps.flatMap(({ round, text }, index) => [
      ...(steps[index - 1]?.round === round ? [] : [`  Round ${round}`]),
      ...wrap(terminal, safe(text), 4, 2),
    ]),
  ];
}

function outputLines(terminal: Terminal, { schedule, allocation, unallocated }: AllocateResult): string[] {
  if (schedule) return scheduleLines(terminal, schedule);
  if (!allocation) return wrap(terminal, 'solve shows why, and solve --min-adjustments what it takes to mend that.');
  const bundles = Object.entries(allocation).map(([agent, items]) => [agent, someItems(items, 1000)]);
  return bundleLines(terminal, Object.fromEntries(bundles), unallocated && someItems(unallocated, 1000));
}

export function allocateLines(
  terminal: Terminal,
  instance: InstanceOutline,
  criterion: Criterion,
  result: AllocateResult,
): string[] {
  const details = fairnessDetails(terminal, result, instance.kind);
  return [
    ...choiceSentences(result).flatMap((sentence) => wrap(terminal, sentence)),
    ...stepLines(terminal, instance, result),
    verdictLine(terminal, result.verdict, allocateSentence(result, criterion, instance)),
    ...outputLines(terminal, result),
    ...adjustmentSentences(instance, result),
    ...(details.length > 0 ? ['What fails:', ...details] : []),
  ];
}
