// All that comes before the proof: the model, the definitions, the values and the theorem.

import { type Expression, isUnallocated, partsOf } from '../language/tree.js';
import { bundleNumber, bundlesAmong, itemsIn } from '../model/bundles.js';
import type { Axis } from '../model/data.js';
import { roundOfEachItem } from '../model/instance.js';
import { formatRational, ONE, type Rational, rational } from '../model/rational.js';
import { range, sum } from '../support/lists.js';
import { counted } from '../support/words.js';
import { MOST_VALUES, tooLong } from './limits.js';
import { dataName, FormulaWriter, numbers } from './notation.js';
import { type Condition, isDiscounted } from './subject.js';
import type { Wording } from './wording.js';

export const NOUNS = { goods: 'good', chores: 'chore', mixed: 'item' };
const SCOPES: Record<string, string> = {
  'every-round': ' at every round',
  'each-batch': ' within each batch',
  overall: ' overall',
};

/** About the characters of a table that fit across the page. */
const LINE_WIDTH = 88;
const LONGEST_NAME_IN_TABLE = 16;

const SYMBOLS: Partial<Record<Expression['op'], string>> = {
  partitions: '$\\Pi_k(S)$ is the set of partitions of $S$ into $k$ parts, which may be empty.',
  allocations: '$\\mathcal{A}$ is the set of all allocations of $M$.',
  round: '$\\mathrm{round}(g)$ is the round in which $g$ arrives.',
};

function titleOf({ definition, factor }: Condition, { markup }: Wording): string {
  return `${factor.equals(ONE) ? '' : `$${formatRational(factor)}$-`}${markup.text(definition.title)}`;
}

function model({ judge: { subject }, markup }: Wording): string {
  const { kind, model, delta, batches, agents, items, bundleValues } = subject.instance;
  const [noun, rounds] = [NOUNS[kind], batches.length];
  const who = subject.from === undefined ? `$n = ${agents.length}$` : '$n$';
  const what = subject.from === undefined ? counted(items.length, noun) : 'the goods below';
  const discount = isDiscounted(subject)
    ? `, and what arrives in round $s$ is discounted by $\\delta^{s-t}$, where $\\delta = ${formatRational(delta)}$`
    : '';
  const window = model === 'future' ? `rounds $t$ to ${rounds}${discount}` : 'rounds 1 to $t$';
  const scopes = subject.conditions.map(({ scope }) => scope);
  const time =
    rounds === 1
      ? [`$M$ is the set of all ${noun}s.`]
      : [
          `At round $t$, the set $M$ of ${noun}s that count is that of ${window}.`,
          scopes.includes('each-batch') && 'Within a batch, $M$ is what arrives in that one round.',
          scopes.includes('overall') && `Overall means at round ${model === 'future' ? 1 : rounds}, when all count.`,
        ];
  const summed = model === 'future' && rounds > 1 ? ' within a round, and added up over the rounds' : '';
  return [
    markup.strong('Setting.'),
    `A set $N$ of ${who} agents divides ${what}${rounds > 1 ? `, arriving over ${rounds} rounds` : ''}.`,
    `An allocation gives each ${noun} to one agent${subject.partial ? ', or leaves it unallocated' : ''}.`,
    ...time,
    `$A_i$ is what agent $i$ gets of $M$, and $v_i(S)$ is the ${kind === 'chores' ? 'cost' : 'value'} of $S$ to $i$,`,
    bundleValues ? `which is given for each bundle${summed}. That of the empty bundle is 0.` : 'which is additive.',
  ]
    .filter(Boolean)
    .join(' ');
}

