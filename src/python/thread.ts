// The thread in which the Python package's calls run, through the executable's own commands.

import { randomUUID } from 'node:crypto';
import { parentPort, workerData } from 'node:worker_threads';
import { match, P } from 'ts-pattern';
import type { CommandDefinition, Context, Outcome } from '../cli/command.js';
import { execute } from '../cli/execute.js';
import { EXIT, type Message } from '../cli/host.js';
import { loadCommands } from '../cli/load-commands.js';
import { Budget } from '../support/budget.js';
import { InputError, messageOf, Undecided } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import type { Ask } from './function-algorithm.js';
import { commandLineOf, inKeywords } from './keywords.js';
import { bundlesByName } from './lists.js';
import type { Call, Reply, ThreadMessage, ThreadRequest } from './protocol.js';
import { Scratch } from './scratch.js';
import { taggedAnswer } from './tagged.js';

type Finished = Extract<Message, { type: 'finished' }>;

const TERMINAL = { width: 100, color: false };
/** A report is drawn only when a notebook asks for it. Older results show their text alone. */
const KEPT_REPORTS = 50;
const DRAWING_SECONDS = 10;

const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const commands = new Map<string, CommandDefinition>();
const reports = new Map<string, NonNullable<Outcome['report']>>();
let stopping = new AbortController();
let onOutputs: ((outputs: string[]) => void) | undefined;
let lastAsked: Promise<unknown> = Promise.resolve();

/** One question at a time, or each side could wait for the other to read. */
const ask: Ask = (instances) => {
  const outputs = lastAsked.then(
    () =>
      new Promise<string[]>((resolve) => {
        onOutputs = resolve;
        post({ type: 'reply', reply: { type: 'allocate', instances } });
      }),
  );
  lastAsked = outputs;
  return outputs;
};

function keep(report: Outcome['report']): string | undefined {
  if (!report) return undefined;
  const drawing = randomUUID();
  reports.set(drawing, report);
  if (reports.size > KEPT_REPORTS) reports.delete(reports.keys().next().value as string);
  return drawing;
}

async function draw(drawing: string): Promise<Reply> {
  const subject = reports.get(drawing)?.();
  const { renderReport } = await import('../report/html/page.js');
  const page = subject && (await orUnknown(() => renderReport(subject, new Budget({ timeout: DRAWING_SECONDS }))));
  return { type: 'drawn', page: typeof page === 'string' ? page : null };
}

/** A reader may have said as much already. */
function floatNotices({ longFloats }: Call, notices: string[]): string[] {
  return Object.entries(longFloats)
    .filter(([name, digits]) => !notices.some((notice) => notice.startsWith(name) && notice.includes(digits)))
    .map(
      ([name, digits]) =>
        `${name}: the float ${digits} was read as exactly that decimal, which can break ties. Give a Fraction for an exact number.`,
    );
}

async function answer(call: Call, definition: CommandDefinition, scratch: Scratch): Promise<Reply> {
  const { declaration } = definition;
  const commandLine = commandLineOf(definition, call, scratch);
  if (call.algorithm) {
    const { moduleFor } = await import('./function-algorithm.js');
    commandLine.flags.module = moduleFor(call.algorithm, declaration, commandLine.flags, ask);
  }
  let text = '';
  let [hasTimeLimit, isOver] = [false, false];
  let drawing: string | undefined;
  let ending: Finished | undefined;
  const send = (message: Message): void =>
    match(message)
      .with({ type: 'started', timeout: P.number }, (started) => {
        hasTimeLimit = true;
        post(started);
      })
      // They serve an answer that is given up. Posting each at once would slow small calls by a third.
      .with({ type: 'notes' }, (notes) => (hasTimeLimit ? post(notes) : void setImmediate(() => isOver || post(notes))))
      .with({ type: 'stdout' }, (said) => {
        text += said.text;
      })
      .with({ type: 'finished' }, (finished) => {
        ending = finished;
      })
      .otherwise(() => {});
  // Python gets both the text and all that --json holds.
  const run: CommandDefinition['run'] = async (files, flags: object, context) => {
    const readInstance: Context['readInstance'] = async (...args) => {
      const instance = await context.readInstance(...args);
      scratch.rewrite('allocation', (json) => bundlesByName(instance, json));
      return instance;
    };
    const outcome = await definition.run(files, { ...flags, json: true } as never, { ...context, readInstance });
    drawing = keep(outcome.report);
    return outcome;
  };
  const host = { argv: [], terminal: TERMINAL, signal: stopping.signal, send, wantsResult: true };
  await execute({ ...definition, run }, commandLine, { ...host, startedAt: process.uptime() }).finally(() => {
    isOver = true;
  });
  const { stdout, stderr, exitCode, result } = ending as Finished;
  if (exitCode === EXIT.badInput) throw new InputError(stderr.replace(/^envyproof: /gm, '').trim());

  text += stdout;
  const shown: { notices: string[] } = JSON.parse(JSON.stringify(result), (_, value) =>
    typeof value === 'string' ? scratch.withoutPaths(value) : value,
  );
  const notices = shown.notices.map((notice) => inKeywords(notice, declaration));
  notices.push(...floatNotices(call, notices));
  text = text.replace(/^No rounds are named.*(\n.*--.*)?/m, (notice) => inKeywords(notice, declaration));
  const tagged = taggedAnswer(call.command, { ...shown, notices }, scratch.written());
  return { type: 'result', result: tagged, text: scratch.withoutPaths(text), drawing };
}

async function serve(call: Call): Promise<Reply> {
  const definition = commands.get(call.command) ?? (await loadCommands(call.command))[0][1];
  commands.set(call.command, definition);
  const scratch = new Scratch(workerData);
  stopping = new AbortController();
  try {
    return await answer(call, definition, scratch);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = inKeywords(scratch.withoutPaths(error.message), definition.declaration);
    return { type: 'error', badInput: true, message };
  } finally {
    await lastAsked;
    scratch.clear();
  }
}

parentPort?.on('message', (request: ThreadRequest) =>
  match(request)
    // Node never loads a file twice, so it would not see a later change in what a module imports.
    .with({ type: 'call' }, async (call) =>
      post({ type: 'reply', reply: await serve(call), last: 'module' in call.keywords }),
    )
    .with({ type: 'draw' }, async ({ drawing }) => post({ type: 'reply', reply: await draw(drawing) }))
    .with({ type: 'outputs' }, async ({ outputs }) => onOutputs?.(outputs))
    .with({ type: 'stop' }, async ({ reason }) => stopping.abort(new Undecided(reason)))
    .exhaustive()
    .catch((error: unknown) =>
      post({ type: 'reply', reply: { type: 'error', badInput: false, message: messageOf(error) }, last: true }),
    ),
);
