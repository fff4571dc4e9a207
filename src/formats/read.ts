import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import type { AnyInstance } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { readBytes, startsWith } from '../support/files/bytes.js';
import { locateInstance } from './catalogue-names.js';
import { decode } from './decode.js';
import { checkedOptions, type ReadOptions, warnOfUnused } from './options.js';
import { allocationDataFromText, instanceFromText } from './text.js';

export type { ReadOptions };

/** The text of a file, or of standard input for `-`. */
export function readText(path: string): Promise<string> {
  return inFile(path, {}, async (options) => decode(await readBytes(path), options));
}

/** An instance in any format, from a file, the catalogue or standard input. */
export function readInstance(path: string, given: ReadOptions = {}): Promise<AnyInstance> {
  return inFile(path, given, async (options) => {
    const located = await locateInstance(path);
    const bytes = await readBytes(located);
    if (!isWorkbook(bytes, options))
      return instanceFromText(await decode(bytes, options), options, extensionOf(located));
    warnOfUnused(['encoding'], 'a workbook', options);
    const table = (await import('./workbook/xlsx.js')).parseXlsx(bytes, options);
    return (await import('./table/instance.js')).instanceFromTable(table, options);
  });
}

/** An allocation or a schedule, as plain data that is not yet validated. */
export function readAllocationData(path: string, instance: AnyInstance, given: ReadOptions = {}): Promise<unknown> {
  // The other options describe the instance's file. So may the encoding, hence UTF-8 goes first.
  return inFile(path, { onWarning: given.onWarning }, async (options) => {
    const bytes = await readBytes(path);
    if (!isWorkbook(bytes, options)) {
      const text = await decode(bytes, { ...options, encoding: isUtf8(bytes) ? undefined : given.encoding });
      return allocationDataFromText(text, instance, extensionOf(path));
    }
    const table = (await import('./workbook/xlsx.js')).parseXlsx(bytes, options, 'allocation');
    return (await import('./table/allocation.js')).allocationFromTable(table, instance);
  });
}

/** Puts the file's name in front of every complaint and warning. */
async function inFile<T>(path: string, given: ReadOptions, read: (options: ReadOptions) => Promise<T>): Promise<T> {
  const name = path === '-' ? 'standard input' : path;
  const options = checkedOptions({ ...given, onWarning: (sentence) => given.onWarning?.(`${name}: ${sentence}.`) });
  try {
    return await read(options);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

function isWorkbook(bytes: Buffer, { format }: ReadOptions): boolean {
  if (startsWith(bytes, 'd0cf11e0')) {
    throw new InputError('this is an old .xls or a password-protected workbook: save it as plain .xlsx or as CSV');
  }
  return format === undefined ? startsWith(bytes, '504b0304') : format === 'xlsx';
}

function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}
