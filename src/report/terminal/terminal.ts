import { createRequire } from 'node:module';
import type { Verdict } from '../../support/verdict.js';
import { safe } from '../../support/words.js';

export interface Terminal {
  /** Columns; Infinity when the output is piped. */
  width: number;
  color: boolean;
  /** For a host that scrolls: tables of up to this many values are shown, where a terminal would leave them out. */
  mostValues?: number;
}

/** The answer's line: "Yes: ...". */
export function verdictLine(terminal: Terminal, verdict: Verdict, sentence: string): string {
  const word = { yes: 'Yes', no: 'No', unknown: 'Unknown' }[verdict];
  const color = { yes: 32, no: 31, unknown: 33 }[verdict];
  const text = wrap(terminal, `${word}: ${sentence}`).join('\n');
  return terminal.color ? `\u001b[1;${color}m${word}\u001b[0m${text.slice(word.length)}` : text;
}

const require = createRequire(import.meta.url);

function widthOf(text: string): number {
  // The width tables are slow to load, and most text is plain.
  if (/^[ -~δα·≥≤−×→…]*$/.test(text)) return text.length;
  return (require('string-width') as (text: string) => number)(text);
}

export function shortened(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}

const NUMBER = /^(-?[\d/.]+[* ]?)?$/;
const GAP = 2;

/**
 * Aligned columns under a header row; cells are made safe. What does not fit the width goes on in further
 * blocks, each repeating the first column. Long names are shortened, numbers never.
 */
export function table(terminal: Terminal, rows: readonly (readonly string[])[]): string[] {
  const longest = Math.max(12, Math.floor((terminal.width - 2 * GAP) / 2));
  const cells = rows.map((row) => row.map((cell) => (NUMBER.test(cell) ? cell : shortened(safe(cell), longest))));
  const columns = cells[0].map((_, column) => ({
    width: cells.reduce((most, row) => Math.max(most, widthOf(row[column])), 0),
    numeric: column > 0 && cells.some((row, index) => index > 0 && row[column] !== '' && NUMBER.test(row[column])),
  }));
  const blocks: number[][] = [[0]];
  let used = GAP + columns[0].width;
  for (let column = 1; column < columns.length; column++) {
    used += GAP + columns[column].width;
    if (used > terminal.width && blocks[blocks.length - 1].length > 1) {
      blocks.push([0]);
      used = 2 * GAP + columns[0].width + columns[column].width;
    }
    blocks[blocks.length - 1].push(column);
  }
  const padded = (text: string, column: number): string => {
    const padding = ' '.repeat(columns[column].width - widthOf(text));
    return ' '.repeat(GAP) + (columns[column].numeric ? padding + text : text + padding);
  };
  return blocks.flatMap((block, index) => [
    ...(index > 0 ? [''] : []),
    ...cells.map((row) =>
      block
        .map((column) => padded(row[column], column))
        .join('')
        .trimEnd(),
    ),
  ]);
}

/** Breaks prose at spaces to fit the width. Later lines hang under the first by `hang` columns. */
export function wrap(terminal: Terminal, text: string, indent = 0, hang = 0): string[] {
  const lines: string[] = [];
  let line = '';
  let used = indent;
  for (const word of text.split(' ')) {
    const size = Number.isFinite(terminal.width) ? widthOf(word) : 0;
    if (line !== '' && used + 1 + size > terminal.width) {
      lines.push(line);
      [line, used] = ['', indent + hang];
    }
    used += size + (line === '' ? 0 : 1);
    line += line === '' ? word : ` ${word}`;
  }
  return [...lines, line].map((kept, index) => ' '.repeat(indent + (index > 0 ? hang : 0)) + kept);
}
