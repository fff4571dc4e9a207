import { Command, CommanderError } from 'commander';
import { withoutCredentials } from '../jobs/queue/address.js';
import { InputError, messageOf } from '../support/errors.js';
import { packageVersion } from '../support/version.js';
import { safe } from '../support/words.js';
import type { CommandDefinition } from './command.js';
import { execute } from './execute.js';
import { EXIT, type Host } from './host.js';

const EXIT_CODES = '\nExit codes: 0 yes, 1 no, 2 bad input or usage, 3 unknown, 4 internal error.';

export async function runProgram(host: Host, commands: readonly [string, CommandDefinition][]): Promise<void> {
  const said = { stdout: '', stderr: '' };
  const program = new Command('envyproof')
    .description('Counterexamples, certificates and exhaustive checks for fair division over time.')
    .version(packageVersion())
    .exitOverride()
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
  const asJson = (error: string): string =>
    host.argv.includes('--json') ? `${JSON.stringify({ verdict: 'unknown', error })}\n` : '';
  try {
    for (const [name, definition] of commands) {
      const command = program.command(name).description(definition.summary);
      definition.configure(command);
      const examples = definition.examples.map((example) => `  ${example}`).join('\n');
      command
        .option('--json', 'print one JSON object')
        .option('--timeout <seconds>', 'answer "unknown" after this long')
        .addHelpText('after', `\nExamples:\n${examples}\n${EXIT_CODES}`)
        .action(() => execute(definition, command.args, command.opts(), host));
    }
    await program.parseAsync(host.argv, { from: 'user' });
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
