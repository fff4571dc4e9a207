import { type Criterion, describeCriterion } from '../../language/criterion.js';
import type { Kind } from '../../model/instance.js';
import type { Answer, SolveResult } from '../../solve/answer.js';
import { counted } from '../../support/words.js';

/** What follows the verdict of `solve --min-adjustments`. */
export function minAdjustmentsSentence(criterion: Criterion, { adjustments }: SolveResult): string {
  const fair = describeCriterion(criterion);
  if (adjustments === undefined) return `No schedule is ${fair}, however many adjustments it makes.`;
  return adjustments === '0'
    ? 'No adjustment is needed.'
    : `This schedule is ${fair} with ${counted(adjustments, 'adjustment')}, and none has fewer.`;
}

/** The verdict of `solve --adjustments`. */
export function withinAdjustmentsSentence({ result }: Answer, most: number, criterion: Criterion, kind: Kind): string {
  const fair = describeCriterion(criterion, kind);
  if (result.adjustments === undefined) return `no schedule with at most ${counted(most, 'adjustment')} is ${fair}.`;
  return result.adjustments === '0'
    ? `this allocation is ${fair}, with no adjustment.`
    : `this schedule is ${fair}, with ${counted(result.adjustments, 'adjustment')}.`;
}
