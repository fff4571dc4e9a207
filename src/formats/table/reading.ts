import { defaultNames } from '../../model/instance.js';
import { quotedForShell } from '../../support/shell.js';
import { unguarded } from './keywords.js';
import type { Cell } from './table.js';

export type Side = 'agent' | 'item';

/** A row or column that stands where the agents do, or where the items do. */
export interface Line {
  side: Side;
  /** Its place on that side. */
  index: number;
  name: string;
  /** The cell that names it, if the table has names on that side. */
  heading?: Cell;
  /** A line of `values` is an agent or an item. One that is `dropped` is left out at the user's wish. */
  role: 'values' | 'rounds' | 'weights' | 'left out' | 'dropped';
  /** The names of the alike agents or items for which it stands, if there are several. */
  members?: string[];
}

/** How a table is read: its cells with the agents down the side, and what each row and column of them is. */
export interface Reading {
  cells: (Cell | undefined)[][];
  agent: Line[];
  item: Line[];
  /** What the table calls its items and its values. */
  headings: string[];
  /** Nothing said which side holds the agents, so the rows were taken. */
  sidesAssumed?: boolean;
  /** The table has the layout that `convert` writes, in which every name is a plain name. */
  written?: boolean;
}

export const OTHER_SIDE = { agent: 'item', item: 'agent' } as const;

/** One side's lines, by their headings or their number. Each is an agent or an item until its role is known. */
export function linesOf(side: Side, headings: readonly Cell[] | number): Line[] {
  return typeof headings === 'number'
    ? defaultNames(side === 'agent' ? 'a' : 'g', headings).map((name, index) => ({ side, index, name, role: 'values' }))
    : headings.map((heading, index) => ({ side, index, name: unguarded(heading.text), heading, role: 'values' }));
}

export function withRole(lines: readonly Line[], ...roles: Line['role'][]): Line[] {
  return lines.filter(({ role }) => roles.includes(role));
}

export function cellAt({ cells }: Reading, line: Line, crossing: Line): Cell | undefined {
  return line.side === 'agent' ? cells[line.index][crossing.index] : cells[crossing.index][line.index];
}

/** A flag with a name as its argument, ready to be pasted. */
export function flagFor(flag: string, name: string): string {
  return `--${flag} ${/["$`!\\]/.test(name) ? quotedForShell(name) : `"${name}"`}`;
}
