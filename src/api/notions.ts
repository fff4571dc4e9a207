import { type DefineOptions, Definitions } from '../language/definitions.js';
import { entryOf, type NotionEntry } from '../language/listing.js';
import { NOTIONS } from '../options/files.js';
import { type CommonOptions, called } from './call.js';

export interface NotionsOptions extends CommonOptions, DefineOptions {
  /** Only the notion or class of this name. */
  name?: string;
}

export type { NotionEntry };

export function runNotions(options: NotionsOptions): NotionEntry[] {
  const definitions = Definitions.of(options);
  return (options.name === undefined ? definitions.all() : [definitions.named(options.name)]).map(entryOf);
}

/** The library's notions and classes, and those that `define` adds. */
export function notions(options: NotionsOptions = {}): Promise<NotionEntry[]> {
  return called(NOTIONS, options, async (asked) => runNotions(asked));
}
