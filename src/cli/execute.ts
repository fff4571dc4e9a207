import type { ReadOptions } from '../formats/read.js';
import { readLine } from '../report/terminal/instance.js';
import { verdictLine, wrap } from '../report/terminal/terminal.js';
import { Budget, type Progress } from '../support/budget.js';
import { runCleanUps } from '../support/clean-up.js';
import { InputError } from '../support/errors.js';
import { isStandardOutput } from '../support/files/destination.js';
import { formatJson } from '../support/json-layout.js';
import { orUnknown } from '../support/verdict.js';
import { quoted, safe } from '../support/words.js';
import type { CommandDefinition, Context, Outcome } from './command.js';
import { EXIT, type Host } from './host.js';
import { checkOutputs, textStreamFor } from './outputs.js';

interface CommonFlags extends ReadOptions {
  json?: boolean;
  timeout?: string;
  report?: string;
  checkpoint?: string;
}

const PROGRESS_INTERVAL_MS = 100;

/** Runs one command and hands its answer to the host. */
export async function execute(
  definition: CommandDefinition,
  operands: string[],
  flags: CommonFlags,
  host: Host,
): Promise<void> {
  const timeout = flags.timeout === undefined ? undefined : Number(flags.timeout);
  if (timeout !== undefined && !(timeout > 0)) {
    throw new InputError(`--timeout must be a number of seconds above 0, not ${quoted(flags.timeout ?? '')}`);
  }
  const json = flags.json ?? false;
  const outputs = [...(definition.outputs ?? []), 'report']
    .map((key) => (flags as Record<string, unknown>)[key])
    .filter((path) => typeof path === 'string');
  const textStream = textStreamFor(outputs);
  host.send({ type: 'started', json, timeout, textStream });
  const fromStdin = operands.filter((operand) => operand === '-').length;
  if (fromStdin > 1) throw new InputError('only one file can come from standard input');
  if (fromStdin > 0) host.send({ type: 'needs-stdin' });
  checkOutputs(outputs, operands, flags);

  const lines = (texts: string[]): string => texts.map((text) => `${text}\n`).join('');
  const notes: Record<string, unknown> = {};
  const saved: string[] = [];
  const failures: string[] = [];
  const onWarning = (sentence: string): void => context.warn(safe(sentence));
  const context: Context = {
    budget: new Budget(
      {
        signal: host.signal,
        timeout: timeout && timeout - process.uptime(),
        onProgress: throttled((progress) => host.send({ type: 'progress', progress })),
      },
      host.duringLongStep,
    ),
    terminal: host.terminal,
    say: (...texts) => {
      if (!json) host.send({ type: textStream, text: lines(texts) });
    },
    warn: (line) => host.send({ type: 'stderr', text: lines([line]) }),
    note: (keys) => {
      Object.assign(notes, keys);
      host.send({ type: 'notes', keys });
    },
    readInstance: async (path, quiet) => {
      const instance = await (await import('../formats/read.js')).readInstance(path, { ...flags, onWarning });
      host.admit?.(instance);
      if (!quiet) context.say(...wrap(host.terminal, readLine(instance)));
      return instance;
    },
    save: async (path, text, what) => {
      if (typeof text === 'string' && isStandardOutput(path)) return host.send({ type: 'stdout', text });
      try {
        await (await import('../support/files/write.js')).writeAtomically(path, text);
        saved.push(`Saved ${what} as ${safe(path)}.`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failures.push(`envyproof: ${safe(error.message)}`);
      }
    },
  };

  const answer = await orUnknown(() => definition.run(operands, flags as never, context));
  const outcome: Outcome =
    'result' in answer
      ? answer
      : { result: answer, text: () => [verdictLine(host.terminal, 'unknown', `${answer.reason}.`)] };
  if (flags.report !== undefined) await saveReport(flags.report, outcome, context);
  // A solver may be waiting for another question, and must be gone before the process is.
  await runCleanUps();
  const result = { verdict: outcome.result.verdict, ...notes, ...(outcome.result as object) };
  const said = { stdout: '', stderr: '' };
  said[textStream] = json ? formatJson(result) : lines([...outcome.text(), ...saved]);
  said.stderr += lines(failures);
  host.send({ type: 'finished', ...said, exitCode: failures.length > 0 ? EXIT.badInput : EXIT[result.verdict] });
}

async function saveReport(path: string, outcome: Outcome, context: Context): Promise<void> {
  const subject = outcome.report?.();
  if (!subject) return context.warn('No report was written: there is nothing to show.');
  const { renderReport } = await import('../report/html/page.js');
  const page = await orUnknown(() => renderReport(subject, context.budget));
  if (typeof page === 'string') await context.save(path, page, 'the report');
  else context.warn(`No report was written: ${page.reason}.`);
}

function throttled(show: (progress: Progress) => void): (progress: Progress) => void {
  let last = performance.now();
  return (progress) => {
    if (performance.now() - last < PROGRESS_INTERVAL_MS) return;
    last = performance.now();
    show(progress);
  };
}
