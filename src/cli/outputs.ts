import { existsSync, statSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { destinationOf, isStandardOutput, isWrittenInPlace } from '../support/files/destination.js';
import type { Stream } from './host.js';

/** Where the text of an answer goes: it must not be mixed into a file that is sent to standard output. */
export function textStreamFor(outputs: readonly string[]): Stream {
  return outputs.some(isStandardOutput) ? 'stderr' : 'stdout';
}

/** The same for all the names of a file. A device or a pipe has none, since any number of outputs can share it. */
function identity(name: string): string | undefined {
  try {
    const destination = destinationOf(name);
    if (destination.existing?.isFile()) {
      // This also covers hard links, and other spellings on a disk that ignores case. Some disks number no files.
      const { dev, ino } = statSync(name, { bigint: true });
      if (ino !== 0n) return `${dev}:${ino}`;
    }
    return isWrittenInPlace(destination) ? undefined : destination.path;
  } catch {
    return undefined;
  }
}

/** Endings that tell other programs what a file holds. */
const TELLING_ENDING = /\.(html?|tex|pdf|md|csv|tsv|xlsx|docx|json|smt2|v|fair|png|svg|gz|zip)$/i;

/** Refuses a name that promises another format than the flag writes. */
export function checkEnding(flag: string, name: string, endings: readonly string[]): void {
  const ending = TELLING_ENDING.exec(name)?.[1].toLowerCase();
  if (ending === undefined || endings.includes(ending)) return;
  throw new InputError(`${name}: ${flag} does not write .${ending} files; use a name that ends in .${endings[0]}`);
}

/** A long run should not end in a file that cannot be written, and no run may replace a file that it reads. */
export class FileGuard {
  private readonly inputs: Set<string | undefined>;
  private readonly outputs = new Set<string>();

  /** `printed`: whether standard output is taken already. */
  constructor(
    inputs: readonly string[],
    private readonly printed = false,
  ) {
    const named = inputs.map((name) => (name === '-' ? '/dev/stdin' : name));
    this.inputs = new Set(named.filter((name) => existsSync(name)).map(identity));
    this.inputs.delete(undefined);
  }

  isInput(name: string): boolean {
    return name !== '-' && this.inputs.has(identity(name));
  }

  /** Tries files that will be written. */
  async check(names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    if (names.filter(isStandardOutput).length + (this.printed ? 1 : 0) > 1) {
      throw new InputError('only one of --json and the files can go to standard output; name another file');
    }
    for (const name of names) this.reserve(name);
    // It loads much of Node, which a quick answer need not wait for.
    const { checkWritable } = await import('../support/files/writable.js');
    for (const name of names) if (!isStandardOutput(name)) checkWritable(name);
  }

  /** Refuses a file that the command reads, or writes for another purpose. */
  reserve(name: string): void {
    const file = name === '-' ? undefined : identity(name);
    if (file === undefined) return;
    if (this.inputs.has(file) || this.outputs.has(file)) throw new InputError(inUse(name));
    this.outputs.add(file);
  }
}

export const inUse = (name: string): string =>
  `${name}: this command already reads or writes that file; choose another name`;
