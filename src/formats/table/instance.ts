import { defaultNames, type Instance } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { parseRational } from '../../model/rational.js';
import { parseBatches } from '../../model/shape.js';
import { at, InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { recoveredFloat, warnOfRounding } from '../floats.js';
import { type ReadOptions, warnOfUnused } from '../options.js';
import { withoutAttributes } from './attributes.js';
import { withoutIndex } from './columns.js';
import { withCorner, withoutIndexRow, withoutQuestionRows } from './header.js';
import { keywordOf, nameIn } from './keywords.js';
import { kindByHeadings } from './kind.js';
import { isLong } from './layout.js';
import { readLong } from './long.js';
import type { Matrix, Side } from './matrix.js';
import { checkUnits, type NumberReader, numberReader } from './numbers.js';
import { withoutPreamble } from './preamble.js';
import { continueRounds, rankRounds } from './rounds.js';
import { isEllipsis, isSymbolic, refuseSymbolic } from './symbols.js';
import { type Cell, fault, placeOf, type Row, rectangle, type Table, unmerged } from './table.js';
import { withoutTotals } from './totals.js';
import { readWide } from './wide.js';

export function instanceFromTable(given: Table, options: ReadOptions): Instance {
  const table = given.nested ? given : withoutPreamble(given, options);
  const described = withoutAttributes(matrixOf(table, options), options);
  if (described.cells.length === 0 || described.cells[0].length === 0) throw new InputError('the table has no values');
  const present = presentCells([...described.cells, described.weights ?? []]);
  const numberIn = numberReader(present, table.semicolons, options);
  const matrix = withoutTotals(described, numberIn, options);
  if (present.every(({ stored }) => stored)) warnOfUnused(['decimal'], 'numbers that are not stored as text', options);
  if (!matrix.rounds) warnOfUnused(['dateOrder'], 'a table without rounds', options);

  const { batches, weights, ...settings } = table.settings ?? {};
  const agents = matrix.agents && distinctNames(matrix.agents, 'agent', options);
  const items = matrix.items && distinctNames(matrix.items, 'item', options);
  const data = {
    ...settings,
    kind: settings.kind ?? options.kind ?? kindByHeadings(matrix, table.captions ?? [], options),
    agents,
    items,
    values: valuesOf(matrix, numberIn, options),
    batches: batchesOf(matrix, items, batches, options),
    ...weightsOf(matrix, weights, numberIn),
  };
  return instanceFromData(data, options, (agent, item) => {
    const cell = matrix.cells[agent][item];
    return cell ? placeOf(cell) : 'no such row';
  });
}

function presentCells(rows: readonly (readonly (Cell | undefined)[])[]): Cell[] {
  const present: Cell[] = [];
  for (const row of rows) for (const cell of row) if (cell) present.push(cell);
  return present;
}

function matrixOf(table: Table, options: ReadOptions): Matrix {
  if (table.rows.length === 0) throw new InputError('the table has no values');
  const { rows, headings } = table.nested
    ? { rows: table.rows, headings: [] }
    : withoutIndexRow(withoutQuestionRows(table.rows));
  const whole = unmerged(evenRows(withCorner(rows, options)));
  const plain = { ...table, rows: table.nested === 'keys' ? whole : withoutIndex(whole) };
  if (plain.rows !== whole) plain.names = { top: true };
  const matrix = isLong(plain, options) ? readLong(plain.rows, options) : readWide(plain, options);
  return { ...matrix, headings: [...headings, ...matrix.headings] };
}

/** Spaces split "1 - ε" into three cells, and then the rows' lengths are not the real trouble. */
function evenRows(rows: Row[]): Row[] {
  if (rows.some((row) => row.length !== rows[0].length)) {
    const symbolic = rows.flat().find((cell) => isEllipsis(cell) || isSymbolic(cell));
    if (symbolic) refuseSymbolic(symbolic);
  }
  return rectangle(rows);
}

/** Papers give alike agents or items one heading, such as "g2, g3" or "g4–g9". */
const SEVERAL = /^([a-z]+ ?)?\d+ ?(,|--|–|…|and )[ ,…]*([a-z]+ ?)?(\d+|_?[kmn])\b/i;

function distinctNames(cells: readonly Cell[], what: Side, options: ReadOptions): string[] {
  if (cells.every(({ text }) => /[:=] *-?[\d./]+$/.test(text))) {
    const cure = 'if its number is a value, put a comma before it';
    options.onWarning?.(`all of ${quoted(cells[0].text)} was read as an ${what}'s name; ${cure}`);
  }
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    const name = nameIn(cell, what);
    if (isEllipsis(cell)) refuseSymbolic(cell);
    if (SEVERAL.test(name))
      options.onWarning?.(`${quoted(name)} was read as one ${what}; if it stands for several, write out each`);
    if (what === 'agent' && keywordOf(cell) === 'time') {
      throw fault(
        cell,
        `${quoted(name)} looks like more rounds. Delete it, or write '${name} if it is an agent's name`,
      );
    }
    const earlier = seen.get(name);
    if (earlier) throw fault(cell, `duplicate ${what}: ${quoted(name)} is used twice, first at ${placeOf(earlier)}`);
    seen.set(name, cell);
  }
  return [...seen.keys()];
}

