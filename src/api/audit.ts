import { type AuditedStatement, type AuditResult, auditStatements, concludeAudit } from '../paper/audit/audit.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface AuditOptions extends RunOptions {
  /** The `id` of one statement, such as `theorem-2`. All are recomputed by default. */
  statement?: string;
}

export type { AuditedStatement, AuditResult };

/** Recomputes what is on record about the paper's statements. */
export function audit(options: AuditOptions = {}): Promise<AuditResult | Unknown> {
  return orUnknown(async () => {
    const statements: AuditedStatement[] = [];
    for await (const audited of auditStatements(options.statement, new Budget(options))) statements.push(audited);
    return concludeAudit(statements);
  });
}
