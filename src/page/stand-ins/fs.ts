// Stands in for node:fs and node:fs/promises.

import { sum } from '../../support/lists.js';
import { chunksOf, namesIn } from './memory.js';

function existing(path: string): Uint8Array[] {
  const chunks = chunksOf(path);
  if (chunks === undefined) throw new Error('the page has no file of this name');
  return chunks;
}

export function readFileSync(path: string, encoding?: 'utf8'): Buffer | string {
  const bytes = Buffer.concat(existing(path));
  return encoding ? new TextDecoder().decode(bytes) : bytes;
}

export async function readFile(path: string, encoding?: 'utf8'): Promise<Buffer | string> {
  return readFileSync(path, encoding);
}

export function statSync(path: string): object {
  const no = (): boolean => false;
  const size = sum(existing(path).map(({ length }) => length));
  return { size, isFile: () => true, isDirectory: no, isFIFO: no, isCharacterDevice: no };
}

export const existsSync = (path: string): boolean => chunksOf(path) !== undefined || namesIn(path).length > 0;
export const readdirSync = namesIn;

export async function* createReadStream(path: string): AsyncIterable<Buffer> {
  for (const chunk of existing(path)) yield Buffer.from(chunk);
}
