// Tables with a row or a column for each bundle.

import { bundleInstanceFromData } from '../../model/bundle-data.js';
import { bundleName, bundlesBySize, refuseTooManyBundles } from '../../model/bundles.js';
import type { BundleInstance } from '../../model/instance.js';
import { parseBatches } from '../../model/shape.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/lists.js';
import { counted, quoted } from '../../support/words.js';
import { warnOfRounding } from '../floats.js';
import { type ReadOptions, warnOfUnused } from '../options.js';
import { listIn } from '../settings.js';
import { isEmptySet, isSurelySet, labelsOfSets, membersOfSets, withoutFunction } from './bundle-labels.js';
import { attributeOf, isFirstName, isKeyword, keywordOf, statisticOf } from './keywords.js';
import { kindOf } from './kind.js';
import { isText, numberReader } from './numbers.js';
import { withoutPreamble } from './preamble.js';
import { flagFor, type Line, linesOf } from './reading.js';
import { membersOf } from './several.js';
import { type Cell, columnOf, fault, placeOf, type Row, rectangle, type Table, transpose, unmerged } from './table.js';
import { readWritten } from './wide.js';

const HEADS_BUNDLES = /^([STX]|(bundle|(sub)?set|package)s?( [A-Z])?)$/i;
/** What a table may say of a bundle beside its values. */
const NO_AGENT = /^(\|.*\||#.*|size|cardinality|rank|bits?|(bit ?)?mask)$/i;
/** A table with a bundle of two items shows one within this many labels, in any usual order. */
const LABELS_SAMPLED = 300;

/** The instance, if the table's rows or columns are bundles. */
export function bundlesFromTable(given: Table, options: ReadOptions): BundleInstance | undefined {
  if (!mayHoldBundles(given.rows)) return undefined;
  const warnings: string[] = [];
  const joined = { ...given, rows: given.rows.map(withBracesJoined) };
  const table = given.nested ? joined : withoutPreamble(joined, { onWarning: (sentence) => warnings.push(sentence) });
  const rows = table.rows.length > 0 && !isAsWritten(given, options) && withBundlesDown(table, options);
  if (!rows) return undefined;
  for (const sentence of warnings) options.onWarning?.(sentence);
  warnOfUnused(['names', 'dateOrder'], 'a table of bundles', options);
  if (options.expand?.length || options.roundsFrom !== undefined) {
    throw new InputError('--expand and --rounds-from are not for a table of bundles. Give its rounds with --batches');
  }
  return instanceOf(rows, table, options);
}

/** In the layout that `convert` writes for additive values, every name is a plain name. */
function isAsWritten(table: Table, { keep = [], onWarning }: ReadOptions): boolean {
  const written = table.nested ? undefined : readWritten(withoutPreamble(table, {}), {});
  const names = written?.item.slice(0, LABELS_SAMPLED).map(({ name }) => name) ?? [];
  const set = labelsOfSets(names).find((name) => !isEmptySet(name) && !keep.includes(name));
  if (set !== undefined) {
    onWarning?.(
      `${quoted(set)} has a round, so it was read as one item. For bundle values, leave out the rounds and give --batches`,
    );
  }
  return written !== undefined;
}

/** A quick look, so that other tables take no longer to read. */
function mayHoldBundles(rows: readonly Row[]): boolean {
  const texts = rows.slice(0, LABELS_SAMPLED).flatMap((row) => row.slice(0, LABELS_SAMPLED).map(({ text }) => text));
  const labels = texts.filter((text) => !/^[-\d.]*$/.test(text));
  return labels.some((text) => text.startsWith('{') || HEADS_BUNDLES.test(text)) || labelsOfSets(labels).length > 0;
}

/** Commas or spaces inside unquoted braces do not end a cell. */
function withBracesJoined(row: Row): Row {
  const joined: Row = [];
  for (let start = 0; start < row.length; start++) {
    const opens = /^(\w+\()?\{[^}]*$/.test(row[start].text);
    const length = opens
      ? row.slice(start, start + LIMITS.bundleItems + 1).findIndex(({ text }) => text.includes('}'))
      : 0;
    const parts = row.slice(start, start + Math.max(length, 0) + 1);
    joined.push(
      parts.length > 1
        ? { ...row[start], text: parts.map(({ text }) => text.replace(/,$/, '')).join(',') }
        : row[start],
    );
    start += parts.length - 1;
  }
  return joined;
}

/** The table with a row for each bundle, under a row of agents if it names them. */
function withBundlesDown(
  { rows: given, names }: Table,
  { layout, keep = [], drop = [], expand = [] }: ReadOptions,
): Row[] | undefined {
  const settled = new Set([...keep, ...drop, ...expand]);
  const [top, next = top] = given;
  const rows = top.length + 1 === next.length ? [[{ ...top[0], text: '' }, ...top], ...given.slice(1)] : given;
  const corner = rows[0][0];
  const areBundles = (cells: readonly Cell[], otherSideIsAgents: boolean, thisSideIsAgents = false): boolean => {
    const labels = cells.map(({ text }) => text);
    const sets = labelsOfSets(labels).filter((label) => !settled.has(label));
    const isHeaded = HEADS_BUNDLES.test(labels[0]);
    const areDigits = isHeaded && ['1', '2', '12'].every((label) => labels.includes(label)) && !labels.includes('11');
    if (sets.some(isSurelySet) || areDigits) return true;
    if (thisSideIsAgents) return false;
    // "Ann and Bo" beside Ann and Bo need not be a bundle, nor a1 + a2.
    const areSymbols = (label: string): boolean =>
      /^(?!a\d)(\p{L}\d*[\s,+∪]*){2,4}$/u.test(label) && !/^both$/i.test(label);
    return sets.some((label) => isHeaded || otherSideIsAgents || areSymbols(withoutFunction(label)));
  };
  const long = fromLongRows(rows, (cells) => areBundles(cells, true));
  if (long || layout === 'long') return long;
  const agentsDown = layout === 'agent-rows' || (!layout && isKeyword(corner, 'agent'));
  const agentsAcross = layout === 'item-rows' || (!layout && isKeyword(corner, 'item'));
  const down =
    layout !== 'agent-rows' && names?.left !== false && areBundles(columnOf(rows, 0), agentsAcross, agentsDown);
  const across = layout !== 'item-rows' && names?.top !== false && areBundles(rows[0], agentsDown, agentsAcross);
  if (!down && !across) return undefined;
  const grid = unmerged(rectangle(rows));
  if (down !== across) return down ? grid : transpose(grid);
  // With no names of agents, the first bundle stands in the corner.
  if (isSurelySet(corner.text)) return grid[0].slice(1).some(isText) ? transpose(grid) : grid;
  throw new InputError(
    'the rows and the columns both look like bundles. Choose --layout agent-rows or --layout item-rows',
  );
}

/** From rows that each hold an agent, a bundle and a value. */
function fromLongRows([header, ...body]: Row[], areBundles: (cells: Cell[]) => boolean): Row[] | undefined {
  const agent = header.findIndex((cell) => isKeyword(cell, 'agent'));
  const bundle = header.findIndex((cell) => HEADS_BUNDLES.test(cell.text) || isKeyword(cell, 'item'));
  const value = header.findIndex((cell) => isKeyword(cell, 'value'));
  if (Math.min(agent, bundle, value) < 0 || [header, ...body].some((row) => row.length !== 3)) return undefined;
  if (!areBundles(columnOf([header, ...body], bundle))) return undefined;
  const agents = [...new Map(body.map((row) => [row[agent].text, row[agent]])).values()];
  const rows = new Map<string, Row>();
  for (const row of body) {
    const cells = rows.get(row[bundle].text) ?? [row[bundle], ...agents.map(() => ({ ...row[bundle], text: '' }))];
    const column = 1 + agents.findIndex(({ text }) => text === row[agent].text);
    if (cells[column].text !== '')
      throw fault(row[value], `this value is given twice, first at ${placeOf(cells[column])}`);
    rows.set(row[bundle].text, cells.with(column, row[value]));
  }
  return [[{ ...header[value] }, ...agents], ...rows.values()];
}

function instanceOf(rows: Row[], table: Table, options: ReadOptions): BundleInstance {
  const corner = rows[0][0].text;
  const holdsWeights = ([{ text }]: Row): boolean => text === options.weightsFrom || attributeOf(text) === 'weight';
  const others = rows.slice(1).filter((row) => !holdsWeights(row));
  const isItem = membersOfSets(others.map(([{ text }]) => text)).some((set) => set.includes(corner));
  const isNamed =
    !(isItem || isEmptySet(corner) || /^\{.*\}$/.test(corner)) ||
    rows[0].slice(1).every((cell) => isText(cell) && /\p{L}/u.test(cell.text) && !options.set?.length);
  const body = isNamed ? others : [rows[0], ...others];
  const { items, rowOf } = bundlesIn(body);
  const agents = linesOf('agent', isNamed ? rows[0].slice(1) : rows[0].length - 1);
  if (agents.length === 0) throw new InputError('the table names bundles, but has no values');
  for (const agent of agents) refuseNonAgent(agent, options);
  const cells = agents.map(({ index }) => range(2 ** items.length).map((bundle) => rowOf.get(bundle)?.[index + 1]));
  const isKept = ({ name }: Line): boolean => !options.drop?.includes(agentName(name));
  const numberIn = numberReader(
    cells.filter((_, agent) => isKept(agents[agent])),
    table.semicolons,
    options,
  );
  const bundleValues = cells.map((row, agent) =>
    row.map((cell, bundle) => (!isKept(agents[agent]) || (bundle === 0 && !cell?.text) ? 0 : numberIn(cell))),
  );
  warnOfRounding(bundleValues, options);
  const { batches, weights, ...settings } = table.settings ?? {};
  const [weightRow, moreWeights] = rows.slice(1).filter(holdsWeights);
  if (moreWeights || (weightRow && weights)) throw new InputError('the weights are given twice: keep one of them');
  const reading = { cells, agent: agents, item: linesOf('item', columnOf(body, 0)), headings: isNamed ? [corner] : [] };
  const data = {
    ...settings,
    kind: settings.kind ?? kindOf(reading, table, options),
    agents: agents.map(({ name }) => agentName(name)),
    items,
    batches: batches && parseBatches(listIn(batches).join(',')),
    weights: weightRow?.slice(1).map((cell) => numberIn(cell) ?? '') ?? (weights && listIn(weights)),
    bundleValues,
  };
  return bundleInstanceFromData(data, options, (agent, bundle) => placeOf(cells[agent][bundle] ?? rows[0][0]));
}

/** v1(S) is agent v1's column. */
const agentName = (heading: string): string => heading.replace(/(?<=\S) ?\(([A-Z·]|\\cdot)\)$/, '');

function refuseNonAgent(line: Line, { keep = [], drop = [] }: ReadOptions): void {
  const { name, heading } = line;
  if (!heading || heading.text !== name || isFirstName(name, 'agent')) return;
  if (keep.includes(name) || drop.includes(agentName(name))) return;
  if (name === '') throw fault(heading, "the agent's name is missing");
  const isValue = isKeyword(heading, 'value');
  const isOther = NO_AGENT.test(name) || (!isValue && keywordOf(heading)) || attributeOf(name) || statisticOf(name);
  if (!isOther && !membersOf({ ...line, name: agentName(name) })) return;
  throw fault(
    heading,
    `${quoted(name)} may not be one agent. Give ${flagFor('keep', name)} if it is, or ${flagFor('drop', agentName(name))} to leave it out`,
  );
}

/** The items, in the order of their own rows, and the row of each bundle. Only the empty one may have none. */
function bundlesIn(body: readonly Row[]): { items: string[]; rowOf: Map<number, Row> } {
  const sets = membersOfSets(body.map(([{ text }]) => text));
  const items = [...new Set([...sets.filter((set) => set.length === 1), ...sets].flat())];
  if (items.length === 0) throw new InputError('the table has no bundle but the empty one');
  refuseTooManyBundles(body[0].length - 1, items.length);
  const rowOf = new Map<number, Row>();
  for (const [index, set] of sets.entries()) {
    const [label] = body[index];
    if (new Set(set).size < set.length) throw fault(label, `the bundle ${quoted(label.text)} holds an item twice`);
    const bundle = set.reduce((number, item) => number + 2 ** items.indexOf(item), 0);
    const earlier = rowOf.get(bundle);
    if (earlier) throw fault(label, `the bundle ${quoted(label.text)} is given twice, first at ${placeOf(earlier[0])}`);
    rowOf.set(bundle, body[index]);
  }
  const missing = bundlesBySize(items.length).filter((bundle) => bundle > 0 && !rowOf.has(bundle));
  if (missing.length === 0) return { items, rowOf };
  const more = missing.length > 1 ? `, nor for ${counted(missing.length - 1, 'other')}` : '';
  const first = body[sets.findIndex((set) => set.length !== 1)]?.[0].text;
  const cure = first && !isSurelySet(first) ? `. If ${quoted(first)} is one item, give ${flagFor('keep', first)}` : '';
  throw new InputError(
    `the table has no values for the bundle ${quoted(bundleName(items, missing[0]))}${more}. A bundle's value is never filled in${cure}`,
  );
}
