// Stands in for src/verifier/files/gunzip.ts. A browser's own unpacker checks the checksum and the end of the file too.

import { Rejection } from '../../verifier/core/input.js';

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  let unreadable: unknown;
  const packed = new ReadableStream({
    async pull(controller) {
      const next = await source.next().catch((error: unknown) => {
        unreadable = error;
        throw error;
      });
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as Uint8Array;
  } catch (error) {
    throw unreadable ?? new Rejection('the file', `it is cut off or damaged (${(error as Error).message})`);
  }
}
