import { type Command, Option } from 'commander';
import { formatOfName, OUTPUT_FORMATS, type OutputFormat } from '../formats/convert.js';
import type { Written } from '../formats/export.js';
import { safe } from '../support/words.js';
import type { Context } from './command.js';

/** For commands whose answer is an instance file. */
export interface OutputFlags {
  to?: OutputFormat;
  out?: string;
  json?: boolean;
}

export function addOutputFlags(program: Command): void {
  program
    .addOption(new Option('--to <format>', 'json, unless --out ends in .csv or .tex').choices(OUTPUT_FORMATS))
    .option('--out <file>', 'save the file instead of printing it')
    // That is where the file goes anyway, and with --json it is part of the answer.
    .hook('preAction', (command) => {
      if (command.getOptionValue('out') === '/dev/stdout') command.setOptionValue('out', undefined);
    });
}

/** Says a line without mixing it into a file that goes to standard output. */
export function remark(line: string, flags: OutputFlags, context: Context): void {
  if (flags.json || flags.out !== undefined) context.say(line);
  else context.warn(line);
}

export function formatOf(flags: OutputFlags): OutputFormat | undefined {
  return flags.to ?? formatOfName(flags.out);
}

export async function deliver(written: Written, flags: OutputFlags, context: Context): Promise<void> {
  for (const warning of written.warnings) context.warn(safe(warning));
  if (flags.out !== undefined || !flags.json) await context.save(flags.out ?? '-', written.text, 'the instance');
}
