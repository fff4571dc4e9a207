import type { AllRoundsResult } from '../../api/all-rounds.js';
import { type Criterion, describeCriterion } from '../../language/criterion.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational } from '../../model/rational.js';
import { formatValueList } from '../../model/value-list.js';
import type { ItemTypes } from '../../prove/all-rounds/item-types.js';
import { counted } from '../../support/words.js';
import { valueTable } from './instance.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

/** "3 agents, goods with the values 1,2". */
export function describeTypes({ agents, weights, kind, values, columns }: ItemTypes): string {
  const weighted = weights ? ` weighted ${weights.map(formatRational).join(':')}` : '';
  const which = values ? `with the values ${formatValueList(values)}` : `of ${counted(columns.length, 'type')}`;
  return `${counted(agents.length, 'agent')}${weighted}, ${kind === 'mixed' ? 'mixed items' : kind} ${which}`;
}

export function allRoundsHeading(terminal: Terminal, types: ItemTypes, criterion: Criterion): string[] {
  const setting = `${describeTypes(types)}, ${types.model} model, δ = ${formatRational(types.delta)}`;
  return wrap(terminal, `Claim: some allocation is ${describeCriterion(criterion, types.kind)}, for ${setting}.`);
}

export function allRoundsLines(terminal: Terminal, result: AllRoundsResult): string[] {
  const { verdict, reason, positions = '', covers, holdsUpTo = 0, instance } = result;
  const known = holdsUpTo > 0 ? ` It holds for up to ${counted(holdsUpTo, 'round')} of one item.` : '';
  if (instance) {
    const rounds = instance.values[0].length;
    const shorter = rounds === holdsUpTo + 1 ? ' None is shorter.' : known;
    return [
      verdictLine(
        terminal,
        verdict,
        `this counterexample of ${counted(rounds, 'round')} is confirmed exactly.${shorter}`,
      ),
      ...valueTable(terminal, instanceFromData(instance)),
    ];
  }
  if (verdict === 'unknown') return [verdictLine(terminal, verdict, `${reason}.${known}`)];
  const batches = covers === 'any-batches' ? 'with batches of any size' : 'with one item a round';
  return [
    verdictLine(terminal, verdict, `it holds for every number of rounds, ${batches}.`),
    `The verifier has checked an invariant of ${counted(positions, 'position')}.`,
  ];
}