function definitions(wording: Wording): string[] {
  const { judge, markup } = wording;
  const { conditions, instance } = judge.subject;
  const parts = conditions.flatMap(({ definition }) => partsOf(definition.formula));
  const notes = new Set(parts.flatMap(({ op }) => SYMBOLS[op] ?? []));
  if (parts.some((part) => part.op === '/' && !['n', 'weight'].includes(part.args[1].op)))
    notes.add('A quotient by 0 is taken to be 0.');
  if (parts.some(isUnallocated)) notes.add('$\\mathrm{unallocated}$ is the part of $M$ that no agent gets.');
  if (parts.some(({ op }) => op === 'weight')) {
    const weights = instance.weights ?? instance.agents.map(() => ONE);
    const total = weights.reduce((all, weight) => all.add(weight));
    const shares = numbers(weights.map((weight) => weight.div(total)));
    notes.add(`The agents' weights are $w = (${shares.join(',\\allowbreak ')})$.`);
  }
  const stated = conditions.map((condition) => {
    const formula = new FormulaWriter(condition.factor).write(condition.definition.formula, []);
    return markup.displayed(`${wording.label(condition)}${titleOf(condition, wording)} means $${formula}$.`);
  });
  return notes.size > 0 ? [...stated, [...notes].join(' ')] : stated;
}

/** Names that the proof replaces by numbers and symbols. Short ones of agents stand in the table. */
function names(wording: Wording, positions: number[]): { agents: string[]; key: string[] } {
  const { judge, markup } = wording;
  const { instance, from } = judge.subject;
  const isPlain = instance.agents.every((name, agent) => name === `a${agent + 1}` || name === `${agent + 1}`);
  const areShort = instance.agents.every((name) => name.length <= LONGEST_NAME_IN_TABLE) && !instance.bundleValues;
  const agents = instance.agents.map((name, agent) => {
    if (from !== undefined && agent === instance.agents.length - 1) return `agents ${agent + 1} to $n$`;
    return `agent ${agent + 1}${isPlain || !areShort ? '' : ` (${markup.text(name)})`}`;
  });
  const key = [
    ...(isPlain || areShort ? [] : instance.agents.map((name, agent) => `agent ${agent + 1} is ${markup.text(name)}`)),
    ...(wording.keepsNames ? [] : positions).map(
      (position) => `$${wording.symbols[position]}$ is ${markup.text(instance.items[judge.reduction.items[position]])}`,
    ),
  ];
  return { agents, key: key.length > 0 ? [`Here ${key.join('; ')}.`] : [] };
}

/** Tables of the values of these items or bundles, each no wider than the page. */
function valueTables(
  wording: Wording,
  agents: string[],
  sets: number[][],
  amountOf: (agent: number, set: number[]) => Rational,
): string[] {
  const { subject, reduction } = wording.judge;
  const arrivals = roundOfEachItem(subject.instance.batches);
  const hasRounds = subject.instance.batches.length > 1;
  const texts = numbers(sets.flatMap((set) => agents.map((_, agent) => amountOf(agent, set))));
  const blocks: string[][][] = [];
  let filled = LINE_WIDTH;
  for (const [place, set] of sets.entries()) {
    const values = texts.slice(place * agents.length, (place + 1) * agents.length);
    const width = 2.6 + Math.max(2.5 * set.length, ...values.map((text) => text.length));
    if (filled + width > LINE_WIDTH) {
      blocks.push([['', ...(hasRounds ? ['round'] : []), ...agents]]);
      filled = Math.min(Math.max(...agents.map((name) => name.length)), 12 + LONGEST_NAME_IN_TABLE);
    }
    filled += width;
    const round = set.length === 1 ? String(arrivals[reduction.items[set[0]]]) : '';
    blocks
      .at(-1)
      ?.push([`$${wording.named(set).join('')}$`, ...(hasRounds ? [round] : []), ...values.map((text) => `$${text}$`)]);
  }
  return blocks.map((columns) => {
    const [heading, ...rows] = columns[0].map((_, row) => columns.map((column) => column[row]));
    return wording.markup.table({ heading, rows });
  });
}

