import { InputError } from '../../support/errors.js';
import type { ReadOptions } from '../options.js';
import { withoutSpanningHeadings } from './header.js';
import { isKeyword } from './keywords.js';
import { findNames, namesColumn } from './names.js';
import { orientationOf } from './orientation.js';
import { linesOf, type Reading } from './reading.js';
import { roundsRow } from './rounds.js';
import { columnOf, type Row, type Table, transpose, unmerged } from './table.js';

/** Reads a table in the layout that `convert` writes, by its places alone. Undefined for any other table. */
export function readWritten({ rows: given, ownComment }: Table, options: ReadOptions): Reading | undefined {
  if (given.length < 3 || given.some((row) => row.length !== given[0].length)) return undefined;
  if ((options.layout ?? 'agent-rows') !== 'agent-rows' || (options.names ?? 'both') !== 'both') return undefined;
  const [names, rounds] = ownComment ? unmerged([given[1], given[0]]) : given;
  const labels = ownComment ? /^(Good|Chore|Item),Round$/ : /^agent,round$/;
  const weighted = /^[wW]eight$/.test(names[names.length - 1].text) && rounds[rounds.length - 1].text === '';
  const numbers = rounds.slice(1, weighted ? -1 : undefined).map(({ text }) => Number(text));
  const goesOn = (round: number, index: number): boolean => [0, 1].includes(round - (numbers[index - 1] ?? 1));
  if (!labels.test(`${names[0].text},${rounds[0].text}`) || numbers[0] !== 1 || !numbers.every(goesOn)) return;
  const reading = upright([names, rounds, ...given.slice(2)], { namesAt: 0, roundsAt: 1, agentsNamed: true });
  if (weighted) reading.item[names.length - 2].role = 'weights';
  return { ...reading, written: true };
}

/** Reads a table with a row for each agent, or a row for each item. */
export function readWide(table: Table, options: ReadOptions): Reading {
  const isFlat = table.nested || options.names === 'none';
  const flat = isFlat ? { rows: table.rows, headings: [] } : withoutSpanningHeadings(table.rows, options);
  const hasHeader = table.names?.top !== false && options.names !== 'none' && options.names !== 'left';
  const column = hasHeader && table.nested !== 'keys' ? namesColumn(flat.rows) : 0;
  if (column < flat.rows[0].length - 1)
    for (const cell of flat.rows[0].slice(0, Math.max(column, 0))) cell.apart = 'stands before the names';
  const given = column > 0 ? flat.rows.map((row) => [row[column], ...row.toSpliced(column, 1)]) : flat.rows;
  // What the format knew of the first column does not hold for another.
  const grid = { ...table, rows: given, names: column === 0 ? table.names : { top: true, left: column > 0 } };
  const { top, left } = findNames(grid, options);
  const { byItem, assumed } = orientationOf(grid, { top, left }, options);

  // From here on, rows are agents.
  const [rows, itemsNamed, agentsNamed] = byItem ? [transpose(given), left, top] : [given, top, left];
  const roundsAt = agentsNamed ? roundsRow(rows, options) : -1;
  // Where the rounds come first, only a heading shows that names follow.
  const namesFollow = rows.length > 1 && (rows[1][0].text === '' || isKeyword(rows[1][0], 'agent', 'item', 'label'));
  const namesAt = roundsAt === 0 ? (namesFollow ? 1 : -1) : itemsNamed ? 0 : -1;
  const reading = upright(rows, { namesAt, roundsAt, agentsNamed });
  if (table.typeset) for (const line of [...reading.agent, ...reading.item]) line.name = withoutArgument(line.name);
  return { ...reading, headings: [...flat.headings, ...reading.headings], sidesAssumed: assumed };
}

/** Reads rows that are agents, but for that of the items' names and that of the rounds. Either may be −1. */
function upright(rows: Row[], places: { namesAt: number; roundsAt: number; agentsNamed: boolean }): Reading {
  const { namesAt, roundsAt, agentsNamed } = places;
  const body = rows.filter((_, index) => index !== namesAt);
  const cells = agentsNamed ? body.map((row) => row.slice(1)) : body;
  if (cells.length === 0 || cells[0].length === 0) throw new InputError('the table has no values');
  const agent = linesOf('agent', agentsNamed ? columnOf(body, 0) : body.length);
  const item = linesOf('item', namesAt < 0 ? cells[0].length : rows[namesAt].slice(Number(agentsNamed)));
  if (roundsAt >= 0) agent[body.indexOf(rows[roundsAt])].role = 'rounds';
  return { cells, agent, item, headings: namesAt >= 0 && agentsNamed ? [rows[namesAt][0].text] : [] };
}

/** Papers call agent 1's row v_1(·) or -v_1, and item g_1's column v_i(g_1). */
function withoutArgument(name: string): string {
  return name
    .replace(/^(?:[-−] ?)?([vucd](?:\d+|_\w+))(?: ?\((?:·|\.|[gjoxec](?:_[ijkt])?)\))?$/, '$1')
    .replace(/^(?:[-−] ?)?[vucd]_i ?\(([a-z]\d*)\)$/, '$1');
}
