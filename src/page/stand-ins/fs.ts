// Stands in for node:fs and node:fs/promises.

import { absent } from './absent.js';
import { contentOf, namesIn } from './memory.js';

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

const CHUNK_BYTES = 2 ** 20;

function existing(path: string): Blob | string {
  const content = contentOf(path);
  if (content === undefined) throw new Error('the page has no file of this name');
  return content;
}

export function readFileSync(path: string, encoding?: 'utf8'): Buffer | string {
  const content = existing(path);
  if (typeof content === 'string') return encoding ? content : Buffer.from(content);
  const bytes = Buffer.from(new FileReaderSync().readAsArrayBuffer(content));
  return encoding ? new TextDecoder().decode(bytes) : bytes;
}

export async function readFile(path: string, encoding?: 'utf8'): Promise<Buffer | string> {
  return readFileSync(path, encoding);
}

export function statSync(path: string): object {
  const no = (): boolean => false;
  const { size } = new Blob([existing(path)]);
  return { size, isFile: () => true, isDirectory: no, isFIFO: no, isCharacterDevice: no };
}

export const existsSync = (path: string): boolean => contentOf(path) !== undefined || namesIn(path).length > 0;
export const readdirSync = namesIn;

export const constants = {};
export const openSync = absent('a pipe');

export async function* createReadStream(path: string): AsyncIterable<Buffer> {
  const file = new Blob([existing(path)]);
  for (let start = 0; start < file.size; start += CHUNK_BYTES) {
    yield Buffer.from(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
  }
}
