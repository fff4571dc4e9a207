import { type AuditOptions, runAudit } from '../../api/audit.js';
import { AUDIT } from '../../options/files.js';
import { AUDITED_PAPER, auditSummary, statementLines } from '../../report/terminal/audit.js';
import { wrap } from '../../report/terminal/terminal.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition<AuditOptions> = {
  summary: 'Does each statement of the paper come out as recorded?',
  examples: ['envyproof audit', 'envyproof audit theorem-2'],
  declaration: AUDIT,
  async run(_files, flags, context) {
    const terminal = { ...context.terminal, width: Math.min(context.terminal.width, 120) };
    context.say(...wrap(terminal, `Recomputing ${AUDITED_PAPER}.`));
    const result = await runAudit(flags, context.budget, (audited) =>
      context.say(...statementLines(terminal, audited)),
    );
    return { result, text: () => auditSummary(terminal, result) };
  },
};
