import { separateParts } from '../../model/bundle-values.js';
import { bundleName, bundlesBySize } from '../../model/bundles.js';
import { type BundleInstance, type Instance, rowsOf, windowRounds } from '../../model/instance.js';
import { numeratorOf } from '../../model/rational.js';
import type { ReportSection } from '../subject.js';
import { ITEM_NOUNS } from '../terminal/instance.js';
import type { Allowance } from './allowance.js';
import type { ValueTable } from './data.js';
import { displayNumber, displayText } from './display.js';
import { grouped } from './text.js';

export const MOST_AGENTS_LISTED = 200;
const BUNDLE_CELLS = 4_000;
const CHARACTERS = 1_500_000;
/** What a column takes besides its name and values, and a value besides its digits. */
const COLUMN_OVERHEAD = 50;
const VALUE_OVERHEAD = 3;

/** The values as they were given. If they do not all fit, the first windows are kept, as in the figures. */
export function valueTableOf({ instance, owners }: ReportSection, allowance: Allowance): ValueTable {
  const future = instance.model === 'future';
  const rows = rowsOf(instance).slice(0, MOST_AGENTS_LISTED);
  const columns: ValueTable['columns'] = [];
  let room = allowance.part(CHARACTERS);
  for (const { number, start, end } of windowRounds(instance)) {
    for (let offset = 0; offset < end - start && room > 0; offset++) {
      const item = future ? end - 1 - offset : start + offset;
      const values = displayed(rows, instance.bundleValues ? 1 << item : item);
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
    ...(instance.bundleValues && { bundles: bundleTableOf(instance, rows) }),
    notes,
  };
}

const displayed = (rows: Instance['values'], column: number): string[] =>
  rows.map((row) => displayNumber(numeratorOf(row[column]), row[column].d));

/** The bundles whose entries the model reads, the smaller ones first. */
function bundleTableOf(instance: BundleInstance, rows: Instance['values']): ValueTable['bundles'] {
  const parts = separateParts(instance);
  const read = bundlesBySize(instance.items.length).filter(
    (bundle) => bundle > 0 && parts.some((part) => (bundle & ~part) === 0),
  );
  const names = instance.items.map((name) => displayText(name));
  const columns = read
    .slice(0, BUNDLE_CELLS / rows.length)
    .map((bundle) => ({ name: bundleName(names, bundle), values: displayed(rows, bundle) }));
  const notes = [
    parts.length > 1 && "A bundle that spans rounds is worth the sum of its batches' parts, each discounted.",
    columns.length < read.length &&
      `Cut short: the table has only the smallest ${grouped(columns.length)} of ${grouped(read.length)} bundles.`,
  ];
  return { columns, notes: notes.filter((note) => note !== false) };
}
