// The page's line to its web workers.

import type { Choices, CommandRequest, Ending, Parsed, RunMessage, ToWorker } from '../messages.js';

/** How long a command gets to stop by itself, and to hand over what it has. */
const GRACE_MS = 2000;
/** A timer that is longer than this fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const STOPPED = 'you stopped it';

const source = document.getElementById('engine')?.textContent ?? '';
const address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));

function ask<Reply>(message: ToWorker): Promise<Reply> {
  const worker = new Worker(address);
  worker.postMessage(message);
  return new Promise<Reply>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => reject(new Error(event.message ?? 'the browser refused to start a web worker'));
  }).finally(() => worker.terminate());
}

export const loadChoices = (): Promise<Choices> => ask({ type: 'choices' });
export const parseDefinitions = (name: string, text: string): Promise<Parsed> => ask({ type: 'parse', name, text });

export type ProgressMessage = Extract<RunMessage, { type: 'progress' }>;

/** Runs one command in a worker of its own, which is ended if it does not stop when it is told to. */
export function run(
  request: CommandRequest,
  signal: AbortSignal,
  onProgress: (progress: ProgressMessage) => void,
): Promise<Ending> {
  const worker = new Worker(address);
  const post = (message: ToWorker): void => worker.postMessage(message);
  const timers: number[] = [];
  const ending = new Promise<Ending>((resolve) => {
    const giveUp = (reason: string, milliseconds: number): void => {
      const unknown: Ending = { verdict: 'unknown', stdout: `Unknown: ${reason}.\n`, stderr: '', outputs: [] };
      if (milliseconds < LONGEST_TIMER_MS) timers.push(setTimeout(() => resolve(unknown), milliseconds));
    };
    const stop = (): void => {
      post({ type: 'stop', reason: STOPPED });
      giveUp(STOPPED, GRACE_MS);
    };
    if (signal.aborted) stop();
    else signal.addEventListener('abort', stop);
    worker.onerror = ({ message }) =>
      resolve({ stdout: '', stderr: '', outputs: [], fault: `internal error: ${message}` });
    worker.onmessage = ({ data }: MessageEvent<RunMessage>) => {
      if (data.type === 'ended') resolve(data);
      else if (data.type === 'progress') onProgress(data);
      else if (data.timeout !== undefined) giveUp('the time limit was reached', 1000 * data.timeout + GRACE_MS);
    };
    post({ type: 'run', ...request });
  });
  return ending.finally(() => {
    worker.terminate();
    for (const timer of timers) clearTimeout(timer);
  });
}
