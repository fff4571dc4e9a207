import { type Criterion, describeCriterion } from '../../language/criterion.js';
import type { Fairness } from '../../language/fairness.js';
import type { Kind } from '../../model/instance.js';
import { roundList } from './instance.js';
import type { Terminal } from './terminal.js';
import { violationLines } from './violation.js';

export function fairnessSentence(
  { failingRounds }: Fairness,
  criterion: Criterion,
  kind: Kind,
  subject = 'the allocation',
): string {
  return failingRounds.length === 0
    ? `${subject} is ${describeCriterion(criterion, kind)}.`
    : `${subject} is not ${describeCriterion(criterion, kind)}; it fails at ${roundList(failingRounds)}.`;
}

export function fairnessDetails(terminal: Terminal, fairness: Fairness, kind: Kind): string[] {
  const lines = violationLines(terminal, fairness.violations, kind);
  return fairness.allViolationsListed ? lines : [...lines, '  More comparisons fail; check --all lists every one.'];
}