/** The data that the definitions read, by its entries that are not 0. */
function dataLines({ judge, symbols }: Wording, positions: number[]): string[] {
  const parts = judge.subject.conditions.flatMap(({ definition }) => partsOf(definition.formula));
  const read = [...(judge.reduction.data ?? [])].filter(([name]) =>
    parts.some((part) => part.op === 'data' && part.name === name),
  );
  const along = (axis?: Axis): number[] => (axis === 'item' ? positions : range(axis ? judge.rows.length : 1));
  return read.map(([name, { axes, rows }]) => {
    const entries = along(axes.at(-2)).flatMap((row) =>
      along(axes.at(-1)).flatMap((column) => {
        const places = [row, column].slice(-axes.length);
        const args = places.map((place, axis) => (axes[axis] === 'item' ? symbols[place] : place + 1));
        return rows[row][column].equals(0) ? [] : `$(${args.join(', ')}) \\mapsto ${numbers([rows[row][column]])}$`;
      }),
    );
    if (entries.length > MOST_VALUES) throw tooLong(`a table of more than ${MOST_VALUES} values`);
    const listed = entries.length === 0 ? 'is 0 everywhere' : `takes ${entries.join(', ')}, and is 0 elsewhere`;
    return `The function $${dataName(name)}$ ${listed}.`;
  });
}

function values(wording: Wording): string[] {
  const { judge, used } = wording;
  const { subject, reduction, rows } = judge;
  const { instance } = subject;
  const positions = range(used).sort((left, right) => reduction.items[left] - reduction.items[right]);
  const batchOf = (position: number): number => reduction.ends.findIndex((end) => end > position);
  const parts =
    instance.model === 'future'
      ? [...new Set(positions.map(batchOf))].map((batch) => positions.filter((each) => batchOf(each) === batch))
      : [positions];
  const columns = instance.bundleValues ? sum(parts.map((part) => 2 ** part.length - 1)) : used;
  if (columns * rows.length > MOST_VALUES) throw tooLong(`a table of more than ${MOST_VALUES} values`);
  const sets = instance.bundleValues
    ? parts.flatMap((part) =>
        bundlesAmong(part)
          .slice(1)
          .map(itemsIn)
          .sort((left, right) => left.length - right.length),
      )
    : positions.map((position) => [position]);

  const { agents, key } = names(wording, positions);
  const given = (agent: number, set: number[]): Rational => {
    const items = set.map((position) => reduction.items[position]);
    return instance.bundleValues ? instance.bundleValues[agent][bundleNumber(items)] : instance.values[agent][items[0]];
  };
  const discounted = (agent: number, set: number[]): Rational =>
    wording.amount(rows[agent][instance.bundleValues ? bundleNumber(set) : set[0]]);
  const blocks = [...valueTables(wording, agents, sets, given), ...key, ...dataLines(wording, positions)];
  if (subject.from !== undefined) {
    const repeated = reduction.ends[0] - 1;
    const copies = repeated === 0 ? 'n' : `n - ${repeated}`;
    blocks.push(
      `Round ${reduction.rounds[0]} has $${copies}$ copies of $${wording.symbols[repeated]}$, so $n$ goods in all.`,
    );
  }
  if (used < reduction.items.length) blocks.push('The other rounds play no part: any values will do for them.');
  if (!isDiscounted(subject)) return blocks;
  const first = reduction.rounds[batchOf(used - 1)];
  const [factor] = numbers([rational(reduction.scale, wording.unit).mul(instance.delta.pow(first - 1))]);
  return [
    ...blocks,
    `No comparison changes if the values of all of $M$ are multiplied by one positive number. So at every round we may use the values below: those of round $s$ times $${factor === '1' ? '' : `${factor} \\cdot `}\\delta^{s-${first}}$.`,
    ...valueTables(wording, agents, sets, discounted),
  ];
}

function theorem(wording: Wording): string {
  const { judge, markup } = wording;
  const { conditions, instance, from } = judge.subject;
  const asked = conditions.map(
    (condition) => titleOf(condition, wording) + (instance.batches.length > 1 ? SCOPES[condition.scope] : ''),
  );
  const opening = from === undefined ? 'No allocation of this instance' : `For every $n \\ge ${from}$, no allocation`;
  return `${markup.strong('Theorem.')} ${markup.emphasized(`${opening} is ${asked.join(' and ')}.`)}`;
}

export function statementBlocks(wording: Wording): string[] {
  return [model(wording), ...definitions(wording), ...values(wording), theorem(wording)];
}
