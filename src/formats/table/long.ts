import { refuseOversize } from '../../model/instance-data.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { refuseConstraints } from '../constraints.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, findKeyword, isKeyword, nameIn, statisticOf } from './keywords.js';
import { isName, isText } from './numbers.js';
import { flagFor, linesOf, type Reading, type Side } from './reading.js';
import { isDate } from './rounds.js';
import { type Cell, fault, type Row, type Table } from './table.js';

const ROLES = ['agent', 'item', 'value'] as const;
/** Shorter tables of numbers can pair every "agent" with every "item" by chance. */
const CONVINCING_ROWS = 6;

/** Whether each row holds one value: agent, item, value and perhaps round. */
export function isLong({ rows, nested }: Table, options: ReadOptions): boolean {
  if (options.layout) return options.layout === 'long';
  if (nested === 'keys' && !rows[1]?.slice(1).some(isName)) return false;
  const [top, ...body] = rows;
  if (top.length < 3 || top.some(({ mergedWith }) => mergedWith)) return false;
  const repeats = (column: number): boolean => new Set(rows.map((row) => row[column].text)).size < rows.length;
  const holdsNames = (column: number): boolean => body.every((row) => isName(row[column]) && !isDate(row[column]));
  const [agentAt, itemAt, valueAt] = ROLES.map((role) => top.findIndex((cell) => isKeyword(cell, role)));
  const keys = [agentAt, itemAt].filter((column) => column >= 0);
  // "variable" and "Var2" are the headings that melt gives in pandas and in R.
  if (valueAt >= 0 && top.some(({ text }) => /^(variable|Var2)$/.test(text))) return true;
  if (valueAt >= 0 && keys.length === 2) return repeats(Math.min(...keys)) || holdsNames(Math.max(...keys));
  // Names come up again in a long table. Without that, the headings may be those of agents or items.
  if (keys.length + Number(valueAt >= 0) === 2)
    return repeats(Math.min(...keys)) || (top.length === 3 && holdsNames(0) && holdsNames(1));
  if (top.length > 4 || itemAt >= 0 || attributeOf(top[0].text) === 'timestamp') return false;
  if ((top[0].text === '' && top[1].text !== '') || !repeats(0) || isKeyword(top[0], 'round', 'time')) return false;
  if (2 * rows.filter((row) => isText(row[1]) && !isDate(row[1])).length > rows.length) return true;
  return !nested && options.names === undefined && !top.slice(1, 3).some(isText) && pairsUp(rows);
}

/** Whether the first two columns are ids, which a matrix of values resembles. */
function pairsUp(rows: Row[]): boolean {
  if (!rows.every((row) => /^\d+$/.test(row[1].text))) return false;
  const distinct = (key: (row: Row) => string): number => new Set(rows.map(key)).size;
  const [agents, items] = [distinct((row) => row[0].text), distinct((row) => row[1].text)];
  if (items === rows.length) return false;
  const pairs = distinct(([agent, item]) => `${item.text} ${agent.text}`);
  if (rows.some((row) => isText(row[0]))) return pairs === rows.length;
  if (rows.length >= CONVINCING_ROWS && pairs === rows.length && pairs === agents * items) return true;
  if (rows.length < 4) return false;
  throw new InputError(
    'the table has no header, and its rows could be agents or (agent, item, value) triples. ' +
      'Choose --layout agent-rows or --layout long',
  );
}

/** Reads a table with a row for each value. Its rounds and weights become one more line of their side. */
export function readLong(given: Row[], givenOptions: ReadOptions): { reading: Reading; options: ReadOptions } {
  const headed = givenOptions.names ? ['top', 'both'].includes(givenOptions.names) : hasHeader(given);
  // --drop may name a column, and otherwise names an agent or an item.
  const { drop = [] } = givenOptions;
  const header = headed ? given[0].map(({ text }) => text) : [];
  const options = { ...givenOptions, drop: drop.filter((name) => !header.includes(name)) };
  const rows = drop.length > 0 ? given.map((row) => row.filter((_, at) => !drop.includes(header[at]))) : given;
  const body = rows.slice(Number(headed));
  if (body.length === 0 || body[0].length === 0) throw new InputError('the table has no values');
  const columns = headed ? headedColumns(rows[0], options) : plainColumns(rows[0], options);
  const [agentAt, itemAt, valueAt, roundAt, weightAt = -1] = columns;
  // A last line such as "Total,,7" names no item, and so holds no value.
  if (
    body.length > 1 &&
    statisticOf(body[body.length - 1][agentAt].text)?.alone &&
    body[body.length - 1][itemAt].text === ''
  )
    options.onWarning?.(`${quoted(body.pop()?.[agentAt].text ?? '')} names no item, and was left out`);
  const [agents, items] = [groupsBy(body, agentAt, 'agent', options), groupsBy(body, itemAt, 'item', options)];
  refuseOversize(agents.length, items.length);
  const places = new Map(items.map(([row], index) => [nameIn(row[itemAt], 'item'), index]));
  const cells = agents.map((group) => {
    const values = new Array<Cell | undefined>(items.length).fill(undefined);
    for (const row of group) {
      const item = places.get(nameIn(row[itemAt], 'item')) ?? 0;
      const earlier = values[item];
      values[item] = row[valueAt];
      if (!earlier) continue;
      const pair = `agent ${quoted(row[agentAt].text)} and item ${quoted(row[itemAt].text)}`;
      throw fault(row[valueAt], `duplicate value: ${pair} are listed twice, first on line ${earlier.line}`);
    }
    return values;
  });
  const firstCells = (groups: Row[][], column: number): Cell[] => groups.map(([row]) => row[column]);
  const [agent, item] = [linesOf('agent', firstCells(agents, agentAt)), linesOf('item', firstCells(items, itemAt))];
  const nameOf = (column: number): string => (headed ? rows[0][column].text : 'round');
  if (weightAt >= 0) {
    const cure = `If these are not the agents' weights, give ${flagFor('drop', nameOf(weightAt))}`;
    for (const [index, group] of agents.entries()) cells[index].push(sharedCell(group, weightAt, cure));
    item.push({ side: 'item', index: item.length, name: nameOf(weightAt), role: 'weights' });
  }
  if (roundAt >= 0) {
    cells.push(items.map((group) => sharedCell(group, roundAt, 'An item arrives once: give each copy its own name')));
    agent.push({ side: 'agent', index: agent.length, name: nameOf(roundAt), role: 'rounds' });
  }
  return { reading: { cells, agent, item, headings: headed ? [nameOf(itemAt), nameOf(valueAt)] : [] }, options };
}

