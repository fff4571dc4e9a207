import { type Fraction, fields, list, need, show, signed, upTo } from './input.js';

type Axis = 'agent' | 'item';

/** Named numbers about agents and items, which are in calendar order. A table with one axis has one row. */
export type Data = ReadonlyMap<string, { axes: Axis[]; rows: Fraction[][] }>;

export function readData(given: unknown = {}, agents: number, items: number, place: string): Data {
  const counts = { agent: agents, item: items };
  return new Map(
    Object.entries(fields(given, place)).map(([name, table]) => {
      const step = `${place}.${name}`;
      const entries = Object.entries(fields(table, step, ['agents', 'items', 'agentsByItems']));
      need(
        /^\w+$/.test(name) && entries.length === 1,
        step,
        'a name of letters and digits, and one table, are expected',
      );
      const [[key, numbers]] = entries;
      const [down, across]: Axis[] = [key === 'items' ? 'item' : 'agent', key === 'agents' ? 'agent' : 'item'];
      const isRow = down === across && !Array.isArray(list(numbers, step)[0]);
      const rows = (isRow ? [numbers] : list(numbers, step, counts[down])).map((row) =>
        list(row, step, counts[across]).map((number) => signed(number, step)),
      );
      return [name, { axes: isRow ? [across] : [down, across], rows }];
    }),
  );
}

/** As in `room(agent) = [2, 1] and edge(item, item) = [0, 1; 1, 0]`. */
export function describeData(data: Data): string {
  const tables = [...data].map(
    ([name, { axes, rows }]) =>
      `${name}(${axes.join(', ')}) = [${rows.map((row) => row.map(show).join(', ')).join('; ')}]`,
  );
  return tables.sort().join(' and ');
}

/** For each of so many agents or items, the first that it can be swapped with while all the data stays as it is. */
export function twinsIn(data: Data, axis: Axis, count: number): number[] {
  const tables = [...data.values()].filter(({ axes }) => axes.includes(axis));
  const canSwap = (a: number, b: number): boolean =>
    tables.every(({ axes, rows }) => {
      const swapped = (index: number, own?: Axis): number =>
        own === axis && (index === a || index === b) ? a + b - index : index;
      return rows.every((row, down) =>
        row.every(
          (number, across) => show(number) === show(rows[swapped(down, axes.at(-2))][swapped(across, axes.at(-1))]),
        ),
      );
    });
  if (tables.length === 0) return upTo(count).fill(0);
  const twins: number[] = [];
  for (const index of upTo(count)) twins.push([...new Set(twins)].find((first) => canSwap(first, index)) ?? index);
  return twins;
}
