import { Command, CommanderError } from 'commander';
import { withoutCredentials } from '../jobs/queue/address.js';
import type { Asked } from '../options/inquiry.js';
import { InputError, messageOf } from '../support/errors.js';
import { packageVersion } from '../support/version.js';
import { safe } from '../support/words.js';
import type { CommandDefinition } from './command.js';
import { execute } from './execute.js';
import { addFlags, withOperandsFirst } from './flags.js';
import { groupOf } from './help.js';
import { EXIT, type Host } from './host.js';

const EXIT_CODES = '\nExit codes: 0 yes, 1 no, 2 bad input or usage, 3 unknown, 4 internal error.';

export async function runProgram(host: Host, commands: readonly [string, CommandDefinition][]): Promise<void> {
  const said = { stdout: '', stderr: '' };
  const program = new Command('envyproof')
    .description('Counterexamples, certificates and exhaustive checks for fair division over time.')
    .version(packageVersion())
    .exitOverride()
    .commandsGroup('Get help:')
    .helpCommand('help [command]', "List a command's flags, with examples.")
    .addHelpText('after', `\nExample:\n  envyproof certify\n${EXIT_CODES}`)
    .configureOutput({
      writeOut: (text) => {
        said.stdout += text;
      },
      writeErr: (text) => {
        said.stderr += text;
      },
      // A mistyped flag is quoted in full, and may hold a queue's password.
      outputError: (text, write) => write(withoutCredentials(text)),
      getOutHelpWidth: () => Math.min(host.terminal.width, 100),
    });
  let asked: Asked = { question: { command: commands.length === 1 ? commands[0][0] : '' }, notices: [] };
  const noting: Host = {
    ...host,
    send(message) {
      if (message.type === 'notes' && 'question' in message.keys) asked = message.keys as unknown as Asked;
      host.send(message);
    },
  };
  const asJson = (error: string): string =>
    host.argv.includes('--json') ? `${JSON.stringify({ verdict: 'unknown', error, ...asked })}\n` : '';
  try {
    for (const [name, definition] of commands) {
      const command = program.command(name).description(definition.summary).helpGroup(groupOf(name));
      const examples = definition.examples.map((example) => `  ${example}`).join('\n');
      const parsed = addFlags(command, definition);
      command
        .addHelpText('after', `\nExamples:\n${examples}\n${EXIT_CODES}`)
        .action(() => execute(definition, parsed(), noting));
    }
    const chosen = commands.find(([name]) => name === host.argv[0])?.[1];
    await program.parseAsync(chosen ? withOperandsFirst(host.argv, chosen) : host.argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      if (error.exitCode === 0) return host.send({ type: 'finished', ...said, exitCode: EXIT.yes });
      const stdout = asJson(withoutCredentials(error.message).replace(/^error: /, ''));
      return host.send({ type: 'finished', stdout, stderr: said.stderr, exitCode: EXIT.badInput });
    }
    const badInput = error instanceof InputError;
    const message = badInput ? error.message : `internal error: ${messageOf(error)}`;
    const trace = process.env.ENVYPROOF_DEBUG && error instanceof Error ? `${error.stack}\n` : '';
    host.send({
      type: 'finished',
      stdout: asJson(message),
      stderr: `envyproof: ${message.split('\n').map(safe).join('\n')}\n${trace}`,
      exitCode: badInput ? EXIT.badInput : EXIT.internal,
    });
  }
}