function valuesOf({ cells }: Matrix, numberIn: NumberReader, options: ReadOptions): (string | null)[][] {
  const values = cells.map((row) => row.map(numberIn));
  for (const row of cells) checkUnits(row, options);
  const float = cells.map((row) => row.find((cell) => cell && recoveredFloat(cell.text))).find(Boolean);
  if (float) options.onWarning?.(`binary floating point such as ${float.text} was read as ${numberIn(float)}`);
  warnOfRounding(values, options);
  return values;
}

/** `[2, 1]`, `2, 1` and `2 1` are one list. */
function listIn(setting: string): string[] {
  return setting
    .replace(/^[[(]|[\])]$/g, '')
    .replace(/\s*([x×/])\s*/g, '$1')
    .split(/[\s,;]+/)
    .filter((entry) => entry !== '');
}

function batchesOf(
  { rounds }: Matrix,
  names: string[] | undefined,
  setting: string | undefined,
  options: ReadOptions,
): number[] | string[][] | undefined {
  const sizes = setting === undefined ? undefined : parseBatches(listIn(setting).join(','));
  if (!rounds) return sizes;
  const ranks = rankRounds(continueRounds(rounds, options), options);
  const last = ranks.reduce((most, rank) => Math.max(most, rank), 0);
  const batches = Array.from({ length: last + 1 }, (): string[] => []);
  for (const [index, item] of (names ?? defaultNames('g', ranks.length)).entries()) batches[ranks[index]].push(item);
  if (sizes && options.batches === undefined && String(sizes) !== String(batches.map(({ length }) => length))) {
    throw fault(rounds[0], `these rounds disagree with the line that gives the batches as ${quoted(setting ?? '')}`);
  }
  // Rounds that are in order already need no names.
  return ranks.every((rank, index) => index === 0 || rank >= ranks[index - 1])
    ? batches.map(({ length }) => length)
    : batches;
}

function weightsOf(
  { weights, agents }: Matrix,
  setting: string | undefined,
  numberIn: NumberReader,
): { weights?: string[] } {
  if (!weights) return setting === undefined ? {} : { weights: listIn(setting) };
  if (setting !== undefined)
    throw new InputError('the weights are given twice: in the table, and on a line of their own');
  const read = (cell: Cell | undefined, agent: number): string => {
    const place = cell ? placeOf(cell) : `agent ${quoted(agents?.[agent].text ?? '')}`;
    const weight = numberIn(cell);
    if (weight === null) throw new InputError(`${place}: the weight is missing`);
    if (!at(place, () => parseRational(weight)).gt(0)) throw new InputError(`${place}: a weight must be above 0`);
    return weight;
  };
  return { weights: weights.map(read) };
}
