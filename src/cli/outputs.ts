import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../support/errors.js';

const isDevice = (path: string): boolean =>
  existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory();
const identity = (path: string): string => (existsSync(path) && !isDevice(path) ? realpathSync(path) : resolve(path));

/** A long run should not end in a file that cannot be written, or replace its own input. */
export function checkOutputs(paths: readonly string[], operands: readonly string[], json: boolean): void {
  if (paths.length === 0) return;
  if (paths.filter((path) => path === '-').length + Number(json) > 1) {
    throw new InputError('only one of --json and the files can go to standard output; name a file in place of -');
  }
  const taken = new Set(operands.filter((operand) => existsSync(operand)).map(identity));
  // Devices and pipes are written in place.
  for (const path of paths.filter((output) => output !== '-' && !isDevice(output))) {
    if (taken.has(identity(path)))
      throw new InputError(`${path}: this command already reads or writes that file; choose another name`);
    taken.add(identity(path));
    if (existsSync(path) ? statSync(path).isDirectory() : path === '')
      throw new InputError(`${path}: cannot be written: a file must be named`);
    try {
      accessSync(`${dirname(path)}/.`, constants.W_OK);
    } catch {
      throw new InputError(`${path}: cannot be written: its folder is missing or read-only`);
    }
  }
}
