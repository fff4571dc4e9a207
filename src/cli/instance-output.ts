import { formatOfName, type OutputFormat } from '../formats/convert.js';
import type { Written } from '../formats/export.js';
import { safe } from '../support/words.js';
import type { Context } from './command.js';

/** For commands whose answer is an instance file. */
export interface OutputFlags {
  to?: OutputFormat;
  out?: string;
  json?: boolean;
}

/** Says a line without mixing it into a file that goes to standard output. */
export function remark(line: string, flags: OutputFlags, context: Context): void {
  if (flags.json || flags.out !== undefined) context.say(line);
  else context.aside(line);
}

export function formatOf(flags: OutputFlags, { inquiry }: Context): OutputFormat {
  const to = flags.to ?? formatOfName(flags.out);
  inquiry.learn({ to });
  return to;
}

export async function deliver(written: Written, flags: OutputFlags, context: Context): Promise<void> {
  for (const warning of written.warnings) context.warn(safe(warning));
  if (flags.out !== undefined || !flags.json) await context.save(flags.out ?? '-', written.text, 'the instance');
}
