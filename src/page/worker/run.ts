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
import type { Terminal } from '../../report/terminal/terminal.js';
import { formatJson } from '../../support/json-layout.js';
import { type Ending, FOUND_FILE, RESULT_FILE, type RunMessage, type SentCommand, type SentFile } from '../messages.js';
import { addInput, savedFiles } from '../stand-ins/memory.js';

const COMMANDS: Record<string, CommandDefinition> = { verify, solve, check, search, prove, play };
const VERDICTS = ['yes', 'no', 'unknown'] as const;

/** The page wraps prose and scrolls tables by itself. */
const TERMINAL: Terminal = { width: Number.POSITIVE_INFINITY, color: false, mostValues: 20_000 };

/** What the page uses of an answer's JSON. */
interface Result {
  allocation?: object;
  question?: { require?: string[] };
}

/** Where an allocation is part of the counterexample, the result stands for it: that reads as an instance too. */
function outputsWith(result: Result | undefined): SentFile[] {
  if (!result) return savedFiles();
  const chunks = [new TextEncoder().encode(formatJson(result))];
  const files = savedFiles().map((file) =>
    file.name === FOUND_FILE && result.allocation ? { ...file, chunks } : file,
  );
  return [...files, { name: RESULT_FILE, chunks }];
}

export async function runCommand(
  { argv, inputs, onlyRead }: SentCommand,
  signal: AbortSignal,
  tell: (message: RunMessage) => void,
): Promise<void> {
  for (const input of inputs) addInput(input);
  const said = { stdout: '', stderr: '' };
  let notices: string[] = [];
  let started = false;

  /** A terminal prints some notices beside what was read. The page shows them all alike. */
  const saidSoFar = (): Pick<Ending<SentFile>, 'preamble' | 'stderr'> => {
    const lines = said.stdout.split('\n');
    return {
      preamble: lines.filter((line) => !notices.includes(line)).join('\n'),
      stderr: [said.stderr, ...lines.filter((line) => notices.includes(line))].join('\n'),
    };
  };
  const end = ({ stdout, stderr, exitCode, result }: Extract<Message, { type: 'finished' }>): void => {
    // Help also exits with 0, and is no answer.
    const verdict = started ? VERDICTS.find((each) => EXIT[each] === exitCode) : undefined;
    const answer: Result | undefined = verdict && result;
    if (verdict) said.stderr += stderr;
    const [fault, required] = [verdict ? undefined : stderr, answer?.question?.require];
    tell({ type: 'ended', verdict, ...saidSoFar(), stdout, fault, required, outputs: outputsWith(answer) });
  };
  // The command says what it has read straight after this call. The page ends the worker when it hears of an ending.
  const endOnceRead = (): void =>
    queueMicrotask(() => tell({ type: 'ended', ...saidSoFar(), stdout: '', outputs: [] }));
  const send = (message: Message): void =>
    match(message)
      .with({ type: 'started' }, ({ timeout }) => {
        started = true;
        tell({ type: 'started', timeout });
      })
      .with({ type: 'notes', keys: { notices: P.array(P.string) } }, ({ keys }) => {
        notices = keys.notices;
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
