import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import type { Instance } from '../model/instance.js';
import { INSTANCE_KEYS, instanceFromData, isRecord } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { readBytes, startsWith } from '../support/files/bytes.js';
import { locateInstance } from './catalogue/names.js';
import { decode } from './decode.js';
import { parseJson } from './json.js';
import { checkedOptions, type ReadOptions } from './options.js';
import type { Table } from './table/table.js';

// Every reader but JSON's is imported when a file needs it, to keep the start of a command short.

export type { ReadOptions };

type Format = NonNullable<ReadOptions['format']>;
type Content = { format: 'xlsx'; bytes: Buffer } | { format: Exclude<Format, 'xlsx'>; text: string };

/** The text of a file, or of standard input for `-`. */
export function readText(path: string): Promise<string> {
  return inFile(path, {}, async (options) => decode(await readBytes(path), options));
}

/** An instance in any format, from a file, the catalogue or standard input. */
export function readInstance(path: string, given: ReadOptions = {}): Promise<Instance> {
  return inFile(path, given, async (options) => {
    const content = await readContent(await locateInstance(path), options);
    if (content.format === 'spliddit') return (await import('./spliddit.js')).readSpliddit(content.text, options);
    if (content.format !== 'json' && content.format !== 'fairpyx') {
      return (await import('./table/instance.js')).instanceFromTable(await readTable(content, options), options);
    }
    const data = instanceWithin(parseJson(content.text));
    const fairpyx = options.format === undefined ? looksLikeFairpyx(data) : options.format === 'fairpyx';
    return fairpyx ? (await import('./fairpyx.js')).readFairpyx(data, options) : instanceFromData(data, options);
  });
}

/** An allocation or a schedule, as plain data that is not yet validated. */
export function readAllocationData(path: string, instance: Instance, given: ReadOptions = {}): Promise<unknown> {
  // The other options describe the instance's file. So may the encoding, hence UTF-8 goes first.
  return inFile(path, { onWarning: given.onWarning }, async (options) => {
    const content = await readContent(path, options, given.encoding);
    if (content.format === 'json') return parseJson(content.text);
    const table = await readTable(content, options, 'allocation');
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

async function readContent(path: string, options: ReadOptions, unlessUtf8?: string): Promise<Content> {
  const bytes = await readBytes(path);
  if (startsWith(bytes, 'd0cf11e0')) {
    throw new InputError('this is an old .xls or a password-protected workbook: save it as plain .xlsx or as CSV');
  }
  const { format } = options;
  if (format === 'xlsx' || (format === undefined && startsWith(bytes, '504b0304'))) return { format: 'xlsx', bytes };
  const encoding = options.encoding ?? (isUtf8(bytes) ? undefined : unlessUtf8);
  const text = unfenced(await decode(bytes, { ...options, encoding }));
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  return { format: format ?? detectFormat(text, extname(path).toLowerCase()), text };
}

/** Drops the code fence of text copied from Markdown. Lines keep their numbers. */
function unfenced(text: string): string {
  if (!text.startsWith('```')) return text;
  return text
    .replace(/^```\w*/, '')
    .trimEnd()
    .replace(/```$/, '');
}

function detectFormat(text: string, extension: string): Exclude<Format, 'xlsx'> {
  if (extension === '.json' || /^\s*(\{\s*["'}]|\[\s*[[{\]])/.test(text)) return 'json';
  if (extension === '.csv' || extension === '.tsv') return 'csv';
  if (/^\s*\{/.test(text)) return 'json';
  return extension === '.instance' || /^\s*\d+ +\d+[ \t]*(\r\n|\n|\r(?!\n))[ \t]*[\r\n]/.test(text)
    ? 'spliddit'
    : 'csv';
}

async function readTable(content: Content, options: ReadOptions, usualSheet?: string): Promise<Table> {
  if (content.format === 'xlsx') return (await import('./table/xlsx.js')).parseXlsx(content.bytes, options, usualSheet);
  return (await import('./table/csv.js')).parseCsv(content.text, content.format === 'tsv' ? '\t' : undefined);
}

/** The `--json` output of a command stands for the instance that it holds. */
function instanceWithin(data: unknown): unknown {
  if (isRecord(data) && data.format === 'envyproof-certificate') {
    throw new InputError('this is a certificate, not an instance: envyproof verify checks it');
  }
  if (!isRecord(data) || typeof data.verdict !== 'string') return data;
  if (data.instance === undefined) throw new InputError('this result holds no instance');
  return data.instance;
}

/** A file with a misspelt "values" must stay ours, so that the complaint is about the spelling. */
function looksLikeFairpyx(data: unknown): boolean {
  if (!isRecord(data)) return Array.isArray(data);
  if (Object.hasOwn(data, 'valuations')) return true;
  const entries = Object.entries(data);
  if (entries.length > 0 && entries.every(([key, row]) => isRecord(row) && key !== 'values')) return true;
  const isRow = ([key, row]: [string, unknown]): boolean =>
    !INSTANCE_KEYS.includes(key) && (isRecord(row) || (Array.isArray(row) && !Array.isArray(row[0])));
  return entries.length > 0 && entries.every(isRow);
}
