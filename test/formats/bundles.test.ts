import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeInstance } from '../../src/formats/convert.js';
import { instanceFromText } from '../../src/formats/text.js';
import { anyInstanceFromData } from '../../src/model/bundle-data.js';
import { summarizeBundleValues } from '../../src/model/bundle-summary.js';
import { instanceToData } from '../../src/model/instance.js';
import { bundleInstances, subsets } from '../support/brute-bundles.js';

const read = async (text, options = {}) => instanceToData(await instanceFromText(text, options));
const VALUES = [
  [0, 1, 1, 3],
  [0, 2, 1, 2],
];

test.each([
  String.raw`\begin{tabular}{c|cc} $S$ & $v_1(S)$ & $v_2(S)$ \\ \hline $\emptyset$ & 0 & 0 \\ $\{a\}$ & 1 & 2 \\ $\{b\}$ & 1 & 1 \\ $\{a,b\}$ & 3 & 2 \end{tabular}`,
  String.raw`\begin{tabular}{c|ccc} & $g_1$ & $g_2$ & $g_1g_2$ \\ \hline 1 & 1 & 1 & 3 \\ 2 & 2 & 1 & 2 \end{tabular}`,
  'bundle,Ann,Bo\n{a},1,2\n{b},1,1\n{a,b},3,2',
  'bundle,Ann,Bo\n"{b, a}",3,2\n{a},1,2\n{b},1,1\n{},0,0',
  'agent,{},{house},{car},{house,car}\nAnn,0,1,1,3\nBo,0,2,1,2',
  'agent;house;car;house and car\nAnn;1;1;3\nBo;2;1;2',
  'agent\thouse\tcar\tboth\nAnn\t1\t1\t3\nBo\t2\t1\t2',
  'S,1,2\n∅,0,0\n1,1,2\n2,1,1\n12,3,2',
  '∅,a,b,ab\n0,1,1,3\n0,2,1,2',
  '{},{a},{b},"{a,b}"\n0,1,1,3\n0,2,1,2',
  '{a} 1 2\n{b} 1 1\n{a,b} 3 2',
  'S Ann Bo\n{a} 1 2\n{b} 1 1\n{a, b} 3 2',
  '∅ 0 0\na 1 2\nb 1 1\na+b 3 2',
  '     a  b  ab\nAnn  1  1   3\nBo   2  1   2',
  '| | v(a) | v(b) | v(ab) |\n|-|-|-|-|\n| Ann | 1 | 1 | 3 |\n| Bo | 2 | 1 | 2 |',
  'agent,bundle,value\nAnn,a,1\nAnn,b,1\nAnn,ab,3\nBo,a,2\nBo,b,1\nBo,ab,2',
  '{"Ann": {"": 0, "a": 1, "b": 1, "ab": 3}, "Bo": {"": 0, "a": 2, "b": 1, "ab": 2}}',
])('a table of bundles is read: %s', async (text) =>
  expect(await read(text)).toMatchObject({ bundleValues: VALUES, batches: [2] }),
);

test.each([
  ['S,Ann\na,1\nb,1\nc,1\nab,2\nbc,2\nabc,3', /no values for the bundle "\{a, c\}"\. .*never filled in/],
  ['S,Ann\n∅,0\n{a},1\n"{a,b}",2', /no values for the bundle "\{b\}"/],
  ['S,Ann,Bo\na,1,1\nb,1,\nab,2,2', /line 3, column 3, agent "Bo", bundle "\{b\}": the value is missing/],
  ['S,Ann\na,1\nb,1\nab,2\nba,2', /line 5, column 1: the bundle "ba" is given twice/],
  ['agent,{},{a},{b},"{a,b}"', /names bundles, but has no values/],
  ['S,Ann\n∅,1\na,1', /the empty bundle must be worth 0/],
  ['S,size,Ann\na,1,1\nb,1,1\nab,2,2', /"size" may not be one agent/],
  [`S,Ann\n∅,0\n${[...'abcdefghijklmnopq'].map((item) => `${item},1`).join('\n')}`, /17 items go past the limit of 16/],
])('%s is refused', (text, cause) => expect(read(text)).rejects.toThrow(cause));

