// A blocking read of a silent pipe would outlast Ctrl-C and the time limit, so pipes are opened without blocking.

import { closeSync, constants, openSync, readSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const CHUNK_BYTES = 65_536;
const POLL_MS = 5;

export async function* pipeChunks(path: string): AsyncIterable<Uint8Array> {
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  // On macOS a socket is never told that the writer of a named pipe has gone.
  if (process.platform !== 'linux') return yield* polled(fd, path.startsWith('/dev/'));
  const { Socket } = await import('node:net');
  yield* new Socket({ fd, writable: false });
}

/** Reading nothing means that there is no writer, which is the end only if there has been one. */
async function* polled(fd: number, hadWriter: boolean): AsyncIterable<Uint8Array> {
  try {
    for (let started = hadWriter; ; ) {
      const chunk = readWhatIsThere(fd);
      if (chunk?.length === 0 && started) return;
      started ||= chunk?.length !== 0;
      if (chunk?.length) yield chunk;
      else await setTimeout(POLL_MS);
    }
  } finally {
    closeSync(fd);
  }
}

/** Undefined if the writer is silent. */
function readWhatIsThere(fd: number): Uint8Array | undefined {
  const buffer = new Uint8Array(CHUNK_BYTES);
  try {
    return buffer.slice(0, readSync(fd, buffer));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    return undefined;
  }
}
