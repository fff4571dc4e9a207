import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { need } from '../core/input.js';

/** Rejects a file that is cut short, has a wrong checksum, or has anything after its end. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const unpacker = createGunzip();
  let size = 0;
  async function* counted(): AsyncIterable<Uint8Array> {
    for await (const chunk of chunks) {
      size += chunk.length;
      yield chunk;
    }
  }
  try {
    yield* pipeline(counted(), unpacker, () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    need(code !== 'Z_BUF_ERROR' && code !== 'Z_DATA_ERROR', 'the file', `it is cut off or damaged (${message})`);
    throw error;
  }
  need(unpacker.bytesWritten === size, 'the file', 'it is cut off or damaged (bytes follow its end)');
}
