import { entryInstance } from '../../catalogue/entries.js';
import type { Budget } from '../../support/budget.js';
import { yesIf } from '../../support/verdict.js';
import { oneOf } from '../../support/words.js';
import { ALGORITHM_STATEMENTS } from './algorithms.js';
import { Auditor } from './auditor.js';
import { IMPOSSIBILITY_STATEMENTS } from './impossibility.js';
import type { Reproduction, Status } from './statement.js';

const STATEMENTS = [...IMPOSSIBILITY_STATEMENTS, ...ALGORITHM_STATEMENTS];

export const STATEMENT_IDS = STATEMENTS.map(({ id }) => id);

export interface AuditedStatement {
  id: string;
  /** Where the paper says it. */
  place: string;
  statement: string;
  /** The status on record, or `not-reproduced` if the computation disagrees with it. */
  status: Status | 'not-reproduced';
  finding: string;
  repair?: string;
  reproduce: readonly Reproduction[];
}

export interface AuditResult {
  verdict: 'yes' | 'no';
  statements: AuditedStatement[];
}

/** Recomputes the statements one by one: all of them, or the one named. */
export async function* auditStatements(
  only: string | undefined,
  budget: Budget,
  entry = entryInstance,
): AsyncGenerator<AuditedStatement> {
  const wanted = only === undefined ? STATEMENT_IDS : [oneOf('statement', only, STATEMENT_IDS)];
  for (const { id, place, statement, status, repair, examine, reproduce } of STATEMENTS) {
    if (!wanted.includes(id)) continue;
    budget.report({ message: `recomputing ${place}` });
    const auditor = new Auditor(budget, entry);
    const finding = await examine(auditor);
    const outcome: Pick<AuditedStatement, 'status' | 'finding' | 'repair'> =
      auditor.discrepancies.length === 0
        ? { status, finding, ...(repair !== undefined && { repair }) }
        : { status: 'not-reproduced', finding: `On record, but not found: ${auditor.discrepancies.join('; ')}.` };
    yield { id, place, statement, ...outcome, reproduce };
  }
}

export function concludeAudit(statements: AuditedStatement[]): AuditResult {
  return { verdict: yesIf(statements.every(({ status }) => status !== 'not-reproduced')), statements };
}
