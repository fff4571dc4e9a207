import { defaultNames, type Instance } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { InputError } from '../../support/errors.js';
import type { ReadOptions } from '../options.js';
import { isLong } from './layout.js';
import { readLong } from './long.js';
import { numberReader } from './numbers.js';
import { splitPreamble } from './preamble.js';
import { placeOf, rectangle, type Table } from './table.js';
import { readWide } from './wide.js';

export function instanceFromTable(table: Table, options: ReadOptions): Instance {
  const { settings, rows: ragged } = splitPreamble(table.rows, options);
  if (ragged.length === 0) throw new InputError('the table has no values');
  const rows = rectangle(ragged);
  const { agents, items: names, rounds, cells } = (isLong(rows, options) ? readLong : readWide)(rows, options);
  const items = names ?? defaultNames('g', cells[0].length);
  const present = cells.flat().filter((cell) => cell !== undefined);
  const numberIn = numberReader(present, table.semicolons, options);
  const values = cells.map((row) => row.map(numberIn));
  const batches = rounds && groupByRound(items, rounds);
  return instanceFromData({ ...settings, agents, items, batches, values }, options, (agent, item) => {
    const cell = cells[agent][item];
    return cell ? placeOf(cell) : 'no such row';
  });
}

function groupByRound(items: readonly string[], rounds: readonly number[]): string[][] {
  const last = rounds.reduce((most, round) => Math.max(most, round), 0);
  const batches = Array.from({ length: last + 1 }, (): string[] => []);
  for (const [index, item] of items.entries()) batches[rounds[index]].push(item);
  return batches;
}
