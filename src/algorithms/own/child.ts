import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { waitAtMost } from '../../jobs/waiting.js';
import { endProcessGroup } from '../../support/processes.js';
import { LIMITS } from './limits.js';

/**
 * Runs the command beside a watcher of descriptor 3, whose other end we hold. However this process ends, even by
 * SIGKILL, that end closes and the watcher kills the whole process group.
 */
const WATCHED = '( { read -r _ <&3; kill -s KILL 0; } >/dev/null 2>&1 & ) ; exec /bin/sh -c "$1" 3<&-';
/** Time for a program to end by itself, and for its last words to arrive. */
const LEAVE_MS = 150;

/** A running shell command that is spoken to in lines. */
export class Child {
  /** How it ended, once all its output has been read. */
  ending?: string;
  /** The lines that nobody has taken yet, and the start of the next. */
  lines: string[] = [];
  unfinishedLine = '';
  /** Called when there are more lines, and when it ends. */
  onNews?: () => void;
  private errorOutput = '';
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly ended: Promise<void>;

  constructor(command: string) {
    // Python holds back what it prints to a pipe, and uses the system's code page, unless it is told otherwise.
    const env = { PYTHONUNBUFFERED: '1', PYTHONIOENCODING: 'utf-8', ...process.env };
    this.process =
      process.platform === 'win32'
        ? spawn(command, { shell: true, env, windowsHide: true })
        : spawn('/bin/sh', ['-c', WATCHED, 'sh', command], {
            stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
            detached: true,
            env,
          });
    const { stdout, stderr, stdio } = this.process;
    for (const stream of stdio) stream?.on('error', () => {});
    stdout?.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-LIMITS.shownCharacters);
    });
    this.ended = new Promise((resolve) => {
      const end = (ending: string): void => {
        this.ending ??= ending;
        if (this.unfinishedLine !== '') this.receive('\n');
        this.onNews?.();
        resolve();
      };
      const closed = Promise.all([stdout, stderr].map((stream) => new Promise((done) => stream?.on('close', done))));
      this.process.on('error', (error) => end(`could not be started (${error.message})`));
      this.process.on('exit', async (code, signal) => {
        endProcessGroup(this.process.pid, true);
        await waitAtMost(10 * LEAVE_MS, closed);
        end(signal ? `was ended by ${signal}` : `ended with exit code ${code}`);
        for (const stream of stdio) stream?.destroy();
      });
    });
  }

  /** The end of its standard error. */
  get lastWords(): string[] {
    return this.errorOutput.trim() === '' ? [] : this.errorOutput.trimEnd().split(/\r?\n/).slice(-20);
  }

  send(text: string): void {
    this.process.stdin?.write(text);
  }

  /** Closes its input, and gives it a moment to end by itself. */
  async close(): Promise<void> {
    this.process.stdin?.end();
    await waitAtMost(LEAVE_MS, this.ended);
    await this.kill();
  }

  kill(): Promise<void> {
    if (this.process.exitCode === null && this.process.signalCode === null) endProcessGroup(this.process.pid, false);
    return this.ended;
  }

  private receive(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() as string;
    for (const line of lines) this.lines.push(line);
    // A program that prints without end must not fill memory while nobody reads.
    if (this.lines.length > LIMITS.unreadLines || this.unfinishedLine.length > LIMITS.answerCharacters) {
      this.process.stdout.destroy();
      this.ending ??= 'printed far more than was asked for';
      void this.kill();
    }
    this.onNews?.();
  }
}
