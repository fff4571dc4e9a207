import { nameIndex, nameLookup } from '../../model/allocation-data.js';
import type { InstanceOutline } from '../../model/instance.js';
import { at, InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { findKeyword, keywordOf, nameIn, unguarded } from './keywords.js';
import { type Cell, fault, filled, placeOf, type Row, rectangle, type Table } from './table.js';

type Knows = (cell: Cell) => boolean;

/** Reads rows of agent and item, in either order, as the object that an allocation file holds. */
export function allocationFromTable(table: Table, instance: InstanceOutline): Record<string, string[]> {
  const [isAgent, isItem] = [instance.agents, instance.items].map((names): Knows => {
    const lookUp = nameLookup(names);
    return ({ text }) => lookUp(unguarded(text)) !== undefined;
  });
  const isHeader = (row: Row): boolean =>
    ['agent', 'item'].every((role) => row.some((cell) => keywordOf(cell) === role)) &&
    !(row.some(isAgent) && row.some(isItem));
  // Nothing is lost with the rows above: each item must still turn up in those below.
  const start = table.rows.findIndex((row) => isHeader(row) || row.some((cell) => isAgent(cell) || isItem(cell)));
  if (start < 0) throw new InputError('an allocation is JSON, or a table of agents and items; this names none of them');
  // A line may name an agent who gets nothing.
  const given = table.rows.slice(start).filter((row) => filled(row).length > 1 || !isAgent(row[0]) || isItem(row[0]));
  if (given.length === 0) throw new InputError('this names only agents. Give each item a line, as in Ann,rice');
  const rows = rectangle(given);
  const headed = isHeader(rows[0]);
  const [agentAt, itemAt] = headed
    ? [findKeyword(rows[0], 'agent'), findKeyword(rows[0], 'item')]
    : guessColumns(rows, isAgent, isItem);
  const [agentOf, itemOf] = [nameIndex('agent', instance.agents), nameIndex('item', instance.items)];
  const bundles = instance.agents.map((): string[] => []);
  const lines = new Map<number, number>();
  for (const row of rows.slice(Number(headed))) {
    const [holder, held] = [row[agentAt], row[itemAt]];
    const name = nameIn(holder, 'agent');
    const agent = at(placeOf(holder), () => agentOf(name));
    if (held.text === '') continue;
    const item = at(placeOf(held), () => itemOf(unguarded(held.text)));
    if (lines.has(item))
      throw fault(held, `the item ${quoted(held.text)} is given twice, first on line ${lines.get(item)}`);
    lines.set(item, held.line);
    bundles[agent].push(instance.items[item]);
  }
  return Object.fromEntries(instance.agents.map((agent, index) => [agent, bundles[index]]));
}

/** The agent's column and the item's: the order in which more of the names are known. */
function guessColumns(rows: Row[], isAgent: Knows, isItem: Knows): number[] {
  if (rows[0].length !== 2) {
    throw fault(rows[0][0], `an allocation has two columns, agent and item, but this has ${rows[0].length}`);
  }
  const fit = (agentAt: number, itemAt: number): number =>
    rows.filter((row) => isAgent(row[agentAt])).length +
    new Set(rows.filter((row) => isItem(row[itemAt])).map((row) => row[itemAt].text)).size;
  const [agentFirst, itemFirst] = [fit(0, 1), fit(1, 0)];
  if (agentFirst === 2 * rows.length && itemFirst === agentFirst) {
    const pairs = new Set(rows.map(([left, right]) => JSON.stringify([left.text, right.text])));
    if (!rows.every(([left, right]) => pairs.has(JSON.stringify([right.text, left.text])))) {
      throw new InputError('either column could hold the agents. Add the header agent,item or item,agent');
    }
  }
  return agentFirst >= itemFirst ? [0, 1] : [1, 0];
}
