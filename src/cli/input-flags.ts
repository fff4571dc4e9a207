import { type Command, Option } from 'commander';
import { CHOICES } from '../formats/options.js';
import { addSettingFlags } from './flags.js';

/** For commands that read an instance: the argument, and the flags that say how to read it. */
export function addInstanceInput(program: Command): void {
  program.argument('<instance>', 'a file, the name of a catalogue entry, or - for standard input');
  addReadingFlags(program);
}

export function addReadingFlags(program: Command): void {
  program.option('--batches <sizes>', "batch sizes such as 3,1x5, in place of the file's");
  addSettingFlags(program);
  const reading = [
    new Option('--format <name>', "the instance file's format").choices(CHOICES.format),
    new Option('--missing <value>', 'read missing values as 0').choices(CHOICES.missing),
    new Option('--ignore-constraints', 'read the values of a file that has capacities or conflicts'),
    new Option('--layout <name>', 'what the rows of a table are').choices(CHOICES.layout),
    new Option('--names <where>', 'where a table has names').choices(CHOICES.names),
    new Option('--decimal <mark>', 'the decimal mark, for numbers such as 1,234').choices(CHOICES.decimal),
    new Option('--date-order <order>', 'how to read rounds such as 01/02/2025').choices(CHOICES.dateOrder),
    new Option('--encoding <name>', 'the code page, such as windows-1251'),
    new Option('--sheet <name>', "a workbook's sheet, by name or number"),
  ];
  for (const option of reading) program.addOption(option.helpGroup('Reading files (seldom needed):'));
}
