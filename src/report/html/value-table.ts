import { windowRounds } from '../../model/instance.js';
import { numeratorOf } from '../../model/rational.js';
import type { ReportSection } from '../subject.js';
import { ITEM_NOUNS } from '../terminal/instance.js';
import type { Allowance } from './allowance.js';
import type { ValueTable } from './data.js';
import { displayNumber, displayText } from './display.js';
import { grouped } from './text.js';

export const MOST_AGENTS_LISTED = 200;
const CHARACTERS = 1_500_000;
/** What a column takes besides its name and values, and a value besides its digits. */
const COLUMN_OVERHEAD = 50;
const VALUE_OVERHEAD = 3;

/** The values as they were given. If they do not all fit, the first windows are kept, as in the figures. */
export function valueTableOf({ instance, owners }: ReportSection, allowance: Allowance): ValueTable {
  const future = instance.model === 'future';
  const rows = instance.values.slice(0, MOST_AGENTS_LISTED);
  const columns: ValueTable['columns'] = [];
  let room = allowance.part(CHARACTERS);
  for (const { number, start, end } of windowRounds(instance)) {
    for (let offset = 0; offset < end - start && room > 0; offset++) {
      const item = future ? end - 1 - offset : start + offset;
      const values = rows.map((row) => displayNumber(numeratorOf(row[item]), row[item].d));
      const name = displayText(instance.items[item]);
      columns.push({ item: name, round: number, values, owner: owners?.[item] });
      room -= values.reduce((used, value) => used + value.length + VALUE_OVERHEAD, COLUMN_OVERHEAD + name.length);
    }
    if (room <= 0) break;
  }
  const notes: string[] = [];
  const cut = (kept: number, all: number, end: string, noun: string): void => {
    if (kept < all) notes.push(`Cut short: the table has only the ${end} ${grouped(kept)} of ${grouped(all)} ${noun}.`);
  };
  cut(columns.length, instance.items.length, future ? 'last' : 'first', `${ITEM_NOUNS[instance.kind]}s`);
  cut(rows.length, instance.agents.length, 'first', 'agents');
  return {
    first: future ? instance.items.length - columns.length : 0,
    columns: future ? columns.reverse() : columns,
    notes,
  };
}
