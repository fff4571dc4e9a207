import { type AnyInstance, type Instance, roundOfEachItem } from '../../model/instance.js';
import { instanceFromData, refuseOversize } from '../../model/instance-data.js';
import { parseBatches } from '../../model/shape.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { recoveredFloat, warnOfRounding } from '../floats.js';
import { type ReadOptions, warnOfUnused } from '../options.js';
import { listIn } from '../settings.js';
import { bundlesFromTable } from './bundles.js';
import { withCorner, withoutIndexRow, withoutQuestions } from './header.js';
import { kindOf } from './kind.js';
import { isLong, readLong } from './long.js';
import { checkUnits, type NumberReader, numberReader, refuseNonValue } from './numbers.js';
import { withoutPreamble, withoutSizes } from './preamble.js';
import { refuseRankings } from './rankings.js';
import { cellAt, type Line, type Reading, withRole } from './reading.js';
import { assignRoles } from './roles.js';
import { continueRounds, rankRounds } from './rounds.js';
import { type Cell, fault, placeOf, rectangle, type Table, unmerged } from './table.js';
import { readWide, readWritten } from './wide.js';

/** Finds the table's one reading, and applies it. */
export function instanceFromTable(given: Table, givenOptions: ReadOptions): AnyInstance {
  const ofBundles = bundlesFromTable(given, givenOptions);
  if (ofBundles) return ofBundles;
  const table = given.nested ? given : withoutPreamble(given, givenOptions);
  if (table.rows.length === 0) throw new InputError('the table has no values');
  const written = readWritten(table, givenOptions);
  const { reading, options } = written ? { reading: written, options: givenOptions } : readLayout(table, givenOptions);
  const numberIn = numberReader(reading.cells, table.semicolons, options);
  assignRoles(reading, numberIn, options);
  return applied(reading, table, numberIn, options);
}

/** The options come back without the names in --drop that have been dealt with. */
function readLayout(table: Table, given: ReadOptions): { reading: Reading; options: ReadOptions } {
  const { rows: all, options } =
    table.nested || table.typeset ? { ...table, options: given } : withoutSizes(table.rows, given);
  const { rows, headings } = table.nested ? { rows: all, headings: [] } : withoutIndexRow(withoutQuestions(all));
  for (const row of rows) row.forEach(refuseNonValue);
  const grid = { ...table, rows: unmerged(rectangle(withCorner(rows, options))) };
  if (isLong(grid, options)) return readLong(grid.rows, options);
  refuseRankings(grid.rows);
  const reading = readWide(grid, options);
  return { reading: { ...reading, headings: [...headings, ...reading.headings] }, options };
}

function applied(reading: Reading, table: Table, numberIn: NumberReader, options: ReadOptions): Instance {
  const [agents, items] = [membersIn(reading.agent), membersIn(reading.item)];
  if (agents.length === 0 || items.length === 0)
    throw new InputError(`the table has no ${agents.length === 0 ? 'agent' : 'item'} left`);
  refuseOversize(agents.length, items.length);
  const [[rounds], [weights, moreWeights]] = [withRole(reading.agent, 'rounds'), withRole(reading.item, 'weights')];
  const cells = agents.map((agent) => items.map((item) => cellAt(reading, agent, item)));
  if (cells.every((row) => row.every((cell) => cell?.stored)))
    warnOfUnused(['decimal'], 'numbers that are not stored as text', options);
  if (!rounds) warnOfUnused(['dateOrder'], 'a table without rounds', options);
  const { batches: listedBatches, weights: listedWeights, ...settings } = table.settings ?? {};
  if (moreWeights || (weights && listedWeights)) throw new InputError('the weights are given twice: keep one of them');
  const roundCells = rounds && items.flatMap((item) => cellAt(reading, rounds, item) ?? []);
  const data = {
    ...settings,
    agents: distinctNames(agents, options),
    items: distinctNames(items, options),
    values: valuesOf(cells, numberIn, options),
    kind: settings.kind ?? kindOf(reading, table, options),
    batches: batchesOf(reading.item, roundCells, listedBatches, options),
    weights: weights
      ? agents.map((agent) => weightIn(cellAt(reading, weights, agent), numberIn))
      : listedWeights && withoutDropped(listIn(listedWeights), reading.agent),
  };
  return instanceFromData(data, { ...options, drop: undefined }, (agent, item) => {
    const cell = cells[agent][item];
    return cell ? placeOf(cell) : 'no such row';
  });
}

