import { readFileSync, statSync } from 'node:fs';
import type { Source } from '../language/source.js';
import { isRecord } from '../model/instance-data.js';
import { at, InputError } from '../support/errors.js';
import { startsWith } from '../support/files/bytes.js';
import { systemCause } from '../support/files/system-error.js';
import { LIMITS, refuseLongerThan } from '../support/limits.js';
import { parseJson } from './json.js';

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

/** What `--data` gives: the name of a JSON file, or the JSON itself. The data may stand under the key `data`. */
export function readData(given: string): unknown {
  if (given === '-') throw new InputError('--data cannot read standard input. Save the data in a file, and name that');
  const isJson = given.trimStart().startsWith('{');
  return at(isJson ? '--data' : given, () => {
    const data = parseJson(isJson ? given : new TextDecoder().decode(readSmallFile(given, 'a file of data')));
    const isWrapped = isRecord(data) && isRecord(data.data);
    return isWrapped ? data.data : data;
  });
}

function readSmallFile(path: string, what = 'a file of definitions'): Buffer {
  try {
    const file = statSync(path);
    if (file.isCharacterDevice() && path !== '/dev/stdin') throw new InputError('this is a device, not a file');
    refuseLongerThan(4 * LIMITS.definitionCharacters, file.size, what);
    return readFileSync(path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot be read: ${systemCause(error)}`);
  }
}
