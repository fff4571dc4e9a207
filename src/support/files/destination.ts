import { fstatSync, lstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';

/** What a name that is to be written stands for. */
export interface Destination {
  /** Absolute, and past every symbolic link, even one whose target is not there yet. */
  path: string;
  existing?: Stats;
  /** Set if the name is that of something this process has open, as /dev/stdout is. */
  descriptor?: number;
}

const DESCRIPTORS = new RegExp(`^/(dev|proc/${process.pid}(/task/\\d+)?)/fd$`);

/** Throws the system's error if the folder is missing, or the links form a loop. */
export function destinationOf(name: string): Destination {
  const existing = statSync(name, { throwIfNoEntry: false });
  for (let next = name; ; ) {
    const folder = realpathSync.native(dirname(next));
    const path = join(folder, basename(next));
    if (DESCRIPTORS.test(folder)) return { path, existing, descriptor: Number(basename(next)) };
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { path, existing };
    const target = readlinkSync(path);
    // `join` would cancel a `..` against a link before it, which the system does not.
    next = isAbsolute(target) ? target : `${folder}/${target}`;
  }
}

/** Devices and pipes cannot be replaced, so they are written to directly. */
export function isWrittenInPlace({ existing, descriptor }: Destination): boolean {
  return descriptor !== undefined || (existing !== undefined && !existing.isFile() && !existing.isDirectory());
}

/** True of `-`, of /dev/stdout under any name, and of the file that standard output is redirected to. */
export function isStandardOutput(name: string): boolean {
  if (name === '-') return true;
  try {
    const { existing, descriptor } = destinationOf(name);
    if (descriptor !== undefined) return descriptor === 1;
    const output = fstatSync(1);
    return existing?.isFile() === true && existing.dev === output.dev && existing.ino === output.ino;
  } catch {
    return false;
  }
}
