import { createReadStream, statSync } from 'node:fs';
import { pipeChunks } from './pipe.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The bytes of a file, or of standard input for `-`, as they arrive. */
export async function* chunksOf(path: string): AsyncIterable<Uint8Array> {
  const file = path === '-' ? undefined : statSync(path);
  if (file?.isDirectory()) throw new Error('this is a folder, not a file');
  if (!file) yield* process.stdin;
  else yield* file.isFIFO() ? pipeChunks(path) : createReadStream(path);
}
