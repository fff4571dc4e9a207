import { constants, createReadStream, openSync, readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';
import { LIMITS, refuseLongerThan } from '../limits.js';
import { systemCause } from './system-error.js';

/** The content of a file, or of standard input for `-`. */
export async function readBytes(path: string): Promise<Buffer> {
  try {
    if (path === '-') return await collect(process.stdin);
    const file = statSync(path);
    if (file.isDirectory()) throw new InputError('this is a folder, not a file');
    if (file.isFIFO()) return await collect(await openPipe(path));
    if (!file.isFile()) return await collect(createReadStream(path));
    refuseLongerThan(LIMITS.fileBytes, file.size, 'the file');
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(systemCause(error));
  }
}

/** The same, as it arrives and with no limit. */
export async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    const file = path === '-' ? undefined : statSync(path);
    if (file?.isDirectory()) throw new InputError('this is a folder, not a file');
    if (!file) yield* process.stdin;
    else yield* file.isFIFO() ? await openPipe(path) : createReadStream(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(systemCause(error));
  }
}

/** A blocking read of a silent pipe would outlast Ctrl-C and the time limit. */
async function openPipe(path: string): Promise<AsyncIterable<Buffer>> {
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

async function collect(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    refuseLongerThan(LIMITS.fileBytes, size, 'the input');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex;
}
