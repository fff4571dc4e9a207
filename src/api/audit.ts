import { AUDIT } from '../options/files.js';
import { type AuditedStatement, type AuditResult, auditStatements, concludeAudit } from '../paper/audit/audit.js';
import type { Budget } from '../support/budget.js';
import { type Answered, answered, type CommonOptions } from './call.js';

export interface AuditOptions extends CommonOptions {
  /** The `id` of one statement, such as `theorem-2`. All are recomputed by default. */
  statement?: string;
}

export type { AuditedStatement, AuditResult };

export async function runAudit(
  options: AuditOptions,
  budget: Budget,
  onAudited?: (statement: AuditedStatement) => void,
): Promise<AuditResult> {
  const statements: AuditedStatement[] = [];
  for await (const audited of auditStatements(options.statement, budget)) {
    statements.push(audited);
    onAudited?.(audited);
  }
  return concludeAudit(statements);
}

/** Recomputes what is on record about the paper's statements. */
export function audit(options: AuditOptions = {}): Answered<AuditResult> {
  return answered(AUDIT, options, (asked, { budget }) => runAudit(asked, budget));
}
