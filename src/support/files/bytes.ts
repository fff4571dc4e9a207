import { readFileSync, statSync } from 'node:fs';
import { chunksOf } from '../../verifier/files/chunks.js';
import { InputError } from '../errors.js';
import { LIMITS, refuseLongerThan } from '../limits.js';
import { systemCause } from './system-error.js';

/** The content of a file, or of standard input for `-`. */
export async function readBytes(path: string): Promise<Buffer> {
  try {
    const file = path === '-' ? undefined : statSync(path);
    if (!file?.isFile()) return await collect(chunksOf(path));
    refuseLongerThan(LIMITS.fileBytes, file.size, 'the file');
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(systemCause(error));
  }
}

/** The same, as it arrives and with no limit. */
export async function* readChunks(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* chunksOf(path);
  } catch (error) {
    throw new InputError(systemCause(error));
  }
}

async function collect(stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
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
