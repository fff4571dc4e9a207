import { anyInstanceFromData } from '../../model/bundle-data.js';
import { formatRational } from '../../model/rational.js';
import type { ThresholdRow } from '../../prove/threshold/table.js';
import type { Target } from '../../question/target.js';
import type { DecidedSize, ThresholdResult } from '../../series/threshold-run.js';
import { counted } from '../../support/words.js';
import { BASIS_WORDS, withBasis } from './basis.js';
import { valueTable } from './instance.js';
import { counterAllocationLines, describeClaim, describeRestrictions } from './search.js';
import { type Terminal, table, verdictLine, wrap } from './terminal.js';

/** The widths are fixed, since the lines are printed one at a time. */
function sizeColumns(agents: string, rounds: string, rest: string): string {
  return `  ${agents.padStart(6)}  ${rounds.padStart(6)}  ${rest}`;
}

export function thresholdHeading(terminal: Terminal, target: Target): string[] {
  const { batches, kind, model, delta, valuations } = target.shape;
  const items = counted(batches[0], kind === 'mixed' ? 'mixed item' : kind.slice(0, -1));
  const setting = `${items} a round, ${valuations ? `${valuations} bundle values, ` : ''}${model} model, δ = ${formatRational(delta)}`;
  return [
    ...wrap(terminal, `Claim: ${describeClaim(target)}, for ${setting}${describeRestrictions(target)}.`),
    sizeColumns('agents', 'rounds', 'the claim'),
  ];
}

export function sizeLine({ agents, rounds, basis, result }: DecidedSize): string {
  return sizeColumns(`${agents}`, `${rounds}`, `${result.instance ? 'fails' : 'holds'} (${BASIS_WORDS[basis]})`);
}

function counterexampleLines(
  terminal: Terminal,
  { agents, failsFrom, instance, ...output }: ThresholdRow,
  claim: string,
): string[] {
  if (!instance) return [];
  return [
    '',
    `The counterexample with ${counted(agents, 'agent')} and ${counted(failsFrom ?? 0, 'round')}:`,
    ...valueTable(terminal, anyInstanceFromData(instance)),
    ...counterAllocationLines(terminal, output, claim),
  ];
}

function sentenceOf({ verdict, reason, rows }: ThresholdResult): string {
  if (verdict === 'unknown') return `${reason}. The table has the bounds that were reached.`;
  if (rows.length > 1) return 'in every row, the first number of rounds at which the claim fails is settled.';
  return `the claim first fails with ${counted(rows[0].failsFrom ?? 0, 'round')}.`;
}

export function thresholdLines(terminal: Terminal, result: ThresholdResult): string[] {
  const { rows } = result;
  const cells = rows.map(({ agents, holdsUpTo, holdsBasis, failsFrom, failsBasis }) => [
    `${agents}`,
    holdsUpTo === null ? 'not proved' : withBasis(holdsUpTo, holdsBasis),
    failsFrom === null ? 'not found' : withBasis(failsFrom, failsBasis),
  ]);
  const notes = rows
    .filter((row) => row.reason !== undefined && !result.reason?.endsWith(row.reason))
    .map(({ agents, reason }) => `With ${counted(agents, 'agent')}, ${reason}.`);
  if (rows.some(({ failsFrom }) => failsFrom !== null)) {
    notes.push(
      result.failsForMoreRounds
        ? 'Where it fails, it also fails with any larger number of rounds.'
        : 'Where it fails, it may hold again with more rounds.',
    );
  }
  if (rows.some(({ holdsBasis }) => holdsBasis === 'recorded')) {
    notes.push('What is recorded was taken on trust from the checkpoint. To have it checked, run without one.');
  }
  return [
    ...rows.flatMap((row) => counterexampleLines(terminal, row, result.claim)),
    '',
    ...table(terminal, [['agents', 'holds up to', 'fails from'], ...cells]),
    verdictLine(terminal, result.verdict, sentenceOf(result)),
    ...notes.flatMap((note) => wrap(terminal, note)),
  ];
}