/** The rows of each agent, or of each item, in order of first appearance. */
function groupsBy(body: Row[], column: number, side: Side, options: ReadOptions): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const row of body) {
    const name = nameIn(row[column], side);
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  const byLetters = new Map([...groups.keys()].map((name) => [name.toLowerCase(), name]));
  const twin = [...groups.keys()].find((name) => byLetters.get(name.toLowerCase()) !== name);
  if (twin) options.onWarning?.(`${quoted(twin)} and its spelling in other capitals were read as two ${side}s`);
  return [...groups.values()];
}

/** The round of one item or the weight of one agent, which all of its rows must have. */
function sharedCell([first, ...others]: Row[], column: number, cure: string): Cell {
  const { text, line } = first[column];
  const odd = others.find((row) => row[column].text !== text)?.[column];
  if (odd) throw fault(odd, `${quoted(odd.text)} differs from ${quoted(text)} on line ${line}. ${cure}`);
  return first[column];
}

/** A first row with a mistyped value is no header: its agent or its item comes up again. */
function hasHeader([top, ...body]: Row[]): boolean {
  if (ROLES.filter((role) => top.some((cell) => isKeyword(cell, role))).length >= 2) return true;
  if (top[0].text === '' && top[1]?.text !== undefined && !body.some((row) => row[1].text === top[1].text)) return true;
  return top.every(isText) && !body.some((row) => row[0].text === top[0].text || row[1]?.text === top[1]?.text);
}

/** The columns of the agent, the item, the value and the round. The last may be −1. */
function plainColumns(top: Row, options: ReadOptions): number[] {
  const roles = [...ROLES, 'round'].slice(0, top.length).join(', ');
  if (top.length < 3 || top.length > 4)
    throw fault(top[0], `without a header, a long table has 3 or 4 columns, not ${top.length}`);
  if (!options.layout) options.onWarning?.(`the columns were read as ${roles} (see --layout)`);
  return [0, 1, 2, top.length === 4 ? 3 : -1];
}

/** The same columns, and that of the agents' weights or −1. */
function headedColumns(header: Row, options: ReadOptions): number[] {
  const named = (name: string): number => header.findIndex(({ text }) => text === name);
  const roundsAt = options.roundsFrom === undefined ? findKeyword(header, 'round') : named(options.roundsFrom);
  const columns = [...ROLES.map((role) => findKeyword(header, role)), roundsAt];
  if (roundsAt < 0) columns[ROLES.length] = findKeyword(header, 'time');
  const lacking = ROLES.filter((_, index) => columns[index] < 0);
  // pandas and R number the rows under no heading.
  const numbered = header[0].text === '' && header.length - columns.filter((at) => at >= 0).length > lacking.length;
  const others = header.filter((_, index) => !columns.includes(index) && !(numbered && index === 0));
  const headsWeights = ({ text }: Cell): boolean =>
    options.weightsFrom === undefined ? attributeOf(text) === 'weight' : text === options.weightsFrom;
  // With no column to spare, "weight" heads the values, as in a list of a graph's edges.
  const weight = others.length > lacking.length ? others.find(headsWeights) : undefined;
  const unclaimed = others.filter((cell) => cell !== weight);
  // melt puts the former headings under "variable", whatever other columns it keeps.
  const melted = unclaimed.filter(({ text }) => lacking.length === 1 && lacking[0] !== 'value' && text === 'variable');
  const spare = [...melted, ...unclaimed.filter((cell) => !melted.includes(cell))];
  if (lacking.length > melted.length && lacking.length !== spare.length) {
    throw fault(header[0], `a long table needs a column headed ${quoted(lacking[0])} (for other tables, see --layout)`);
  }
  for (const [index, cell] of spare.entries()) {
    const role = lacking[index];
    if (role) columns[ROLES.indexOf(role)] = header.indexOf(cell);
    // Values that spill into a column with no heading were split at a comma.
    else if (cell.text === '') throw fault(cell, 'this column has no heading');
    const column = cell.text === '' ? `column ${cell.column}` : `the column ${quoted(cell.text)}`;
    const ranks = role === 'value' && /rank|position|choice/i.test(cell.text);
    const caution = ranks ? ', so a higher number is better. If it holds rankings, replace them by values' : '';
    if (!role && attributeOf(cell.text) === 'constraint') refuseConstraints([column], options);
    else options.onWarning?.(`${column} was ${role ? `read as the ${role}` : 'ignored'}${caution}`);
  }
  return [...columns, weight ? header.indexOf(weight) : -1];
}
