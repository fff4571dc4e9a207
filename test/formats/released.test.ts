import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { instanceFromText } from '../../src/formats/text.js';
import { instanceToData } from '../../src/model/instance.js';
import { packageFile } from '../../src/support/paths.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import { read, warningsOf } from './support.js';

const fixture = (name) => readFileSync(packageFile(`test/fixtures/instances/${name}`));

test.each(readdirSync(packageFile('test/fixtures/instances')))(
  '%s reads as the instance that it was written from',
  async (name) => {
    const original = JSON.parse(String(fixture(name.replace(/(\.[a-z]+)+$/, '.json'))));
    expect(await read(fixture(name), {}, name)).toEqual(original);
  },
);

// The layouts that releases wrote, with the names that each of them marked. Never bring these up to date.

const MARKED_BY_BOTH =
  "round|Round|Agent|item|value|Total|sum|date|Day|notes|cost|chore|Owner|id|No|=1+1|-v1|# x|'round".split('|');
const MARKED_SINCE_0_2 =
  'weight|Weight|income|price|Average|All|capacity|Timestamp|MMS|w_i|Total Recall|...|item/agent'.split('|');
const NEVER_MARKED =
  "0|1|2|1,5|a|b|ab|a,b|{a}|∅|p|w|t|ε|1-x|μ_i|winner|share|Max|v2 = v3|h (×3)|g1|g2|a1|Agent 1|Agent 2|Good 1|c1(·)|Round 1|Monday|2025-01-01|others|1st choice|Q [x]|email|Appraised value|'tis|Task 1|sizes|x > y|明".split(
    '|',
  );
const NAMES = [...MARKED_BY_BOTH, ...MARKED_SINCE_0_2, ...NEVER_MARKED];

const roundsOf = ({ batches }) => batches.flatMap((size, round) => Array(size).fill(round + 1));

function csv(data, marked) {
  const { model, delta, kind, agents, items, values, weights } = data;
  const name = (text) => (marked.includes(text) ? `'${text}` : text.includes(',') ? `"${text}"` : text);
  const last = (cell) => (weights ? [cell] : []);
  return [
    ...(model === 'future' ? [] : [`# model: ${model}`]),
    ...((delta ?? '1') === '1' ? [] : [`# delta: ${delta}`]),
    ...(kind === 'goods' ? [] : [`# kind: ${kind}`]),
    ['agent', ...items.map(name), ...last('weight')],
    ['round', ...roundsOf(data), ...last('')],
    ...values.map((row, agent) => [name(agents[agent]), ...row, ...last(weights?.[agent])]),
    '',
  ].join('\n');
}

function latex(data, marked) {
  const { model, delta = '1', kind, agents, items, batches, values, weights } = data;
  const escaped = (text) =>
    text
      .replace(/[#_{}]/g, '\\$&')
      .replace(/[[\]]/g, '{$&}')
      .replace('>', '\\textgreater{}');
  const name = (text) => (marked.includes(text) ? '{}' : '') + escaped(text);
  const row = (cells, last) => `  ${[...cells, ...(weights ? [last] : [])].join(' & ')} \\\\`;
  const spans = batches.map((size, round) => (size === 1 ? round + 1 : `\\multicolumn{${size}}{c}{${round + 1}}`));
  return [
    `% Needs \\usepackage{booktabs}. ${kind}, ${model} model, delta = ${delta}.`,
    `\\begin{tabular}{l${'r'.repeat(items.length + (weights ? 1 : 0))}}\n  \\toprule`,
    row(['Round', ...spans], ''),
    row([{ goods: 'Good', chores: 'Chore', mixed: 'Item' }[kind], ...items.map(name)], 'Weight'),
    '  \\midrule',
    ...values.map((own, agent) =>
      row([name(agents[agent]), ...own.map((value) => `$${value}$`)], `$${weights?.[agent]}$`),
    ),
    '  \\bottomrule\n\\end{tabular}\n',
  ].join('\n');
}

const instancesNamed = (names) =>
  generalInstances({ items: [1, 6] }).chain((instance) => {
    const some = ({ length }) => fc.shuffledSubarray(names, { minLength: length, maxLength: length });
    return fc
      .record({ agents: some(instance.agents), items: some(instance.items) })
      .map((chosen) => ({ ...instanceToData(instance), ...chosen }));
  });

test.each([
  ["0.1.0's CSV", csv, MARKED_BY_BOTH, NAMES],
  ["0.2.0's CSV", csv, [...MARKED_BY_BOTH, ...MARKED_SINCE_0_2], NAMES],
  // It marked nothing, so no release has read these three back.
  ["0.1.0's LaTeX", latex, [], NAMES.filter((name) => !["'round", 'Total', 'sum'].includes(name))],
  ["0.2.0's LaTeX", latex, [...MARKED_BY_BOTH, ...MARKED_SINCE_0_2], NAMES],
])('%s reads back, whatever the names', async (_, write, marked, names) => {
  await fc.assert(
    fc.asyncProperty(instancesNamed(names), async (data) => {
      expect(instanceToData(await instanceFromText(write(data, marked)))).toEqual(data);
    }),
    runs(400),
  );
});

test('a row that was added to such a table is noticed', async () => {
  const text = 'agent,x,y\nround,1,2\nAnn,3,1\nBo,1,5\n';
  expect((await read(`${text}Total,4,6`)).agents).toEqual(['Ann', 'Bo']);
  expect(await warningsOf(`${text}price,4,7`)).toContain('"price" may describe the items, but was read as one agent');
});
