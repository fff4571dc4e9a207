import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readAllocation } from '../../src/api/read.js';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { read, warningsOf } from './support.js';

const expected = {
  agents: ['Ann', 'Zoë'],
  items: ['rice', 'tea', 'oil'],
  batches: [1, 2],
  values: [
    ['1/2', 2, 3],
    [4, 0, 6],
  ],
};
const LONG = 'Ann,tea,2,10\nAnn,rice,0.5,9\nAnn,oil,3,10\nZoë,oil,6,10\nZoë,rice,4,9\nZoë,tea,0,10\n';
const LAYOUTS = {
  'agent rows': 'agent,tea,rice,oil\nround,2,1,2\nAnn,2,0.5,3\nZoë,0,4,6\n',
  'rounds first': 'round,1,2,2\n,rice,tea,oil\nAnn,0.5,2,3\nZoë,4,0,6\n',
  'item rows': 'item,Ann,Zoë,round\ntea,2,0,2025-02-01\nrice,0.5,4,2025-01-31\noil,3,6,2025-02-01\n',
  'round column first': 'round,item,Ann,Zoë\nweek 1,rice,0.5,4\nweek 2,tea,2,0\nweek 2,oil,3,6\n',
  long: `agent,item,value,round\n${LONG}`,
  'long without a header': LONG,
};
const SAVED = {
  'as it is': (text) => text,
  'a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16 and tabs': (text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'a sep line': (text) => `sep=|\n${text.replaceAll(',', '|')}`,
  'quotes and spaces': (text) => text.replace(/[^,\n]+/g, ' "$&" '),
  'upper-case keywords': (text) => text.replace(/agent|item|value|round/g, (word) => word.toUpperCase()),
  'empty rows and columns': (text) => text.replace(/(.*)\n/g, ',$1,\n\n,,\n'),
  'a title': (text) => `Food bank\n\n${text}`,
  'a separate accent': (text) => text.replace('ë', 'e\u0308'),
};

describe.each(Object.entries(LAYOUTS))('%s', (_, text) => {
  test.each(Object.entries(SAVED))('with %s', async (_, save) => {
    expect(await read(save(text))).toMatchObject(expected);
  });
});

test("the manual's three tables are one instance", async () => {
  const blocks = [...readFileSync(packageFile('docs/formats.md'), 'utf8').matchAll(/```csv\n[^`]*```/g)];
  const [first, ...others] = await Promise.all(blocks.map(([block]) => read(block)));
  expect(first.items).toEqual(['rice', 'oil']);
  expect(others).toEqual([first, first]);
});

test.each([
  ['1,2,3\n4,5,6', {}, 'a1 a2 | g1 g2 g3 | 1,2,3 4,5,6'],
  ['1 2   3\n4 5 6', {}, 'a1 a2 | g1 g2 g3 | 1,2,3 4,5,6'],
  ['Ann,1,2\nBo,3,4', {}, 'Ann Bo | g1 g2 | 1,2 3,4'],
  ['x,y\n3,1\n2,5', {}, 'a1 a2 | x y | 3,1 2,5'],
  [',0,1\n0,5,6\n1,7,8', {}, '0 1 | 0 1 | 5,6 7,8'],
  ['student,x\n1,5\n2,6', { names: 'both' }, '1 2 | x | 5 6'],
  [',Ann,Bo\nx,1,2', { layout: 'item-rows' }, 'Ann Bo | x | 1 2'],
  [',a1,a2\ng1,1,2', {}, 'a1 a2 | g1 | 1 2'],
  [',item,Ann\n0,x,5\n1,y,6', {}, 'Ann | x y | 5,6'],
  ['id,item,round,Ann,Bo\n1,x,2,1,2\n2,y,1,3,4', {}, 'Ann Bo | y x | 3,1 4,2'],
  ['No,1,2\nBo,3,4', { keep: ['No'] }, 'No Bo | g1 g2 | 1,2 3,4'],
  ['#,item,Ann\n1,x,5\n2,y,6', {}, 'Ann | x y | 5,6'],
  ['No.,agent,x\n1,Ann,5\n2,Bo,6', {}, 'Ann Bo | x | 5 6'],
  ['agent,ID,x\nround,,1\nAnn,17,5\nBo,4,6', { drop: ['ID'] }, 'Ann Bo | x | 5 6'],
  ["item,'id,Bo\nx,1,2", {}, 'id Bo | x | 1 2'],
  ...['Round #', 'Round (week)', 'arrival', 'delivery date', 'arrival_round', 'Week no.'].map((heading) => [
    `item,${heading},Ann\nx,2,5\ny,1,6`,
    {},
    'Ann | y x | 6,5',
  ]),
  ['item,Ann,Notes\nx,5,ripe\ny,6,', {}, 'Ann | x y | 5,6'],
  ['agent,fig,date\nAnn,1,2', {}, 'Ann | fig date | 1,2'],
  ['agent,"a,b",__proto__\n0,1,2', { keep: ['a,b'] }, '0 | a,b __proto__ | 1,2'],
  ['Values, March\nagent,x,y\nAnn,1,2', {}, 'Ann | x y | 1,2'],
  ['Values,,\nagent,x,y\nAnn,1,', { missing: 'zero' }, 'Ann | x y | 1,0'],
  ['7, 20, 1\n7, 21, 2\n7, 22, 3\n8, 20, 4\n8, 21, 5\n8, 22, 6', {}, '7 8 | 20 21 22 | 1,2,3 4,5,6'],
  ['student,course,rank\nAnn,x,1\nAnn,y,2', {}, 'Ann | x y | 1,2'],
  ['agent,x,y\nAnn,NA,1\nBo,NA,2', { missing: 'zero' }, 'Ann Bo | x y | 0,1 0,2'],
  ['day,name,Ann,Bo\n1,x,5,6\n1,y,7,8', { layout: 'item-rows' }, 'Ann Bo | x y | 5,7 6,8'],
  ['value,item,by,agent\n1,x,me,Ann\n2,y,me,Bo', { missing: 'zero' }, 'Ann Bo | x y | 1,0 0,2'],
  ['agent;x;y\nAnn;1,250;0,5', {}, 'Ann | x y | 5/4,1/2'],
  ['agent;x;y\nAnn;1.250;2.000,5', {}, 'Ann | x y | 1250,4001/2'],
  ['agent;x\nAnn;1.250', { decimal: 'comma' }, 'Ann | x | 1250'],
  ['agent,x\nAnn,1.250', {}, 'Ann | x | 5/4'],
  ['item,day,Ann\nx,01/02/2025,1\ny,02/01/2025,2', { dateOrder: 'dmy' }, 'Ann | y x | 2,1'],
  ['item,day,Ann\nx,01/02/2025,1\ny,02/01/2025,2', { dateOrder: 'mdy' }, 'Ann | x y | 1,2'],
  ['item,day,Ann\nx,01/02/2025,1\ny,13/01/2025,2', {}, 'Ann | y x | 2,1'],
  ['item,round,Ann\nx,"Feb 1, 2025",1\ny,31-Jan-25,2', {}, 'Ann | y x | 2,1'],
  ['item,round,Ann\nx,2025-01-01 1:00 PM,1\ny,2025-01-01T14:00+02:00,2', {}, 'Ann | y x | 2,1'],
  [Buffer.from('agent,x\n\xc0\xed\xff,1', 'latin1'), { encoding: 'windows-1251' }, 'Аня | x | 1'],
  ['2 3\r\n\r\n  5\t 0\t 1\r\n  2\t 2\t 2\r\n\r\n1 1 1', {}, 'a1 a2 | g1 g2 g3 | 5,0,1 2,2,2'],
  ['1 2\n\n5 0\n\n1 3', { ignoreConstraints: true }, 'a1 | g1 g2 | 5,0'],
])('reads %j with %j', async (text, options, summary) => {
  const { agents, items, values } = await read(text, options);
  expect([agents, items, values].map((list) => list.join(' ')).join(' | ')).toBe(summary);
});

test.each([
  ['agent,x,y\nAnn,1,', /line 2, column 3, agent "Ann", item "y": the value is missing .--missing zero/],
  ['agent,x,y\n\n"A\nB",1,2\nBo,1', 'line 5: has 2 cells, but line 1 has 3'],
  ['agent,x\nAnn,1,2\nBo,1', 'line 2: has 3 cells, but line 1 has 2'],
  ['agent,x\nAnn,-1', /line 2, column 2.*negative/],
  ['agent,x\nAnn,"1\nBo,2', 'line 2: a quoted cell'],
  ['agent,x,x\nAnn,1,2', 'line 1, column 3: duplicate item'],
  ['agent,x\nAnn,1\nTotal,1', 'looks like totals'],
  ['item,No,Bo\nx,1,2\ny,1,2', 'line 1, column 2: "No" may describe the items'],
  ['agent,x\n', 'no values'],
  ['Ann,1,x\nBo,2,3', '--names'],
  ['4,2\nNaN,3', 'line 2, column 1: "NaN"'],
  ['student,x\n1,5\n2,6', '--names'],
  ['0,1,2\n5,6,7', '--names'],
  ['0,0,1\n0,1,1\n1,0,0\n1,1,1', '--layout'],
  ['round,1,2\n1,5,6\n2,7,8', '--layout'],
  ['agent,x\nAnn,"1,250"', '--decimal'],
  ['agent;x;y\nAnn;1.250;0,5', '--decimal'],
  ['item,round,Ann\nx,01/02/2025,1\ny,02/01/2025,2', '--date-order'],
  ['item,round,Ann\nx,2025-02-30,1', 'is not a round'],
  ['item,round,Ann\nx,1,1\ny,2025-01-01,2', 'cannot be put in order'],
  ['Ann,x,1\nAnn,x,1', 'line 2, column 3: duplicate value'],
  ['Ann,x,one\nAnn,y,1\nBo,x,1\nBo,y,1', /line 1, column 3.*"one" is not a number/],
  ['Ann,x,1,1\nAnn,y,1,1\nBo,x,1,2', 'An item arrives once'],
  ['agent,x,y\nAnn,NaN,1\nBo,NaN,2', '"NaN" is not a number'],
  ['agent,item,value\nAnn,x,1,5\nAnn,y,2,5', 'line 2: has 4 cells'],
  ['# delta: 2\nagent,x\nAnn,1', 'at most 1'],
  [Buffer.from('agent,x\n\xc0\xed\xff,1', 'latin1'), /line 2: .*--encoding/],
  ['2 2\n\n5 0\n\n1 1', 'announces 2 agents, but the file has values for 1'],
  ['1 2\n\n5 0\n3 4', 'announces 1 agent, but the file has values for 2'],
  ['1 2\n\n5 0 1\n\n1 1', 'line 3: has 3 values'],
  ['1 2\n\n5 0\n\n1 3', /copies.*--ignore-constraints/],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('rows above the header set the model, and flags override them', async () => {
  const text = 'Delta;0,9;\n# kind: Chores\nagent;x;y\nAnn;1;2';
  expect(await read(text)).toMatchObject({ delta: '9/10', kind: 'chores' });
  expect(await read(text, { delta: '1/2', batches: '2' })).toMatchObject({ delta: '1/2', batches: [2] });
});

test('what was assumed is said, and a clean table needs no remark', async () => {
  expect(await warningsOf(LAYOUTS['agent rows'])).toBe('');
  expect(await warningsOf(',x\nAnn,1')).toContain('each row was read as an agent');
  expect(await warningsOf('id,item,Ann\n1,x,5')).toContain('"id" only numbers the rows');
  await expect(read('lot,item,Ann\n1,x,5')).rejects.toThrow('"lot" stands before the names');
  await expect(read('item,time step,Ann\nx,1,5')).rejects.toThrow('--rounds-from "time step"');
  expect(await warningsOf('agent,x,y\nround,1,5\nAnn,1,2')).toContain('gaps');
  expect(await warningsOf(SAVED['Windows-1252'](LAYOUTS.long))).toContain('Windows-1252');
});

describe('allocation tables', () => {
  const load = (text, instance = expected) => readAllocation(scratch().file('owners', text), instance);
  const numbered = { agents: ['1', '2', '3'], items: ['1', '2', '3'], values: Array(3).fill([1, 1, 1]) };

  test.each([
    'Ann,rice\nZoë,tea\nZoë,oil',
    'rice;Ann\r\noil;Zoë\r\ntea;Zoe\u0308',
    'Who gets what\nITEM,Agent,Why\nrice,Ann,asked\ntea,Zoë,\noil,Zoë,',
    'who,what\nAnn,rice\nZoë,tea\nZoë,oil',
  ])('reads %j', async (text) => {
    expect(await load(text)).toEqual({ Ann: ['rice'], Zoë: ['tea', 'oil'] });
  });

  test.each([
    ['Ann,rice\nZoe,tea\nZoë,oil', 'line 2, column 1: unknown agent "Zoe". Did you mean "Zoë"?'],
    ['Ann,rice\nZoë,rice', 'given twice'],
    ['Ann\nZoë\nAnn', 'names only agents'],
    ['Ann,rice\nZoë,', '"tea" is missing'],
    ['Ann,rice,tea\nZoë,oil,', 'two columns'],
  ])('refuses %j', async (text, message) => {
    await expect(load(text)).rejects.toThrow(message);
  });

  test('numbers in both columns need a header only if both readings work', async () => {
    expect(await load('1,2\n2,2\n3,1', numbered)).toEqual({ 1: ['3'], 2: ['1', '2'], 3: [] });
    await expect(load('1,2\n2,3\n3,1', numbered)).rejects.toThrow('either column');
  });
});
