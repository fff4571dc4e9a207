// The page's line to its web workers.

import type { Choices, Ending, Parsed, RunMessage, SentCommand, ToWorker } from '../messages.js';
import { type PageFile, receivedFile, sentFile } from './files.js';

/** A command line, without the word `envyproof`, and the files that it names. */
export interface Command extends Omit<SentCommand, 'inputs'> {
  inputs: PageFile[];
  /** What tells its answer from others. */
  title?: string;
}

export type Outcome = Ending<PageFile>;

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

const SILENT = { preamble: '', stdout: '', stderr: '', outputs: [] };
const unknown = (reason: string): Outcome => ({ ...SILENT, verdict: 'unknown', stdout: `Unknown: ${reason}.\n` });
const refusal = (fault: string): Outcome => ({ ...SILENT, fault });

/** Runs one command in a worker of its own, which is ended if it does not stop when it is told to. */
export async function run(
  { argv, inputs, onlyRead }: Command,
  signal: AbortSignal,
  onProgress?: (progress: ProgressMessage) => void,
): Promise<Outcome> {
  const files = signal.aborted ? [] : await Promise.all(inputs.map(sentFile)).catch(({ message }: Error) => message);
  if (typeof files === 'string') return refusal(files);
  if (signal.aborted) return unknown(`${STOPPED} before this was started`);
  const worker = new Worker(address);
  const post = (message: ToWorker, moved: Transferable[] = []): void => worker.postMessage(message, moved);
  const timers: number[] = [];
  const outcome = new Promise<Outcome>((resolve) => {
    const giveUp = (reason: string, milliseconds: number): void => {
      if (milliseconds < LONGEST_TIMER_MS) timers.push(setTimeout(() => resolve(unknown(reason)), milliseconds));
    };
    signal.addEventListener('abort', () => {
      post({ type: 'stop', reason: STOPPED });
      giveUp(STOPPED, GRACE_MS);
    });
    worker.onerror = ({ message }) => resolve(refusal(`internal error: ${message}`));
    worker.onmessage = ({ data }: MessageEvent<RunMessage>) => {
      if (data.type === 'ended') resolve({ ...data, outputs: data.outputs.map(receivedFile) });
      else if (data.type === 'progress') onProgress?.(data);
      else if (data.timeout !== undefined) giveUp('the time limit was reached', 1000 * data.timeout + GRACE_MS);
    };
    const buffers = files.flatMap(({ chunks }) => chunks.map(({ buffer }) => buffer));
    post({ type: 'run', argv, inputs: files, onlyRead }, buffers);
  });
  return outcome.finally(() => {
    worker.terminate();
    for (const timer of timers) clearTimeout(timer);
  });
}
