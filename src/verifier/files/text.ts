// From the bytes of a JSON file to its text. JSON starts with a character of ASCII, so its first bytes tell the rest.

import type { Chunks } from './chunks.js';
import { gunzip } from './gunzip.js';

export const isCompressed = (start: ArrayLike<number>): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Windows PowerShell writes UTF-16. */
function encodingOf([first, second]: number[]): string {
  if (first === 0xff || (first !== 0 && second === 0)) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The first two bytes, and all the chunks from the beginning again. */
async function peek(chunks: Chunks): Promise<{ start: number[]; all: AsyncIterable<Uint8Array> }> {
  const rest = (async function* () {
    yield* chunks;
  })();
  const [taken, start]: [Uint8Array[], number[]] = [[], []];
  while (start.length < 2) {
    const next = await rest.next();
    if (next.done) break;
    taken.push(next.value);
    start.push(...next.value.subarray(0, 2));
  }
  async function* all(): AsyncIterable<Uint8Array> {
    try {
      yield* taken;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { start, all: all() };
}

/** The text a piece at a time, unpacked if it is compressed with gzip, and without a byte-order mark. */
export async function* textOf(chunks: Chunks): AsyncIterable<string> {
  const file = await peek(chunks);
  const { start, all } = isCompressed(file.start) ? await peek(gunzip(file.all)) : file;
  const decoder = new TextDecoder(encodingOf(start));
  for await (const chunk of all) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

export async function wholeTextOf(chunks: Chunks): Promise<string> {
  let text = '';
  for await (const piece of textOf(chunks)) text += piece;
  return text;
}
