// A Python call's arguments as a command's operands and flags, by its declaration.

import { existsSync } from 'node:fs';
import type { CommandDefinition } from '../cli/command.js';
import type { CommandLine } from '../cli/flags.js';
import { type Declaration, flagOf, type Given, type Option } from '../options/declaration.js';
import { isRepeatable, VALUE_TYPES } from '../options/value-types.js';
import { InputError } from '../support/errors.js';
import { quoted, suggestion } from '../support/words.js';
import { rowsAsValues } from './lists.js';
import type { Argument, Call } from './protocol.js';
import type { Scratch } from './scratch.js';

/** `maxValue` is `max_value`. */
export const keywordOf = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** `<certificate...>` is `certificate`. */
export const operandName = (operand: string): string => operand.replace(/\W/g, '');

/** The options that Python has. Its results always hold what `--json` prints. */
export function keywordOptions({ options }: Declaration): [string, Option][] {
  return Object.entries(options).filter(([key, { flag }]) => flag !== 'none' && key !== 'json');
}

/** Whether one flag takes a list, with commas between its entries. */
export const takesList = ({ type }: Option): boolean => !isRepeatable(type) && VALUE_TYPES[type].accepts(['1']);

/** A string names a file, unless it can only be the text of one. */
function fileFor(label: string, given: Argument, scratch: Scratch, isDefinitions = false): string {
  if (typeof given === 'boolean' || given === '-') throw new InputError(`${label} must be data, or the name of a file`);
  if (typeof given !== 'string') return scratch.input(label, '.json', given);
  const isText = given.includes('\n') || (isDefinitions && /:\s/.test(given) && !existsSync(given));
  return isText ? scratch.input(label, isDefinitions ? '.fair' : '.txt', given) : given;
}

function flagValue(key: string, option: Option, given: Argument, scratch: Scratch): unknown {
  const keyword = keywordOf(key);
  const refuse = (expected: string): never => {
    throw new InputError(`${keyword} must be ${expected}`);
  };
  if (option.value === undefined) return typeof given === 'boolean' ? given : refuse('True or False');
  if (given === false && (option.writes || option.value.startsWith('['))) return undefined;
  if (given === true && Array.isArray(option.writes)) return scratch.output(key, option.writes[0]);
  if (given === true && option.flag !== 'operand' && option.value.startsWith('[')) return true;
  const one = (entry: Argument): string => {
    if (option.reads) return fileFor(keyword, entry, scratch, option.type === 'definitions');
    if (typeof entry !== 'string') return refuse(option.writes ? 'a path' : VALUE_TYPES[option.type].expected);
    if (option.choices && !option.choices.includes(entry))
      return refuse(`one of ${option.choices.join(', ')}, not ${quoted(entry)}`);
    return entry;
  };
  const { entries, named } = typeof given === 'object' ? given : {};
  if (named && !option.reads && !option.value.includes('='))
    refuse(takesList(option) ? 'a list in order, without names' : VALUE_TYPES[option.type].expected);
  if (isRepeatable(option.type)) return (entries ?? [given]).map(one);
  return entries && takesList(option) && !option.reads ? entries.map(one).join(',') : one(given);
}

export function commandLineOf(
  { declaration, files = {} }: CommandDefinition,
  call: Call,
  scratch: Scratch,
): CommandLine {
  const options = new Map(keywordOptions(declaration).map((entry) => [keywordOf(entry[0]), entry]));
  const flags: Given = {};
  for (const [keyword, given] of Object.entries(call.keywords)) {
    const [key, option] = options.get(keyword) ?? [];
    if (key && option) flags[key] = flagValue(key, option, given, scratch);
    else {
      const advice = Object.entries(declaration.refuses ?? {}).find(([each]) => keywordOf(each) === keyword)?.[1];
      if (advice && given === false) continue;
      const hint = advice ? `: ${advice}` : `.${suggestion(keyword, [...options.keys()])}`;
      throw new InputError(`${declaration.name} does not take the keyword ${quoted(keyword)}${hint}`);
    }
  }
  const names = Object.keys(files).map(operandName);
  if (call.operands.length < names.length)
    throw new InputError(`${declaration.name} needs at least one ${names.at(-1)}`);
  const paths = call.operands.map((given, place) => {
    const name = names[Math.min(place, names.length - 1)];
    const isData = name === 'instance' && typeof given === 'object' && 'json' in given;
    return fileFor(name, isData ? { json: rowsAsValues(given.json, flags) } : given, scratch);
  });
  return { files: paths, flags, repeated: new Set() };
}

/** Advice about flags, as advice about keywords: `--kind chores` is `kind="chores"`. */
export function inKeywords(sentence: string, declaration: Declaration): string {
  if (!sentence.includes('--')) return sentence;
  const options = new Map(keywordOptions(declaration).map(([key, option]) => [flagOf(key, option), { key, option }]));
  return sentence.replace(/(?<=^|[\s(])(--[a-z0-9-]+)( "[^"]*"| [a-z-]+)?/g, (whole, flag: string, next = '') => {
    const { key, option } = options.get(flag) ?? {};
    if (!key || !option) return whole;
    const [keyword, value] = [keywordOf(key), next.trim()];
    if (option.value === undefined) return `${keyword}=${option.default === true ? 'False' : 'True'}${next}`;
    if (value.startsWith('"')) return `${keyword}=${value}`;
    return option.choices?.includes(value) ? `${keyword}="${value}"` : `${keyword}=…${next}`;
  });
}
