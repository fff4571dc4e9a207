import type { NotionEntry } from '../../language/listing.js';
import { safe } from '../../support/words.js';
import { type Terminal, wrap } from './terminal.js';

const HEADINGS = { notion: 'Notions, for --require and --given:', class: 'Classes of instances, for --assume:' };

export function notionListLines(terminal: Terminal, entries: readonly NotionEntry[]): string[] {
  const width = Math.max(...entries.map(({ name }) => name.length)) + 4;
  const lineOf = ({ name, summary, kinds }: NotionEntry): string[] => {
    const only = kinds.length < 3 ? ` (${kinds.join(', ')})` : '';
    const [first, ...rest] = wrap(terminal, safe(summary.replace(/\.$/, '')) + only, width);
    return [`  ${name}${first.slice(name.length + 2)}`, ...rest];
  };
  return [
    ...Object.entries(HEADINGS).flatMap(([role, heading]) => [
      heading,
      ...entries.filter((entry) => entry.role === role).flatMap(lineOf),
      '',
    ]),
    ...wrap(terminal, '"envyproof notions NAME" prints a definition. Add your own with --define FILE.fair.'),
  ];
}

export const definitionLines = ({ text }: NotionEntry): string[] => text.split('\n').map((line) => safe(line));
