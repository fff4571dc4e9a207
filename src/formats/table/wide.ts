import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { findKeyword, keywordOf, nameIn } from './keywords.js';
import { findNames, rowsAreItems } from './layout.js';
import type { Matrix } from './matrix.js';
import { isText } from './numbers.js';
import { rankRounds } from './rounds.js';
import { type Cell, fault, filled, placeOf, type Row, transpose } from './table.js';

const UNLIKE_AN_AGENT =
  /^t$|(?<![a-z])(round|batch|date|day|week|month|year|period|time|step|qty|quantity)s?(?![a-z])/i;

/** Reads a table with a row for each agent, or a row for each item. */
export function readWide(table: Row[], options: ReadOptions): Matrix {
  const given = namesFirst(withoutSerials(withoutRemarks(table, options), options));
  const byItem = options.layout ? options.layout === 'item-rows' : rowsAreItems(given);
  const { top, left } = findNames(given, options);
  const assumed = [
    ...(byItem === undefined ? ['each row was read as an agent (see --layout)'] : []),
    ...(!options.names && !top ? ['the first row was read as values (see --names)'] : []),
    ...(!options.names && !left ? ['the first column was read as values (see --names)'] : []),
  ];
  if (assumed.length > 0) options.onWarning?.(assumed.join('; '));

  // From here on, rows are agents.
  const rows = byItem ? transpose(given) : [...given];
  const [itemsNamed, agentsNamed] = byItem ? [left, top] : [top, left];
  const labels = (): Cell[] => (agentsNamed ? rows.map((row) => row[0]) : []);
  const take = (index: number): Row | undefined =>
    index < 0 ? undefined : rows.splice(index, 1)[0]?.slice(Number(agentsNamed));
  const roundAt = findRounds(labels(), options);
  const roundCells = take(roundAt);
  // Where the rounds come first, only a heading shows that names follow.
  const headed = labels().findIndex((cell, index) => index === 0 && isHeading(cell));
  const itemCells = take(roundAt === 0 ? headed : itemsNamed ? 0 : -1);
  const cells = rows.map((row) => row.slice(Number(agentsNamed)));
  if (cells.length === 0 || cells[0].length === 0) throw new InputError('the table has no values');
  for (const { text } of labels().filter((cell) => UNLIKE_AN_AGENT.test(cell.text) && !keywordOf(cell))) {
    options.onWarning?.(`${quoted(text)} was read as an agent; if it holds the rounds, call it "round"`);
  }
  return {
    agents: agentsNamed ? distinctNames(labels(), 'agent') : undefined,
    items: itemCells && distinctNames(itemCells, 'item'),
    rounds: roundCells && rankRounds(roundCells, options),
    cells,
  };
}

function withoutRemarks(rows: Row[], options: ReadOptions): Row[] {
  const remarks = rows[0].findLastIndex((cell) => keywordOf(cell) === 'remarks');
  const cells = remarks > 0 ? filled(rows.slice(1).map((row) => row[remarks])) : [];
  // With numbers below it, or nothing, the heading is a name.
  if (cells.length === 0 || !cells.every(isText)) return rows;
  options.onWarning?.(`the column ${quoted(rows[0][remarks].text)} was ignored`);
  return rows.map((row) => row.toSpliced(remarks, 1));
}

const namesColumn = (header: Row): number =>
  header.findIndex((cell) => keywordOf(cell) === 'agent' || keywordOf(cell) === 'item');

/** Drops the columns that number the rows beside their names, such as the unnamed index that pandas writes. */
function withoutSerials(rows: Row[], options: ReadOptions): Row[] {
  const [header, ...body] = rows;
  const names = namesColumn(header);
  if (names < 0) return rows;
  const isValues = (cell: Cell): boolean => cell.text !== '' && !keywordOf(cell);
  const valuesFollow = header.slice(names + 1).some(isValues);
  const kept = header.map((cell, column) => {
    const keyword = keywordOf(cell);
    if (cell.text === '') return column > 0 || !body.every((row) => /^\d+$/.test(row[0].text));
    if (keyword === 'serial' || keyword === 'label') {
      const entries = filled(body.map((row) => row[column])).map(({ text }) => text);
      if (new Set(entries).size < entries.length) {
        throw fault(
          cell,
          `${quoted(cell.text)} looks like row numbers. Delete it, or write '${cell.text} if it is a name`,
        );
      }
      options.onWarning?.(`the column ${quoted(cell.text)} was ignored; write '${cell.text} if it holds values`);
      return false;
    }
    if (column < names && valuesFollow && isValues(cell)) {
      options.onWarning?.(`the column ${quoted(cell.text)} stands before the names, but was read as values`);
    }
    return true;
  });
  return kept.every(Boolean) ? rows : rows.map((row) => row.filter((_, column) => kept[column]));
}

/** Moves a column headed "agent" or "item" to the front. */
function namesFirst(rows: Row[]): Row[] {
  const names = namesColumn(rows[0]);
  return names <= 0 ? rows : rows.map((row) => [row[names], ...row.toSpliced(names, 1)]);
}

function isHeading(cell: Cell): boolean {
  return cell.text === '' || ['agent', 'item', 'label'].includes(keywordOf(cell) ?? '');
}

/** The index of the label "round", or else of one such as "day", or −1. */
export function findRounds(labels: readonly Cell[], options: ReadOptions): number {
  const round = findKeyword(labels, 'round');
  if (round >= 0) return round;
  const time = findKeyword(labels, 'time');
  if (time >= 0) options.onWarning?.(`${quoted(labels[time].text)} was read as the round`);
  return time;
}

function distinctNames(cells: readonly Cell[], what: 'agent' | 'item'): string[] {
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    const name = nameIn(cell, what);
    const keyword = keywordOf(cell);
    if (keyword === 'total' || (what === 'agent' && keyword === 'time')) {
      const likeness = keyword === 'total' ? 'totals' : 'more rounds';
      throw fault(
        cell,
        `${quoted(name)} looks like ${likeness}. Delete it, or write '${name} if it is an ${what}'s name`,
      );
    }
    const earlier = seen.get(name);
    if (earlier) throw fault(cell, `duplicate ${what}: ${quoted(name)} is used twice, first at ${placeOf(earlier)}`);
    seen.set(name, cell);
  }
  return [...seen.keys()];
}
