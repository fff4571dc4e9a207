import { type Criterion, describeCriterion } from '../../language/criterion.js';
import type { FewestAdjustments } from '../../solve/min-adjustments.js';
import { counted } from '../../support/words.js';
import { scheduleLines } from './schedule.js';
import { type Terminal, wrap } from './terminal.js';

export function minAdjustmentsSentence(criterion: Criterion, fewest: FewestAdjustments | undefined): string {
  const fair = describeCriterion(criterion);
  if (!fewest) return `No schedule is ${fair}, however many adjustments it makes.`;
  const { adjustments } = fewest.data;
  return adjustments === '0'
    ? 'No adjustment is needed.'
    : `This schedule is ${fair} with ${counted(adjustments, 'adjustment')}, and none has fewer.`;
}

/** The lines that follow the verdict of `solve`. */
export function minAdjustmentsLines(
  terminal: Terminal,
  criterion: Criterion,
  fewest: FewestAdjustments | undefined,
): string[] {
  const schedule = fewest && fewest.data.adjustments !== '0' ? scheduleLines(terminal, fewest.data.schedule) : [];
  return [...wrap(terminal, minAdjustmentsSentence(criterion, fewest)), ...schedule];
}
