import { existsSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { destinationOf, isStandardOutput, isWrittenInPlace } from '../support/files/destination.js';
import { checkWritable } from '../support/files/writable.js';
import type { Stream } from './host.js';

/** Where the text of an answer goes: it must not be mixed into a file that is sent to standard output. */
export function textStreamFor(outputs: readonly string[]): Stream {
  return outputs.some(isStandardOutput) ? 'stderr' : 'stdout';
}

/** One path for all the names of a file. A device or a pipe has none, since any number of outputs can share it. */
function identity(name: string): string | undefined {
  try {
    const destination = destinationOf(name);
    return name === '-' || isWrittenInPlace(destination) ? undefined : destination.path;
  } catch {
    return undefined;
  }
}

/** A long run should not end in a file that cannot be written, or replace its own input. */
export function checkOutputs(
  outputs: readonly string[],
  operands: readonly string[],
  { json, checkpoint }: { json?: boolean; checkpoint?: string },
): void {
  if (outputs.length === 0 && checkpoint === undefined) return;
  if (outputs.filter(isStandardOutput).length + (json ? 1 : 0) > 1) {
    throw new InputError('only one of --json and the files can go to standard output; name another file');
  }
  const taken = new Set(operands.filter((operand) => existsSync(operand)).map(identity));
  for (const name of checkpoint === undefined ? outputs : [...outputs, checkpoint]) {
    const file = identity(name);
    if (file !== undefined && taken.has(file)) {
      throw new InputError(`${name}: this command already reads or writes that file; choose another name`);
    }
    taken.add(file);
  }
  // A run writes its checkpoint before any work, unless it is finished, and then a read-only one will do.
  for (const name of outputs) if (!isStandardOutput(name)) checkWritable(name);
}
