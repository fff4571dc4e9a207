import { Argument } from 'commander';
import { runAudit } from '../../api/audit.js';
import { STATEMENT_IDS } from '../../paper/audit/audit.js';
import { AUDITED_PAPER, auditSummary, statementLines } from '../../report/terminal/audit.js';
import { wrap } from '../../report/terminal/terminal.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition = {
  summary: 'Does each statement of the paper come out as recorded?',
  order: 100,
  examples: ['envyproof audit', 'envyproof audit theorem-2'],
  configure(program) {
    program.addArgument(new Argument('[statement]', 'only this one').choices(STATEMENT_IDS));
  },
  async run([statement], _flags, context) {
    const terminal = { ...context.terminal, width: Math.min(context.terminal.width, 120) };
    context.say(...wrap(terminal, `Recomputing ${AUDITED_PAPER}.`));
    const result = await runAudit({ statement }, context.budget, (audited) =>
      context.say(...statementLines(terminal, audited)),
    );
    return { result, text: () => auditSummary(terminal, result) };
  },
};
