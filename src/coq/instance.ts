import { calendarRounds, type Instance } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import { range } from '../support/lists.js';
import { comment, list } from './text.js';

const numbered = (names: readonly string[]): string => names.map((name, index) => `${index + 1} = ${name}`).join(', ');

/** The instance as a Coq record, in the user's own values. `order` says which item each column is. */
export function instanceDefinition(name: string, instance: Instance, order = range(instance.items.length)): string {
  const { agents, items, batches, delta, values } = instance;
  const arrivals = calendarRounds(batches).flatMap(({ number, start, end }) => range(end - start).map(() => number));
  const table = values.map((row) => order.map((item) => formatRational(row[item])));
  const widths = order.map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const padded = table.map((row) => row.map((value, column) => value.padStart(widths[column])));
  const rounds = order.map((item) => arrivals[item]);
  return `${comment(`Agents, one a row: ${numbered(agents)}.`, `Items, one a column: ${numbered(order.map((item) => items[item]))}.`)}
Definition ${name} : instance := {|
  n := ${agents.length};
  m := ${items.length};
  T := ${batches.length};
  delta := ${formatRational(delta)};
  round := entry ${list(rounds, '    ')}%nat;
  value := cell [
    ${padded.map((row) => list(row, '     ')).join(';\n    ')}
  ]
|}.`;
}
