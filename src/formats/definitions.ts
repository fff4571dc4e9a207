import { readFileSync, statSync } from 'node:fs';
import type { Source } from '../language/source.js';
import { at, InputError } from '../support/errors.js';
import { startsWith } from '../support/files/bytes.js';
import { systemCause } from '../support/files/system-error.js';
import { LIMITS, refuseLongerThan } from '../support/limits.js';

/** A `.fair` file, in UTF-8 or, with a byte-order mark, UTF-16. */
export function readDefinitions(path: string): Source {
  if (path === '-')
    throw new InputError('--define cannot read standard input. Save the definitions in a file, and name that');
  return at(path, () => {
    const bytes = readSmallFile(path);
    const encoding = startsWith(bytes, 'fffe') ? 'utf-16le' : startsWith(bytes, 'feff') ? 'utf-16be' : 'utf-8';
    // Bytes of another code page are harmless in a comment, and the parser points at them anywhere else.
    return { name: path, text: new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n') };
  });
}

function readSmallFile(path: string): Buffer {
  try {
    const file = statSync(path);
    if (file.isCharacterDevice() && path !== '/dev/stdin') throw new InputError('this is a device, not a file');
    refuseLongerThan(4 * LIMITS.definitionCharacters, file.size, 'a file of definitions');
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot be read: ${systemCause(error)}`);
  }
}
