// For the pages of the manual that are written by a program.

import { wrap } from '../dist/src/report/terminal/terminal.js';

export const prose = (text) => wrap({ width: 120, color: false }, text).join('\n');

/** Columns are padded as the formatter pads them, so that it leaves the page alone. */
export function table(header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
