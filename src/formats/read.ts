import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parse } from 'lossless-json';
import type { Instance } from '../model/instance.js';
import { at, InputError, messageOf } from '../support/errors.js';
import { instanceFromData, type Overrides } from './instance-data.js';

export type ReadOptions = Overrides;

/** The text of a file, or of standard input for `-`. */
export async function readText(path: string): Promise<string> {
  try {
    return (path === '-' ? await buffer(process.stdin) : await readFile(path)).toString('utf8');
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
}

async function readJson(path: string): Promise<unknown> {
  const text = await readText(path);
  try {
    return parse(text, null, (digits) => digits);
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
}

export async function readInstance(path: string, options: ReadOptions = {}): Promise<Instance> {
  const data = await readJson(path);
  return at(path, () => instanceFromData(data, options));
}

/** An allocation or a schedule, as plain data that is not yet validated. */
export function readAllocationData(path: string, _instance: Instance): Promise<unknown> {
  return readJson(path);
}
