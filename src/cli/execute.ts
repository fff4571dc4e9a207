import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { locateInstance } from '../formats/catalogue-names.js';
import { readData, readDefinitions } from '../formats/definitions.js';
import type { ReadOptions } from '../formats/read.js';
import { type Declaration, flagOf, type Given, type Option } from '../options/declaration.js';
import { Inquiry } from '../options/inquiry.js';
import { readLines } from '../report/terminal/instance.js';
import { verdictLine, wrap } from '../report/terminal/terminal.js';
import { Budget, type Progress } from '../support/budget.js';
import { runCleanUps } from '../support/clean-up.js';
import { InputError } from '../support/errors.js';
import { isStandardOutput } from '../support/files/destination.js';
import { formatJson } from '../support/json-layout.js';
import { orUnknown } from '../support/verdict.js';
import { quoted, safe } from '../support/words.js';
import type { CommandDefinition, Context, Outcome } from './command.js';
import type { CommandLine } from './flags.js';
import { EXIT, type Host } from './host.js';
import { checkEnding, FileGuard, inUse, textStreamFor } from './outputs.js';

interface CommonFlags extends ReadOptions, Pick<OwnAlgorithmOptions, 'program'> {
  json?: boolean;
  timeout?: string;
  report?: string;
  checkpoint?: string;
  define?: string[];
  everyDelta?: boolean;
}

const PROGRESS_INTERVAL_MS = 100;

function parseTimeout(given: string | undefined): number | undefined {
  if (given === undefined || Number(given) > 0) return given === undefined ? undefined : Number(given);
  throw new InputError(`--timeout must be a number of seconds above 0, not ${quoted(given)}`);
}

/** The files that flags name, each with its option. */
function filesNamed({ options }: Declaration, flags: Given): { key: string; name: string; option: Option }[] {
  return Object.entries(options).flatMap(([key, option]) =>
    option.reads || option.writes ? [flags[key] ?? []].flat().map((name) => ({ key, name: `${name}`, option })) : [],
  );
}

/** Runs one command and hands its answer to the host. */
export async function execute(definition: CommandDefinition, commandLine: CommandLine, host: Host): Promise<void> {
  const given: Given & CommonFlags = { ...commandLine.flags };
  const { declaration } = definition;
  const timeout = parseTimeout(given.timeout);
  const json = given.json ?? false;
  // That is where such a command's file goes anyway, and with --json it is part of the answer.
  if (declaration.options.out?.writes === 'any' && given.out === '/dev/stdout') given.out = undefined;
  const named = filesNamed(declaration, given);
  const outputs = named.filter(({ option }) => option.writes && option.writes !== 'folder');
  const inputs = [...commandLine.files, ...named.filter(({ option }) => option.reads).map(({ name }) => name)];
  const textStream = textStreamFor(outputs.map(({ name }) => name));
  host.send({ type: 'started', json, timeout, textStream });
  const fromStdin = inputs.filter((name) => name === '-').length;
  if (fromStdin > 1) throw new InputError('only one file can come from standard input');
  if (fromStdin > 0) host.send({ type: 'needs-stdin' });

  const lines = (texts: string[]): string => texts.map((text) => `${text}\n`).join('');
  const aside = (line: string): void => host.send({ type: 'stderr', text: lines([line]) });
  const inquiry = new Inquiry(
    declaration,
    { ...given, define: given.define?.map(readDefinitions), data: given.data && readData(`${given.data}`) },
    {
      onWarning: (sentence) => aside(safe(sentence)),
      onChange: (asked) => host.send({ type: 'notes', keys: { ...asked } }),
    },
  );
  const flags: CommonFlags = { ...inquiry.settle('command line'), onWarning: inquiry.warn };
  for (const flag of commandLine.repeated) inquiry.warn(`${flag} takes one value, so only the last one given counts.`);

  const writesFiles = named.some(({ option }) => option.writes) || flags.checkpoint !== undefined;
  const files = new FileGuard(writesFiles ? await filesBehind(inputs, flags) : [], json);
  await files.check(outputs.map(({ name }) => name));
  // A run writes its checkpoint before any work, unless it is finished, and then a read-only one will do.
  if (flags.checkpoint !== undefined) files.reserve(flags.checkpoint);
  for (const { key, name, option } of outputs) {
    if (Array.isArray(option.writes)) checkEnding(flagOf(key), name, option.writes);
  }

  const notes: Record<string, unknown> = {};
  const saved: string[] = [];
  const failures: string[] = [];
  const context: Context = {
    budget: new Budget(
      {
        signal: host.signal,
        timeout: timeout && timeout + (host.startedAt ?? 0) - process.uptime(),
        onProgress: throttled((progress) => host.send({ type: 'progress', progress })),
      },
      host.duringLongStep,
    ),
    terminal: host.terminal,
    inquiry,
    files,
    say: (...texts) => {
      if (!json) host.send({ type: textStream, text: lines(texts) });
    },
    aside,
    warn: (line) => {
      inquiry.notice(line.replace(/^envyproof: (.)/, (_, first: string) => first.toUpperCase()));
      aside(line);
    },
    note: (keys) => {
      Object.assign(notes, keys);
      host.send({ type: 'notes', keys });
    },
    readInstance: async (path, shown = 'values') => {
      const instance = await (await import('../formats/read.js')).readInstance(path, flags);
      host.admit?.(instance);
      if (shown === 'nothing') return instance;
      context.say(...readLines(host.terminal, instance, { values: shown === 'values', everyDelta: flags.everyDelta }));
      const notice = inquiry.about(instance);
      if (notice === undefined) return instance;
      // It belongs with what was read, and so with the answer.
      inquiry.notice(notice);
      context.say(...wrap(host.terminal, notice));
      return instance;
    },
    save: async (path, text, what) => {
      if (typeof text === 'string' && isStandardOutput(path)) return host.send({ type: 'stdout', text });
      try {
        if (files.isInput(path)) throw new InputError(inUse(path));
        await (await import('../support/files/write.js')).writeAtomically(path, text);
        saved.push(`Saved ${what} as ${safe(path)}.`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failures.push(`envyproof: ${safe(error.message)}`);
      }
    },
  };

  const answer = await orUnknown(() => definition.run(commandLine.files, flags as never, context));
  const outcome: Outcome =
    'result' in answer
      ? answer
      : { result: answer, text: () => [verdictLine(host.terminal, 'unknown', `${answer.reason}.`)] };
  if (flags.report !== undefined) await saveReport(flags.report, outcome, context);
  // A solver may be waiting for another question, and must be gone before the process is.
  await runCleanUps();
  const result = { verdict: outcome.result.verdict, ...notes, ...(outcome.result as object), ...inquiry.asked };
  const said = { stdout: '', stderr: '' };
  said[textStream] = json ? formatJson(result) : lines([...outcome.text(), ...saved]);
  said.stderr += lines(failures);
  const exitCode = failures.length > 0 ? EXIT.badInput : EXIT[result.verdict];
  host.send({ type: 'finished', ...said, exitCode, ...(host.wantsResult && { result }) });
}

/** A name may be that of a catalogue entry, and an algorithm may be made of several files. */
async function filesBehind(inputs: readonly string[], { program, module }: OwnAlgorithmOptions): Promise<string[]> {
  const located = await Promise.all(inputs.map((name) => locateInstance(name).catch(() => name)));
  if (program === undefined && module === undefined) return located;
  const { filesOfAlgorithm } = await import('../api/algorithm-files.js');
  return [...located, ...filesOfAlgorithm({ program, module })];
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
