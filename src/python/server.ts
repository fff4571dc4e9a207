// The process behind the Python package. It serves one call at a time, and ends when its input does: that is how
// Ctrl-C stops a call, and why it cannot outlive Python. As in the executable, commands run in another thread, so
// that time limits hold and running out of memory is "unknown".

import { createInterface } from 'node:readline';
import { Worker } from 'node:worker_threads';
import { GRACE_MS } from '../cli/host.js';
import { threadLimits } from '../support/address-space.js';
import { OUT_OF_TIME } from '../support/budget.js';
import { messageOf } from '../support/errors.js';
import { builtFile } from '../support/paths.js';
import { endChildGroups } from '../support/processes.js';
import { prepareToEndThreads } from '../support/thread-ending.js';
import type { Reply, Request, ThreadMessage, ThreadRequest } from './protocol.js';
import { makeScratchFolder } from './scratch.js';
import { taggedAnswer } from './tagged.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

const thread = new Worker(builtFile('python/thread.js'), {
  workerData: makeScratchFolder(),
  stdout: true,
  resourceLimits: threadLimits(),
});
let running: { command: string; notes: Record<string, unknown>; timer?: NodeJS.Timeout } | undefined;
let ending = false;

const tell = (request: ThreadRequest): void => thread.postMessage(request);

function send(reply: Reply, last: boolean): void {
  if (ending) return;
  ending = last;
  process.stdout.write(`${JSON.stringify({ ...reply, last })}\n`, () => last && process.exit());
}

function giveUp(reason: string): void {
  if (!running) process.exit();
  const result = taggedAnswer(running.command, { verdict: 'unknown', reason, ...running.notes });
  send({ type: 'result', result, text: `Unknown: ${reason}.\n` }, true);
}

function hear(message: ThreadMessage): void {
  if (message.type === 'reply') {
    if (message.reply.type !== 'allocate') {
      clearTimeout(running?.timer);
      running = undefined;
    }
    send(message.reply, message.last ?? false);
  } else if (running && message.type === 'notes') Object.assign(running.notes, message.keys);
  else if (running && message.type === 'started') {
    const wait = message.timeout * 1000 + GRACE_MS;
    if (wait < LONGEST_TIMER_MS) running.timer = setTimeout(() => giveUp(OUT_OF_TIME), wait);
  }
}

/** A running command gets a moment to save its checkpoint. */
function end(): void {
  if (!running) process.exit();
  ending = true;
  tell({ type: 'stop', reason: 'interrupted' });
  thread.on('message', () => running || process.exit());
  setTimeout(() => process.exit(), GRACE_MS);
}

// What a user's module prints must not mix with the replies.
thread.stdout.pipe(process.stderr);
thread.on('message', hear);
thread.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') giveUp('memory ran out');
  else send({ type: 'error', badInput: false, message: messageOf(error) }, true);
});
thread.on('exit', () => send({ type: 'error', badInput: false, message: 'the command ended without an answer' }, true));
process.on('exit', endChildGroups);
process.on('exit', prepareToEndThreads);
process.on('SIGTERM', end);
process.stdout.on('error', end);
createInterface({ input: process.stdin })
  .on('close', end)
  .on('line', (line) => {
    const request: Request = JSON.parse(line);
    if (request.type === 'call') {
      const { command, folder } = request;
      process.chdir(folder);
      running = { command, notes: { question: { command }, notices: [] } };
    }
    tell(request);
  });
