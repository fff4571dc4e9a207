// Named numbers about agents and items, such as an item's category or the edges of a graph.

import { InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { type NumberData, type Rational, rationalToData } from './rational.js';

export type Axis = 'agent' | 'item';

/** What a table can be about. An agent's axis comes before an item's. */
type Arguments = 'agent' | 'item' | 'agent, agent' | 'agent, item' | 'item, item';

export interface DataTable {
  axes: readonly Axis[];
  /** With one axis, there is one row. */
  rows: readonly (readonly Rational[])[];
}

/** Agents and items stand in the order of whatever carries the data. */
export type Data = ReadonlyMap<string, DataTable>;

type Row = readonly NumberData[];
type Pairs = readonly (readonly (string | number)[])[];

/** As it stands in a file. */
export type PlainData = Record<
  string,
  | Pairs
  | { pairs: Pairs }
  | { agents: Row | readonly Row[] | Record<string, NumberData> }
  | { items: Row | readonly Row[] | Record<string, NumberData> }
  | { agentsByItems: readonly Row[] }
>;

export function dataToPlain(data: Data): PlainData {
  const entries = [...data].map(([name, { axes, rows }]) => {
    const numbers = rows.map((row) => row.map(rationalToData));
    const key = axes[0] === axes.at(-1) ? `${axes[0]}s` : 'agentsByItems';
    return [name, { [key]: axes.length === 1 ? numbers[0] : numbers }];
  });
  return Object.fromEntries(entries);
}

/** The data of these agents or items, in this order. It is to be spread into whatever carries it. */
export function selectData(data: Data | undefined, axis: Axis, kept: readonly number[]): { data?: Data } {
  if (!data) return {};
  const along = <T>(entries: readonly T[], own: Axis | undefined): readonly T[] =>
    own === axis ? kept.map((index) => entries[index]) : entries;
  const tables = [...data].map(([name, { axes, rows }]): [string, DataTable] => [
    name,
    { axes, rows: along(rows, axes.at(-2)).map((row) => along(row, axes.at(-1))) },
  ]);
  return { data: new Map(tables) };
}

/** Whether the data tells no two agents, or no two items, apart. */
export function areAlike(data: Data | undefined, axis: Axis): boolean {
  const table = [...(data?.values() ?? [])].find(({ axes }) => axes.includes(axis));
  const count = table?.axes.at(-1) === axis ? table.rows[0].length : (table?.rows.length ?? 0);
  return twinsByData(data, axis, count).every((twin) => twin === 0);
}

/** For each of so many agents or items, the first with which it can trade places without changing any table. */
export function twinsByData(data: Data | undefined, axis: Axis, count: number): number[] {
  const tables = [...(data?.values() ?? [])].filter(({ axes }) => axes.includes(axis));
  const canTrade = (first: number, second: number): boolean => {
    const traded = (index: number, own: Axis | undefined): number =>
      own !== axis ? index : index === first ? second : index === second ? first : index;
    return tables.every(({ axes, rows }) => {
      const [down, across] = [axes.at(-2), axes.at(-1)];
      const stays = (row: number, column: number): boolean =>
        rows[row][column].equals(rows[traded(row, down)][traded(column, across)]);
      return (
        (down !== axis || rows[first].every((_, column) => stays(first, column))) &&
        (across !== axis || rows.every((_, row) => stays(row, first)))
      );
    });
  };
  const firsts: number[] = [];
  return range(count).map((index) => {
    const twin = firsts.find((first) => canTrade(first, index));
    if (twin === undefined) firsts.push(index);
    return twin ?? index;
  });
}

const EXAMPLES: Record<Arguments, string> = {
  agent: '{"agents": [2, 1]}',
  item: '{"items": [1, 1, 2]}',
  'agent, agent': '[["a1", "a2"]]',
  'agent, item': '[["a1", "g2"]]',
  'item, item': '[["g1", "g2"]]',
};

/** The table that a formula reads. It is bad input if there is none of this name and these axes. */
export function tableIn(data: Data | undefined, name: string, axes: readonly Axis[]): DataTable {
  const table = data?.get(name);
  if (table && table.axes.length === axes.length && table.axes.every((axis, place) => axis === axes[place]))
    return table;
  const wanted = axes.join(', ') as Arguments;
  const found = table ? `the data given is ${name}(${table.axes.join(', ')})` : 'it is not given';
  throw new InputError(
    `a formula reads the data ${name}(${wanted}), but ${found}. ` +
      `Write {"${name}": ${EXAMPLES[wanted]}}, say, under the instance's "data" or in the file of --data`,
  );
}
