// A command's flags, from its declaration.

import { type Command, Option as Flag, InvalidArgumentError } from 'commander';
import { flagOf, type Given, type Option } from '../options/declaration.js';
import { isRepeatable } from '../options/value-types.js';
import type { CommandDefinition } from './command.js';
import { inHelpOrder } from './help.js';

export interface CommandLine {
  /** The operands that name files. */
  files: string[];
  flags: Given;
  /** Flags that take one value, and were given several. */
  repeated: Set<string>;
}

function checkValue(value: string, { choices, reads, writes }: Option): void {
  // Commander takes the next word for the value, whatever it is.
  if (/^--[a-z]/.test(value)) {
    const advice = reads || writes ? ` For a file of that name, write ./${value}` : '';
    throw new InvalidArgumentError(`That is a flag, so the value is missing.${advice}`);
  }
  if (choices && !choices.includes(value)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
}

function flagFor(key: string, option: Option, onRepeated: () => void): Flag {
  const flag = new Flag([flagOf(key, option), option.value].join(' ').trim(), option.help).hideHelp(
    option.hidden ?? false,
  );
  if (option.heading) flag.helpGroup(option.heading);
  if (option.choices) flag.choices(option.choices);
  if (option.value === undefined) return flag;
  return flag.argParser((value, earlier?: string | string[]) => {
    checkValue(value, option);
    if (isRepeatable(option.type)) return [...(earlier ?? []), value];
    if (earlier !== undefined && earlier !== value) onRepeated();
    return value;
  });
}

/** The function that it returns gives what was parsed. */
export function addFlags(command: Command, { declaration, files = {} }: CommandDefinition): () => CommandLine {
  const repeated = new Set<string>();
  let operandKey: string | undefined;
  for (const [name, help] of Object.entries(files)) command.argument(name, help);
  for (const [key, option] of inHelpOrder(declaration.options)) {
    if (option.flag === undefined) command.addOption(flagFor(key, option, () => repeated.add(flagOf(key))));
    if (option.flag === 'operand') {
      command.argument(`[${key}]`, option.help);
      operandKey = key;
    }
  }
  // These are parsed only so that their refusal can say what to do.
  for (const key of Object.keys(declaration.refuses ?? {}))
    command.addOption(new Flag(`${flagOf(key)} [value]`).hideHelp());
  return () =>
    operandKey === undefined
      ? { files: command.args, flags: command.opts(), repeated }
      : { files: [], flags: { ...command.opts(), [operandKey]: command.args[0] }, repeated };
}

/** Commander takes any word after a flag such as `--list [n]` for its number. A file's name changes places with the flag. */
export function withOperandsFirst(argv: readonly string[], { declaration }: CommandDefinition): string[] {
  const words = [...argv];
  for (const [key, { value }] of Object.entries(declaration.options)) {
    const at = value === '[n]' ? words.indexOf(flagOf(key)) : -1;
    if (at >= 0 && !/^(-.+|[\d.e]+)$/.test(words[at + 1] ?? '0')) words.splice(at, 2, words[at + 1], words[at]);
  }
  return words;
}
