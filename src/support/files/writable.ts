import { accessSync, closeSync, constants, openSync, statSync, unlinkSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { InputError } from '../errors.js';
import { type Destination, destinationOf, isWrittenInPlace } from './destination.js';
import { partialFileBeside } from './replace.js';
import { systemCause } from './system-error.js';

const STICKY_BIT = 0o1000;

export function cannotBeWritten(name: string, error: unknown): InputError {
  return new InputError(`${name}: cannot be written (${systemCause(error)})`);
}

/** Refuses now a file that could not be written later. It changes nothing. */
export function checkWritable(name: string): void {
  try {
    const destination = writableDestination(name);
    if (!isWrittenInPlace(destination)) tryMakingFileBeside(destination.path);
  } catch (error) {
    throw cannotBeWritten(name, error);
  }
}

/** Throws the cause, if what stands under that name may not be written or replaced. */
export function writableDestination(name: string): Destination {
  const destination = destinationOf(name);
  const { path, existing, descriptor } = destination;
  if (name === '' || name.endsWith(sep) || existing?.isDirectory()) throw new Error('a file must be named');
  if (descriptor !== undefined && !existing) throw new Error('it is not open');
  if (descriptor !== undefined || !existing) return destination;
  if (existing.isSocket()) throw new Error('it is a socket');
  // Opening a pipe or a device would be noticed at its other end.
  if (existing.isFile()) closeSync(openSync(path, constants.O_WRONLY));
  else accessSync(path, constants.W_OK);
  if (existing.isFile() && !mayReplace(existing.uid, dirname(path))) throw new Error('it belongs to another user');
  return destination;
}

/** In a folder such as /tmp, only root and the owners may replace a file. */
function mayReplace(fileOwner: number, folder: string): boolean {
  const { mode, uid } = statSync(folder);
  return !(mode & STICKY_BIT) || [0, uid, fileOwner].includes(process.geteuid?.() ?? 0);
}

/** Permissions alone do not tell of quotas or special file systems. */
export function tryMakingFileBeside(path: string): void {
  const trial = partialFileBeside(path);
  closeSync(openSync(trial, 'wx'));
  unlinkSync(trial);
}
