import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { namesFirst } from './columns.js';
import { withoutSpanningHeadings } from './header.js';
import { findRounds, keywordOf } from './keywords.js';
import { findNames } from './layout.js';
import type { Matrix } from './matrix.js';
import { isText } from './numbers.js';
import { orientationOf } from './orientation.js';
import { refuseRankings } from './rankings.js';
import { type Cell, columnOf, type Row, type Table, transpose } from './table.js';

const UNLIKE_AN_AGENT = /^t$|(?<![a-z])(round|batch|date|day|week|month|year|period|time|step)s?(?![a-z])/i;

/** Reads a table with a row for each agent, or a row for each item. */
export function readWide(table: Table, options: ReadOptions): Matrix {
  const flat =
    table.nested || options.names === 'none'
      ? { rows: table.rows, headings: [] }
      : withoutSpanningHeadings(table.rows, options);
  const given = table.names?.top === false || table.nested === 'keys' ? flat.rows : namesFirst(flat.rows, options);
  if (given[0].length === 0) throw new InputError('the table has no values');
  refuseRankings(given);
  const corner = given[0][0];
  const { byItem, certain } = options.layout
    ? { byItem: options.layout === 'item-rows', certain: true }
    : orientationOf(given, table);
  // What the format knew of the first column does not hold for another.
  const names = corner.text === table.rows[0][0].text ? table.names : { top: table.names?.top };
  const { top, left } = findNames({ ...table, names, rows: given }, options);
  const eachRow = table.nested === 'keys' ? 'each outer key' : 'each row';
  const noted = !certain || (byItem && !options.layout && table.nested === 'keys');
  const guessed = !options.names && !table.nested;
  const couldBeValues = (line: Cell[]): boolean =>
    guessed && corner.text !== '' && !keywordOf(corner) && !line.slice(1).some(isText);
  const assumed = [
    ...(noted ? [`${eachRow} was read as an ${byItem ? 'item' : 'agent'} (see --layout)`] : []),
    ...(guessed && !top ? ['the first row was read as values (see --names)'] : []),
    ...(guessed && !left ? ['the first column was read as values (see --names)'] : []),
    ...(top && couldBeValues(given[0]) ? ['the first row was read as names (see --names)'] : []),
    ...(left && couldBeValues(columnOf(given, 0)) ? ['the first column was read as names (see --names)'] : []),
  ];
  if (assumed.length > 0) options.onWarning?.(assumed.join('; '));

  // From here on, rows are agents.
  const rows = byItem ? transpose(given) : [...given];
  const [itemsNamed, agentsNamed] = byItem ? [left, top] : [top, left];
  const labels = (): Cell[] => (agentsNamed ? rows.map((row) => row[0]) : []);
  const take = (index: number): Row | undefined =>
    index < 0 ? undefined : rows.splice(index, 1)[0]?.slice(Number(agentsNamed));
  const roundAt = findRounds(labels(), options);
  const rounds = take(roundAt);
  // Where the rounds come first, only a heading shows that names follow.
  const itemsAt = (roundAt === 0 ? labels().slice(0, 1).some(isHeading) : itemsNamed) ? 0 : -1;
  const headings = [
    ...flat.headings,
    ...(itemsAt === 0
      ? labels()
          .slice(0, 1)
          .map(({ text }) => text)
      : []),
  ];
  const items = take(itemsAt);
  const cells = rows.map((row) => row.slice(Number(agentsNamed)));
  if (cells.length === 0 || cells[0].length === 0) throw new InputError('the table has no values');
  for (const { text } of labels().filter((cell) => UNLIKE_AN_AGENT.test(cell.text) && !keywordOf(cell))) {
    options.onWarning?.(`${quoted(text)} was read as an agent; if it holds the rounds, call it "round"`);
  }
  return { agents: agentsNamed ? labels() : undefined, items, rounds, cells, headings };
}

function isHeading(cell: Cell): boolean {
  return cell.text === '' || ['agent', 'item', 'label'].includes(keywordOf(cell) ?? '');
}
