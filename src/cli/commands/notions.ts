import { type NotionsOptions, runNotions } from '../../api/notions.js';
import { NOTIONS } from '../../options/files.js';
import { definitionLines, notionListLines } from '../../report/terminal/notions.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition<NotionsOptions> = {
  summary: 'Which fairness notions and classes of instances are defined?',
  examples: ['envyproof notions', 'envyproof notions mms', 'envyproof notions --define mine.fair'],
  declaration: NOTIONS,
  async run(_files, { name, define }, { terminal }) {
    const entries = runNotions({ name, define });
    return {
      result: { verdict: 'yes', notions: entries } as const,
      text: () => (name === undefined ? notionListLines(terminal, entries) : definitionLines(entries[0])),
    };
  },
};