test.each(['{"valuations": {"Ann": {"a": 1, "b": 1, "ab": 3}}}', 'agent,a,b,ab\nround,1,1,1\nAnn,1,1,3'])(
  "%s is additive, so a name like a bundle's gets a warning",
  async (text) => {
    const warnings = [];
    await read(text, { onWarning: (sentence) => warnings.push(sentence) });
    expect(warnings.join()).toMatch(/"ab" .* read as one item/);
  },
);

test.each([
  `T,${Array.from({ length: 12 }, (_, index) => index + 1)}\nAnn${',7'.repeat(12)}\nBo${',5'.repeat(12)}`,
  'agent,{a},{b}\nAnn,1,2\nBo,2,1',
])('%s is no table of bundles', async (text) => {
  expect(await read(text, { names: 'both' })).toHaveProperty('values');
});

test('agents are not taken for bundles', () =>
  expect(read('agent,x,y\nA,1,2\nB,2,1\nAB,3,4')).rejects.toThrow('if it is one agent'));

test('flags and headings mean what they do in other tables', async () => {
  expect(await read('agent,a,b,ab\nAnn,1,1,3', { keep: ['ab'] })).toMatchObject({ values: [[1, 1, 3]] });
  expect(await read('S,size,Ann\na,1,5\nb,1,1\nab,2,7', { drop: ['size', 'a'] })).toMatchObject({
    bundleValues: [[0, 1]],
  });
  expect(await read('S,c1(S),c2(S)\na,1,2\nb,1,1\nab,3,2\nweight,1,2')).toMatchObject({
    kind: 'chores',
    weights: [1, 2],
  });
});

test.each(['csv', 'latex'])('what is written as %s reads back', (format) =>
  fc.assert(
    fc.asyncProperty(bundleInstances({ kinds: ['goods', 'chores', 'mixed'], monotone: false }), async (data) => {
      const instance = anyInstanceFromData(data);
      expect(await read(writeInstance(instance, format).text)).toEqual(instanceToData(instance));
    }),
    { seed: 21, numRuns: 25 },
  ),
);

test('a summary gives back every value, by types and as a ranking', () => {
  const sets = subsets([0, 1, 2, 3, 4]);
  const forms = new Set();
  const byTypes = (steps, rising) => (set) => {
    const [a, b, c] = [[0, 1], [2, 4], [3]].map((type) => set.filter((item) => type.includes(item)).length);
    return rising ? Math.max(steps[0] * Math.min(a, b), steps[1] * c, a) : set.length && steps[a + 3 * b + 9 * c];
  };
  const rows = fc.array(fc.array(fc.nat(40), { minLength: 18, maxLength: 18 }), { minLength: 2, maxLength: 2 });
  const property = fc.property(rows, fc.boolean(), (steps, rising) => {
    const bundleValues = steps.map((each) => sets.map(byTypes(each, rising)));
    const [part] = summarizeBundleValues(anyInstanceFromData({ batches: [5], bundleValues }));
    forms.add(part.form);
    const word = (set) =>
      set
        .map((item) => part.types.find(({ items }) => items.includes(`g${item + 1}`)).letter)
        .sort()
        .join('');
    const listed = (agent, set) =>
      part.form === 'table'
        ? part.rows.find(({ bundle }) => bundle === word(set))?.values[agent]
        : part.rankings[agent].find(({ bundles }) => bundles.includes(word(set)))?.value;
    const valueOfSet = (agent, set) =>
      Math.max(...(part.smallestOnly ? subsets(set) : [set]).map((each) => Number(listed(agent, each) ?? 0)));
    expect([0, 1].map((agent) => sets.map((set) => valueOfSet(agent, set)))).toEqual(bundleValues);
  });
  fc.assert(property, { seed: 21, numRuns: 20 });
  expect(forms).toEqual(new Set(['table', 'ranking']));
});
