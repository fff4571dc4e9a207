import { type NotionsOptions, notions } from '../../api/notions.js';
import { definitionLines, notionListLines } from '../../report/terminal/notions.js';
import type { CommandDefinition } from '../command.js';
import { addDefineFlag } from '../flags.js';

export const command: CommandDefinition<NotionsOptions> = {
  summary: 'Which fairness notions and classes of instances are defined?',
  order: 108,
  examples: ['envyproof notions', 'envyproof notions mms', 'envyproof notions --define mine.fair'],
  configure(program) {
    program.argument('[name]', 'print this definition');
    addDefineFlag(program);
  },
  async run([name], { define }, { terminal }) {
    const entries = await notions({ name, define });
    return {
      result: { verdict: 'yes', notions: entries } as const,
      text: () => (name === undefined ? notionListLines(terminal, entries) : definitionLines(entries[0])),
    };
  },
};
