import { constants } from 'node:fs';
import { appendFile, lstat, mkdir, open } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../errors.js';
import { destinationOf, isWrittenInPlace } from './destination.js';
import { replaceFile } from './replace.js';
import { systemCause } from './system-error.js';
import { cannotBeWritten, tryMakingFileBeside, writableDestination } from './writable.js';

/** Text, or bytes that are made as they are written. */
export type Content = string | Iterable<Uint8Array>;

/** Writes a file whole or not at all. A symbolic link stays, and its target is written. */
export async function writeAtomically(name: string, content: Content): Promise<void> {
  try {
    const destination = writableDestination(name);
    const { path, existing, descriptor } = destination;
    if (!isWrittenInPlace(destination)) return await replaceFile(path, content, existing);
    const text = typeof content === 'string' ? content : Buffer.concat([...content]);
    if (descriptor === 1) await writeToStream(process.stdout, text);
    else if (descriptor === 2) await writeToStream(process.stderr, text);
    else if (existing?.isFIFO()) await writeToPipe(path, text);
    else await appendFile(path, text);
  } catch (error) {
    throw cannotBeWritten(name, error);
  }
}

function writeToStream(stream: NodeJS.WriteStream, text: string | Buffer): Promise<void> {
  return new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));
}

/** Polls for a reader, because an `open` that blocks would outlast Ctrl-C and the time limit. */
async function writeToPipe(path: string, text: string | Buffer): Promise<void> {
  for (;;) {
    const probe = await open(path, constants.O_WRONLY | constants.O_NONBLOCK).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENXIO') throw error;
    });
    if (probe) return appendFile(path, text).finally(() => probe.close());
    await setTimeout(50);
  }
}

/** Makes a folder for files to come, and refuses one that would take none. */
export async function makeDirectory(name: string): Promise<void> {
  try {
    const isLink = (await lstat(name).catch(() => undefined))?.isSymbolicLink();
    await mkdir(isLink ? destinationOf(name).path : name, { recursive: true });
  } catch (error) {
    throw new InputError(`${name}: cannot be made (${systemCause(error)})`);
  }
  try {
    tryMakingFileBeside(`${name}/envyproof`);
  } catch (error) {
    throw cannotBeWritten(name, error);
  }
}
