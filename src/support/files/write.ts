import { constants } from 'node:fs';
import { appendFile, mkdir, open, stat, writeFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../errors.js';
import { systemCause } from './system-error.js';

/** Writes a file whole or not at all. Devices and pipes cannot be replaced, so they are written to directly. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (/^\/dev\/(stdout|fd\/1)$/.test(path)) await writeToStream(process.stdout, text);
    else if (/^\/dev\/(stderr|fd\/2)$/.test(path)) await writeToStream(process.stderr, text);
    else if (existing?.isFIFO()) await writeToPipe(path, text);
    else if (path.startsWith('/dev/fd/') || (existing && !existing.isFile())) await appendFile(path, text);
    else await replaceFile(path, text);
  } catch (error) {
    throw new InputError(`${path}: cannot be written (${systemCause(error)})`);
  }
}

async function replaceFile(path: string, text: string): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  // The package takes a short write on a full disk for success, so the text goes in through its hook.
  await writeFileAtomic(path, '', { tmpfileCreated: (temporary) => writeFile(temporary, text) });
}

function writeToStream(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));
}

/** Polls for a reader, because an `open` that blocks would outlast Ctrl-C and the time limit. */
async function writeToPipe(path: string, text: string): Promise<void> {
  for (;;) {
    const probe = await open(path, constants.O_WRONLY | constants.O_NONBLOCK).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENXIO') throw error;
    });
    if (probe) return appendFile(path, text).finally(() => probe.close());
    await setTimeout(50);
  }
}

export async function makeDirectory(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
  } catch (error) {
    throw new InputError(`${path}: cannot be made (${systemCause(error)})`);
  }
}