/** The agents or the items, with a line for each of those that share one. */
function membersIn(lines: readonly Line[]): Line[] {
  return withRole(lines, 'values').flatMap((line) => line.members?.map((name) => ({ ...line, name })) ?? line);
}

function distinctNames(lines: readonly Line[], options: ReadOptions): string[] {
  if (lines.every(({ name }) => /[:=] *-?[\d./]+$/.test(name))) {
    const cure = 'if its number is a value, put a comma before it';
    options.onWarning?.(`all of ${quoted(lines[0].name)} was read as an ${lines[0].side}'s name; ${cure}`);
  }
  const seen = new Map<string, Cell>();
  for (const { name, heading, side } of lines) {
    if (!heading) continue;
    if (name === '') throw fault(heading, `the ${side}'s name is missing`);
    const earlier = seen.get(name);
    if (earlier) throw fault(heading, `duplicate ${side}: ${quoted(name)} is used twice, first at ${placeOf(earlier)}`);
    seen.set(name, heading);
  }
  return lines.map(({ name }) => name);
}

function valuesOf(cells: (Cell | undefined)[][], numberIn: NumberReader, options: ReadOptions): (string | null)[][] {
  const values = cells.map((row) => row.map(numberIn));
  for (const row of cells) checkUnits(row, options);
  const float = cells.map((row) => row.find((cell) => cell && recoveredFloat(cell.text))).find(Boolean);
  if (float) options.onWarning?.(`binary floating point such as ${float.text} was read as ${numberIn(float)}`);
  warnOfRounding(values, options);
  return values;
}

function weightIn(cell: Cell | undefined, numberIn: NumberReader): string {
  const weight = numberIn(cell) ?? '';
  if (cell && /^(-|[0.]*$)/.test(weight))
    throw fault(cell, weight === '' ? 'the weight is missing' : 'a weight must be above 0');
  return weight;
}

/** A line of settings was written for the whole table, and so also has entries for what --drop leaves out. */
function withoutDropped<Entry>(entries: Entry[], lines: readonly Line[]): Entry[] {
  const all = withRole(lines, 'values', 'dropped');
  return entries.length === all.length ? entries.filter((_, index) => all[index].role === 'values') : entries;
}

function batchesOf(
  items: readonly Line[],
  rounds: Cell[] | undefined,
  setting: string | undefined,
  options: ReadOptions,
): string[][] | number[] | undefined {
  const listed = setting === undefined ? undefined : roundOfEachItem(parseBatches(listIn(setting).join(',')));
  const sizes = listed && sizesOf(withoutDropped(listed, items));
  if (!rounds) return sizes;
  const ranks = rankRounds(continueRounds(rounds, options), options);
  const found = sizesOf(ranks);
  if (sizes && options.batches === undefined && String(sizes) !== String(found)) {
    throw fault(rounds[0], `these rounds disagree with the line that gives the batches as ${quoted(setting ?? '')}`);
  }
  // Rounds that are in order already need no names.
  if (ranks.every((rank, index) => index === 0 || rank >= ranks[index - 1])) return found;
  const batches = found.map((): string[] => []);
  for (const [index, { name }] of membersIn(items).entries()) batches[ranks[index]].push(name);
  return batches;
}

/** How many items each round has, for the rounds that have any. */
function sizesOf(ranks: readonly number[]): number[] {
  const sizes: number[] = [];
  for (const rank of ranks) sizes[rank] = (sizes[rank] ?? 0) + 1;
  return sizes.filter(Boolean);
}
