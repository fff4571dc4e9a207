import { type DefineOptions, Definitions } from '../language/definitions.js';
import { entryOf, type NotionEntry } from '../language/listing.js';

export interface NotionsOptions extends DefineOptions {
  /** Only the notion or class of this name. */
  name?: string;
}

export type { NotionEntry };

/** The library's notions and classes, and those that `define` adds. */
export async function notions(options: NotionsOptions = {}): Promise<NotionEntry[]> {
  const definitions = Definitions.of(options);
  return (options.name === undefined ? definitions.all() : [definitions.named(String(options.name))]).map(entryOf);
}
