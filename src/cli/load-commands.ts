import { readdirSync } from 'node:fs';
import { builtFile } from '../support/paths.js';
import type { CommandDefinition } from './command.js';

/** Only the command asked for is loaded, unless all are needed for help or a suggestion. */
export async function loadCommands(asked: string | undefined): Promise<[string, CommandDefinition][]> {
  const names = readdirSync(builtFile('cli/commands')).flatMap((file) =>
    file.endsWith('.js') ? [file.slice(0, -3)] : [],
  );
  const loaded = (asked && names.includes(asked) ? [asked] : names).map(
    async (name): Promise<[string, CommandDefinition]> => {
      const file: { command: CommandDefinition } = await import(`./commands/${name}.js`);
      return [name, file.command];
    },
  );
  return (await Promise.all(loaded)).sort(([, left], [, right]) => left.order - right.order);
}
