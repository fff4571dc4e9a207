import type { CommandDefinition } from './command.js';
import { COMMAND_NAMES } from './help.js';

/** Only the command asked for is loaded, unless all are needed for help or a suggestion. */
export function loadCommands(asked: string | undefined): Promise<[string, CommandDefinition][]> {
  const loaded = (asked && COMMAND_NAMES.includes(asked) ? [asked] : COMMAND_NAMES).map(
    async (name): Promise<[string, CommandDefinition]> => {
      const file: { command: CommandDefinition } = await import(`./commands/${name}.js`);
      return [name, file.command];
    },
  );
  return Promise.all(loaded);
}
