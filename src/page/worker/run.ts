import { match, P } from 'ts-pattern';
import type { CommandDefinition } from '../../cli/command.js';
import { command as check } from '../../cli/commands/check.js';
import { command as play } from '../../cli/commands/play.js';
import { command as prove } from '../../cli/commands/prove.js';
import { command as search } from '../../cli/commands/search.js';
import { command as solve } from '../../cli/commands/solve.js';
import { command as verify } from '../../cli/commands/verify.js';
import { EXIT, type Message } from '../../cli/host.js';
import { runProgram } from '../../cli/program.js';
import { progressText } from '../../cli/progress-line.js';
import type { Instance } from '../../model/instance.js';
import { readLine, valueTable } from '../../report/terminal/instance.js';
import type { Terminal } from '../../report/terminal/terminal.js';
import { Undecided } from '../../support/errors.js';
import { formatJson } from '../../support/json-layout.js';
import { RESULT_FILE, type RunMessage, type SentCommand } from '../messages.js';
import { addInput, savedFiles } from '../stand-ins/memory.js';

const COMMANDS: Record<string, CommandDefinition> = { verify, solve, check, search, prove, play };
const VERDICTS = ['yes', 'no', 'unknown'] as const;

/** The page wraps prose and scrolls tables by itself. */
const TERMINAL: Terminal = { width: Number.POSITIVE_INFINITY, color: false, mostValues: 20_000 };

export async function runCommand(
  { argv, inputs, onlyRead }: SentCommand,
  signal: AbortSignal,
  tell: (message: RunMessage) => void,
): Promise<void> {
  for (const input of inputs) addInput(input);
  const said = { stdout: '', stderr: '' };
  let started = false;

  const end = ({ stdout, stderr, exitCode, result }: Extract<Message, { type: 'finished' }>): void => {
    // Help also exits with 0, and is no answer.
    const verdict = started ? VERDICTS.find((each) => EXIT[each] === exitCode) : undefined;
    const json = verdict && result && formatJson(result);
    const outputs = [
      ...savedFiles(),
      ...(json ? [{ name: RESULT_FILE, chunks: [new TextEncoder().encode(json)] }] : []),
    ];
    if (verdict) said.stderr += stderr;
    const fault = verdict ? undefined : stderr;
    tell({ type: 'ended', verdict, preamble: said.stdout, stdout, stderr: said.stderr, outputs, fault });
  };
  // The page ends this worker as soon as it hears of an ending.
  const endOnceRead = (instance: Instance): void => {
    const preamble = [readLine(instance), ...valueTable(TERMINAL, instance)].join('\n');
    tell({ type: 'ended', preamble, stdout: '', stderr: said.stderr, outputs: [] });
    throw new Undecided('only the instance was asked for');
  };
  const send = (message: Message): void =>
    match(message)
      .with({ type: 'started' }, ({ timeout }) => {
        started = true;
        tell({ type: 'started', timeout });
      })
      .with({ type: P.union('stdout', 'stderr') }, ({ type, text }) => {
        said[type] += text;
      })
      .with({ type: 'progress' }, ({ progress }) =>
        tell({ type: 'progress', text: progressText(progress), fraction: progress.fraction }),
      )
      .with({ type: 'finished' }, end)
      .otherwise(() => {});

  const admit = onlyRead ? endOnceRead : undefined;
  await runProgram({ argv, terminal: TERMINAL, signal, send, admit, wantsResult: true }, [
    [argv[0], COMMANDS[argv[0]]],
  ]);
}
