import type { Worker } from 'node:worker_threads';
import { verdictLine } from '../report/terminal/terminal.js';
import { threadLimits } from '../support/address-space.js';
import { OUT_OF_TIME } from '../support/budget.js';
import { messageOf, Undecided } from '../support/errors.js';
import { builtFile } from '../support/paths.js';
import { EXIT, GRACE_MS, type Invocation, type Message, type Stream } from './host.js';
import { ProgressLine } from './progress-line.js';
import { answerQuickly } from './quick.js';
import { StandardStream } from './standard-stream.js';

/**
 * Owns the terminal, the clock and the exit code. The command runs in another thread, so a time limit or Ctrl-C
 * ends it whatever it is doing, and running out of memory is "unknown" instead of a crash.
 */
export class Supervisor {
  private readonly invocation: Invocation;
  private readonly streams: Record<Stream, StandardStream> = {
    // A reader such as `head` may leave early; any other failure means that output was lost.
    stdout: new StandardStream('stdout', (error) => {
      if (error.code === 'EPIPE') return;
      this.streams.stderr.write(`envyproof: cannot write the output (${error.message})\n`);
      process.exit(EXIT.badInput);
    }),
    stderr: new StandardStream('stderr', () => {}),
  };
  private readonly progress = new ProgressLine(this.streams.stderr.terminal);
  private json: boolean;
  private textStream: Stream = 'stdout';
  private notes: Record<string, unknown>;
  private finished = false;
  private thread?: Worker;
  private endThread?: () => void;
  private readonly stopping = new AbortController();
  /** Texts that were printed by an attempt that was dropped, and that the thread will send again. */
  private textsRepeated = 0;

  constructor(argv: string[]) {
    const { isTTY, columns } = this.streams.stdout.terminal ?? {};
    const width = columns || Number(process.env.COLUMNS) || (isTTY ? 80 : Number.POSITIVE_INFINITY);
    const color = Boolean(isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    this.invocation = { argv, terminal: { width, color } };
    this.json = argv.includes('--json');
    this.notes = { question: { command: argv[0] }, notices: [] };
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => this.stop('interrupted'));
    process.on('uncaughtException', (error) => this.crash(error));
  }

  async run(): Promise<void> {
    const { signal } = this.stopping;
    const send = (message: Message): void => {
      if ('text' in message) this.textsRepeated++;
      this.receive(message);
    };
    if (!(await answerQuickly({ ...this.invocation, signal, send })) && !signal.aborted) await this.runInThread();
  }

  private async runInThread(): Promise<void> {
    // Node opens both streams for the thread's own output, so their failures must be listened for.
    for (const stream of Object.values(this.streams)) stream.open();
    const { Worker } = await import('node:worker_threads');
    const { endChildGroups } = await import('../support/processes.js');
    const { prepareToEndThreads } = await import('../support/thread-ending.js');
    this.thread = new Worker(builtFile('bundles/thread.cjs'), {
      workerData: this.invocation,
      stdin: true,
      resourceLimits: threadLimits(),
    });
    this.endThread = (): void => {
      prepareToEndThreads();
      void this.thread?.terminate();
      process.on('exit', endChildGroups);
    };
    this.thread.on('message', (message: Message) => {
      if ('text' in message && this.textsRepeated > 0) this.textsRepeated--;
      else this.receive(message);
    });
    this.thread.on('error', (error: NodeJS.ErrnoException) =>
      error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? this.giveUp('memory ran out') : this.crash(error),
    );
    this.thread.on('exit', () => this.crash('the command ended without an answer'));
  }

  private receive(message: Message): void {
    if (this.finished) return;
    switch (message.type) {
      case 'started':
        this.json = message.json;
        this.textStream = message.textStream;
        if (message.timeout !== undefined) this.stopAfter(message.timeout);
        break;
      case 'notes':
        this.notes = { ...this.notes, ...message.keys };
        break;
      case 'progress':
        this.progress.show(message.progress);
        break;
      case 'needs-stdin':
        if (this.thread?.stdin) process.stdin.pipe(this.thread.stdin);
        break;
      case 'finished':
        this.finish(message.stdout, message.stderr, message.exitCode);
        break;
      default:
        this.progress.clear();
        this.streams[message.type].write(message.text);
    }
  }

  /** The limit counts from the start of the process. Timers cannot span more than a few weeks, hence the steps. */
  private stopAfter(seconds: number): void {
    const left = seconds - process.uptime();
    if (left <= 0) this.stop(OUT_OF_TIME);
    else setTimeout(() => this.stopAfter(seconds), Math.min(left, 86_400) * 1000);
  }

  private stop(reason: string): void {
    // Output may still be waiting for a slow reader, which Ctrl-C must not wait for.
    if (this.finished && reason !== OUT_OF_TIME) setTimeout(() => process.exit(EXIT.unknown), GRACE_MS);
    if (this.stopping.signal.aborted) return;
    this.stopping.abort(new Undecided(reason));
    this.thread?.postMessage(reason);
    setTimeout(() => this.giveUp(reason), GRACE_MS);
  }

  private giveUp(reason: string): void {
    const text = this.json
      ? JSON.stringify({ verdict: 'unknown', reason, ...this.notes })
      : verdictLine(this.invocation.terminal, 'unknown', `${reason}.`);
    if (this.textStream === 'stdout') this.finish(`${text}\n`, '', EXIT.unknown);
    else this.finish('', `${text}\n`, EXIT.unknown);
  }

  private crash(error: unknown): void {
    const message = `internal error: ${messageOf(error)}`;
    const json = this.json ? `${JSON.stringify({ verdict: 'unknown', error: message, ...this.notes })}\n` : '';
    this.finish(json, `envyproof: ${message}\n`, EXIT.internal);
  }

  private finish(stdout: string, stderr: string, exitCode: number): void {
    if (this.finished) return;
    this.finished = true;
    this.progress.clear();
    this.endThread?.();
    // Exiting from the callbacks keeps piped output whole.
    this.streams.stdout.write(stdout, () => this.streams.stderr.write(stderr, () => process.exit(exitCode)));
  }
}
