import { anyInstanceFromData } from '../../model/bundle-data.js';
import type { ProveResult } from '../../prove/prove.js';
import type { Target } from '../../question/target.js';
import { counted } from '../../support/words.js';
import { describeShape, valueTable } from './instance.js';
import { recordedLines } from './recorded.js';
import { counterAllocationLines, describeClaim, describeRestrictions } from './search.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

export function proveHeading(terminal: Terminal, target: Target): string[] {
  return wrap(
    terminal,
    `Claim: ${describeClaim(target)}, for ${describeShape(target.shape)}${describeRestrictions(target)}.`,
  );
}

function whereItHolds(target: Target, { vacuous }: ProveResult): string {
  if (vacuous) return 'it holds, but only because no instance of this shape is of the kind assumed.';
  const { kind, valuations, model, batches } = target.shape;
  const sign = valuations === 'monotone' ? 'monotone ' : kind === 'mixed' ? '' : 'non-negative ';
  const values = `${sign}real ${valuations ? 'bundle ' : ''}values`;
  const added = valuations && model === 'future' && batches.length > 1 ? ', added up over the batches' : '';
  return `it holds for all ${values}${describeRestrictions(target) ? ' that meet these restrictions' : ''}${added}.`;
}

export function proveLines(terminal: Terminal, target: Target, result: ProveResult): string[] {
  const { verdict, reason, basis, cubes, cubesClosed, instance } = result;
  if (verdict === 'no' && instance) {
    return [
      verdictLine(terminal, 'no', 'this is a counterexample, confirmed exactly.'),
      ...valueTable(terminal, anyInstanceFromData(instance)),
      ...counterAllocationLines(terminal, result, result.claim),
    ];
  }
  if (verdict === 'unknown')
    return [verdictLine(terminal, verdict, `${reason}. Done so far: ${cubesClosed} of ${counted(cubes, 'case')}.`)];
  if (basis === 'recorded') {
    const sentence = `as recorded, ${whereItHolds(target, result)}`;
    return [verdictLine(terminal, verdict, sentence), ...recordedLines(terminal, result)];
  }
  return [
    verdictLine(terminal, verdict, whereItHolds(target, result)),
    basis === 'z3'
      ? 'This rests on Z3 alone: no certificate has been checked.'
      : `The verifier has checked every step of its ${counted(cubes, 'case')}.`,
  ];
}
