// Certificate files, which may be compressed with gzip.

import { Gzip } from 'fflate';
import { readChunks } from '../support/files/bytes.js';
import { textOf } from '../verifier/files/text.js';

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

/** The text of a file, or of standard input for `-`, a piece at a time. */
export const readCertificate = (path: string): AsyncIterable<string> => textOf(readChunks(path));
