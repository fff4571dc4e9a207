import { allocationToData, type Owners } from '../../model/allocation.js';
import { formatAmong } from '../../model/decimal.js';
import { type AnyInstance, type Kind, roundOfEachItem } from '../../model/instance.js';
import { formatRational } from '../../model/rational.js';
import { formatBatches, type Shape } from '../../model/shape.js';
import { sum } from '../../support/lists.js';
import { counted, safe } from '../../support/words.js';
import { bundleValueLines, classesSentence } from './bundle-values.js';
import { shortened, type Terminal, table, wrap } from './terminal.js';

export const ITEM_NOUNS: Record<Kind, string> = { goods: 'good', chores: 'chore', mixed: 'mixed item' };

/** "3 agents, 8 goods, 8 rounds, future model, δ = 9/10". */
export function describeShape(
  { agents, batches, kind, model, delta, weights, valuations }: Shape,
  everyDelta = false,
): string {
  const sizes = formatBatches(batches);
  const shown = sum(batches) > batches.length && sizes.length <= 40 ? ` (batches ${sizes})` : '';
  const weighted = weights?.map(formatRational).join(':') ?? '';
  return [
    counted(agents, 'agent') +
      (weighted.length > 0 ? ` with ${weighted.length <= 40 ? `the weights ${weighted}` : 'weights'}` : ''),
    counted(sum(batches), ITEM_NOUNS[kind]) + (valuations ? ` with ${valuations} bundle values` : ''),
    counted(batches.length, 'round') + shown,
    `${model} model`,
    everyDelta ? 'every δ' : `δ = ${formatRational(delta)}`,
  ].join(', ');
}

export function describeInstance(instance: AnyInstance, everyDelta = false): string {
  return describeShape({ ...instance, agents: instance.agents.length }, everyDelta);
}

const MOST_DATA = 60;

/** A sentence for each table of data, and one for the instance's own constraints. */
export function dataSentences({ data, feasible }: Pick<AnyInstance, 'data' | 'feasible'>): string[] {
  const tables = [...(data ?? [])].map(([name, { axes, rows }]) => {
    const isSmall = rows.length * rows[0].length <= MOST_DATA;
    const numbers = isSmall ? `: ${rows.map((row) => row.map(formatRational).join(' ')).join('; ')}` : '';
    return `Data ${name}(${axes.join(', ')})${numbers}.`;
  });
  return feasible ? [...tables, safe(`Only allocations that meet ${feasible.join(', ')} count.`)] : tables;
}

const dataLines = (terminal: Terminal, instance: AnyInstance): string[] =>
  dataSentences(instance).flatMap((sentence) => wrap(terminal, sentence, 2, 2));

export const leftOverSentence = (unallocated: readonly string[]): string =>
  `Unallocated: ${unallocated.length > 0 ? unallocated.join(', ') : 'nothing'}.`;

/** The line that opens every result about a file. */
export function readLine(instance: AnyInstance, everyDelta = false): string {
  return `Read ${describeInstance(instance, everyDelta)}.`;
}

const MOST_VALUES = 100;
const MOST_NAMES = 12;
const MOST_BUNDLE_ITEMS = 12;
const CHARACTERS_A_VALUE = 12;

/** What was read: the shape, and then the values if they are few, or else the names. */
export function readLines(
  terminal: Terminal,
  instance: AnyInstance,
  { values = true, everyDelta = false } = {},
): string[] {
  const { agents, items } = instance;
  const listed = (what: string, names: readonly string[]): string[] => {
    const shown = names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 2), '...', ...names.slice(-1)] : names;
    const fitted = shown.map((name) => shortened(safe(name), terminal.width - 5));
    return wrap(terminal, `${what}: ${fitted.join(', ')}`, 2, 2);
  };
  if (instance.bundleValues) {
    const lines = values && items.length <= MOST_BUNDLE_ITEMS ? bundleValueLines(terminal, instance) : undefined;
    const areFew = lines && lines.join('').length <= (terminal.mostValues ?? MOST_VALUES) * CHARACTERS_A_VALUE;
    return [
      ...wrap(terminal, `${readLine(instance, everyDelta)} ${classesSentence(instance)}`),
      ...(areFew ? lines : [...listed('agents', agents), ...listed('items', items)]),
      ...dataLines(terminal, instance),
    ];
  }
  const areFew = values && agents.length * items.length <= (terminal.mostValues ?? MOST_VALUES);
  return [
    ...wrap(terminal, readLine(instance, everyDelta)),
    ...(areFew
      ? valueTable(terminal, instance)
      : [...listed('agents', agents), ...listed('items', items), ...dataLines(terminal, instance)]),
  ];
}

/** The values by round. With `owners`, a star marks who holds each item, or for bundle values a list says so. */
export function valueTable(
  terminal: Terminal,
  instance: AnyInstance,
  { owners, roundsBefore = 0 }: { owners?: Owners; roundsBefore?: number } = {},
): string[] {
  if (instance.bundleValues) {
    return [
      ...bundleValueLines(terminal, instance),
      ...dataLines(terminal, instance),
      ...(owners ? bundleLines(terminal, allocationToData(instance, owners)) : []),
    ];
  }
  const unmarked = owners ? ' ' : '';
  const rounds = roundOfEachItem(instance.batches).map((round) => `${roundsBefore + round}${unmarked}`);
  const format = formatAmong(instance.values.flat());
  const lines = table(terminal, [
    ['', ...instance.items.map((name) => name + unmarked)],
    ['round', ...rounds],
    ...instance.values.map((row, agent) => [
      instance.agents[agent],
      ...row.map((value, item) => format(value) + (owners?.[item] === agent ? '*' : unmarked)),
    ]),
  ]);
  return [...lines, ...dataLines(terminal, instance)];
}

/** One line an agent: its name and its items. With `unallocated`, one more says what is left over. */
export function bundleLines(
  terminal: Terminal,
  allocation: Record<string, readonly string[]>,
  unallocated?: readonly string[],
): string[] {
  const lines = Object.entries(allocation).map(
    ([agent, items]) => `${agent}: ${items.length > 0 ? items.join(', ') : '(nothing)'}`,
  );
  if (unallocated) lines.push(leftOverSentence(unallocated));
  return lines.flatMap((line) => wrap(terminal, safe(line), 2, 4));
}

/** "rounds 2, 5-9". */
export function roundList(rounds: readonly number[]): string {
  const parts: string[] = [];
  for (let start = 0, end = 1; start < rounds.length; start = end++) {
    while (rounds[end] === rounds[end - 1] + 1) end++;
    parts.push(end - start > 2 ? `${rounds[start]}-${rounds[end - 1]}` : rounds.slice(start, end).join(', '));
  }
  const listed =
    parts.length > 30 ? `${parts.slice(0, 30).join(', ')}, ... (${rounds.length} in all)` : parts.join(', ');
  return `${rounds.length === 1 ? 'round' : 'rounds'} ${listed}`;
}
