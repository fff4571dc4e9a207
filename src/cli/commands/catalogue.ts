import { anyEntryInstance } from '../../catalogue/entries.js';
import { type CatalogueEntry, readCatalogue } from '../../catalogue/read.js';
import { CATALOGUE } from '../../options/files.js';
import { describeInstance, valueTable } from '../../report/terminal/instance.js';
import { type Terminal, wrap } from '../../report/terminal/terminal.js';
import type { CommandDefinition } from '../command.js';

async function entryLines(terminal: Terminal, entry: CatalogueEntry<unknown>): Promise<string[]> {
  const instance = await anyEntryInstance(entry.name);
  return [
    `${entry.name}: ${describeInstance(instance)}.`,
    ...wrap(terminal, entry.statement),
    ...valueTable(terminal, instance),
    ...wrap(terminal, `Origin: ${entry.origin}`, 0, 2),
    `Check: ${entry.command}`,
  ];
}

export const command: CommandDefinition<{ name?: string }> = {
  summary: 'Which named instances come with envyproof?',
  examples: ['envyproof catalogue', 'envyproof catalogue eight-goods'],
  declaration: CATALOGUE,
  async run(_files, { name }, { terminal }) {
    const entries = await readCatalogue(name, { bundleValues: true });
    const width = Math.max(...entries.map((entry) => entry.name.length)) + 2;
    const lines =
      name === undefined
        ? entries.flatMap((entry) =>
            wrap(terminal, entry.statement, width).map((line, index) =>
              index > 0 ? line : entry.name + line.slice(entry.name.length),
            ),
          )
        : await entryLines(terminal, entries[0]);
    const result = { verdict: 'yes' as const, entries, ...(name !== undefined && { instance: entries[0].instance }) };
    return { result, text: () => lines };
  },
};
