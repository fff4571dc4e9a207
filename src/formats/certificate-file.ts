// Certificate files, which may be compressed with gzip.

import { Gunzip, Gzip } from 'fflate';
import { messageOf } from '../support/errors.js';
import { readChunks, startsWith } from '../support/files/bytes.js';
import { LIMITS, refuseLongerThan } from '../support/limits.js';
import { Rejection } from '../verifier/core/input.js';
import { decode } from './decode.js';

const GZIP = '1f8b';
/** So many bytes unpack to at most about a thousand times as many. */
const SLICE = 16_384;

export function* compress(texts: Iterable<string>): Iterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const gzip = new Gzip({ mtime: 0 }, (chunk) => ready.push(chunk));
  for (const text of texts) {
    gzip.push(new TextEncoder().encode(text));
    yield* ready.splice(0);
  }
  gzip.push(new Uint8Array(), true);
  yield* ready;
}

export const isCompressed = (bytes: Buffer): boolean => startsWith(bytes, GZIP);

export async function* decompress(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): AsyncIterable<string> {
  const ready: string[] = [];
  const decoder = new TextDecoder();
  const gunzip = new Gunzip((chunk) => ready.push(decoder.decode(chunk, { stream: true })));
  const unpack = (bytes: Uint8Array, isLast: boolean): string[] => {
    try {
      gunzip.push(bytes, isLast);
    } catch (error) {
      throw new Rejection('the file', `it is cut off or damaged (${messageOf(error)})`);
    }
    return ready.splice(0);
  };
  for await (const chunk of chunks)
    for (let start = 0; start < chunk.length; start += SLICE)
      yield* unpack(chunk.subarray(start, start + SLICE), false);
  yield* unpack(new Uint8Array(), true);
}

/** The text of a file, or of standard input for `-`. That of a compressed file comes a piece at a time. */
export async function* readCertificate(path: string): AsyncIterable<string> {
  const chunks = readChunks(path);
  const gathered: Buffer[] = [];
  async function* all(): AsyncIterable<Buffer> {
    yield* gathered;
    yield* chunks;
  }
  let size = 0;
  for await (const chunk of chunks) {
    gathered.push(chunk);
    if (size < GZIP.length / 2 && isCompressed(Buffer.concat(gathered))) return yield* decompress(all());
    size += chunk.length;
    refuseLongerThan(LIMITS.fileBytes, size, 'the file');
  }
  yield await decode(Buffer.concat(gathered), {});
}
