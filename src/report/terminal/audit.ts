import type { AuditedStatement, AuditResult } from '../../paper/audit/audit.js';
import { type Terminal, table, verdictLine, wrap } from './terminal.js';

export const STATUS_WORDS: Record<AuditedStatement['status'], string> = {
  certified: 'certified',
  refuted: 'refuted as printed, with a counterexample',
  'holds-on-grid': 'holds on a grid',
  'step-not-valid': 'step not valid in general; conclusion holds',
  'not-reproduced': 'NOT AS RECORDED',
};

export const AUDITED_PAPER =
  'Deschler, Rusak, Shapira and Zhang, "Indivisible Goods Allocation in Future-Looking Multi-Round Settings"';

export function statementLines(terminal: Terminal, audited: AuditedStatement): string[] {
  const { place, status, statement, finding, repair, reproduce } = audited;
  const field = (label: string, text: string): string[] => wrap(terminal, `${label}: ${text}`, 2, 2);
  return [
    '',
    `${place}: ${STATUS_WORDS[status]}`,
    ...field('Statement', statement),
    ...field('Finding', finding),
    ...(repair === undefined ? [] : field('Repair', repair)),
    ...reproduce.map(({ command, verdict }) => `  $ ${command}  # ${verdict}`),
  ];
}

export function auditSummary(terminal: Terminal, { verdict, statements }: AuditResult): string[] {
  const rows = statements.map(({ id, status }) => [id, STATUS_WORDS[status]]);
  const subject = statements.length === 1 ? 'the statement' : `each of the ${statements.length} statements`;
  const sentence = verdict === 'yes' ? `${subject} comes out as recorded.` : 'not everything comes out as recorded.';
  return [
    '',
    ...(rows.length > 1
      ? [...table({ ...terminal, width: Number.POSITIVE_INFINITY }, [['statement', 'status'], ...rows]), '']
      : []),
    verdictLine(terminal, verdict, sentence),
  ];
}
