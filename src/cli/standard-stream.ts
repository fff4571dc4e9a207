import { fstatSync, writeSync } from 'node:fs';
import type { Stream } from './host.js';

/** So much fits in any pipe, so writing it does not wait for the reader. */
const DIRECT_BYTES = 8192;

/**
 * Standard output or standard error. Setting up Node's stream takes longer than a small question does, so the first
 * few lines to a file or a pipe are written without it.
 */
export class StandardStream {
  private readonly descriptor: number;
  private room = DIRECT_BYTES;
  private opened?: NodeJS.WriteStream;

  constructor(
    private readonly name: Stream,
    private readonly onError: (error: NodeJS.ErrnoException) => void,
  ) {
    this.descriptor = name === 'stdout' ? 1 : 2;
  }

  open(): NodeJS.WriteStream {
    this.opened ??= process[this.name].on('error', this.onError);
    return this.opened;
  }

  /** The stream, if it is a terminal. */
  get terminal(): NodeJS.WriteStream | undefined {
    const mayBeTerminal = process.platform === 'win32' || fstatSync(this.descriptor).isCharacterDevice();
    return mayBeTerminal && this.open().isTTY ? this.opened : undefined;
  }

  /** Calls `done` once all that was written has been handed over. */
  write(text: string, done?: () => void): void {
    const rest = this.opened || text.length > this.room ? text : this.writeDirectly(Buffer.from(text));
    if (this.opened || rest.length > 0) this.open().write(rest, done);
    // Not at once, so that a failure of the other stream is reported first.
    else if (done) setImmediate(done);
  }

  /** Returns what is left. After a failure that is all, and the stream then waits, or reports the cause. */
  private writeDirectly(bytes: Buffer): Buffer {
    this.room -= bytes.length;
    try {
      return this.room < 0 ? bytes : bytes.subarray(writeSync(this.descriptor, bytes));
    } catch {
      return bytes;
    }
  }
}
