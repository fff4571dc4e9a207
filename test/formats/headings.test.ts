import { expect, test } from 'vitest';
import { read, summaryOf, warningsOf } from './support.js';

test.each([
  [
    'a row of averages',
    'agent,rice,oil,tea\nAnn,3,1,4\nBo,1,5,2\nAverage,2,3,3',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2',
    '"Average"',
  ],
  [
    'totals on both sides',
    ',rice,oil,tea,Row total\nAnn,3,1,4,8\nBo,1,5,2,8\nColumn total,4,6,6,16',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2',
    '"Row total"',
  ],
  [
    'totals without a name',
    'agent,rice,oil,tea\nAnn,3,1,4\nBo,1,5,2\n,4,6,6',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2',
    'without a name',
  ],
  [
    'the last line of a long table',
    'agent,item,value\nAnn,x,1\nAnn,y,2\nBo,x,2\nBo,y,2\nTotal,,7',
    'Ann Bo | x y | 1,2 2,2',
    '"Total"',
  ],
  [
    'times of entry',
    'name,time,rice,oil\nAnn,1741000000,3,1\nBo,1741000100,1,5',
    'Ann Bo | rice oil | 3,1 1,5',
    '"time"',
  ],
])('leaves out %s, and says so', async (_, text, summary, warning) => {
  expect(await summaryOf(text)).toBe(summary);
  expect(await warningsOf(text)).toContain(warning);
});

test.each([
  ['an item that is the sum of two others', 'agent,g1,g2,g3\nAnn,1,2,3\nBo,2,3,5', 'Ann Bo | g1 g2 g3 | 1,2,3 2,3,5'],
  ['a person called Price', 'agent,x,y\nSmith,3,1\nPrice,1,5\nJones,2,2', 'Smith Price Jones | x y | 3,1 1,5 2,2'],
  ['a person called Max', 'agent,x,y\nAnn,1,2\nBo,2,1\nMax,2,2', 'Ann Bo Max | x y | 1,2 2,1 2,2'],
  ['a column of weights', 'agent,weight,x,y\nround,,2,1\nAnn,2,1,2\nBo,1,2,1', 'Ann Bo | y x | 2,1 1,2 | weights 2,1'],
  ['a row of weights', 'item,round,Ann,Bo\nweight,,2,1\nx,1,1,2\ny,2,2,1', 'Ann Bo | x y | 1,2 2,1 | weights 2,1'],
  [
    'weights in a long table',
    'agent,item,value,weight\nAnn,x,1,2\nAnn,y,2,2\nBo,x,2,1\nBo,y,1,1',
    'Ann Bo | x y | 1,2 2,1 | weights 2,1',
  ],
  [
    "fairpyx's entitlements",
    '{"valuations":{"Ann":{"x":1},"Bo":{"x":2}},"agent_entitlements":{"Ann":1,"Bo":3}}',
    'Ann Bo | x | 1 2 | weights 1,3',
  ],
  [
    'settings in comments',
    '# batches: [2, 1]\n# kind: mixed\n# weights: 1 2\n1 -2 3\n2 1 3',
    'a1 a2 | g1 g2 g3 | 1,-2,3 2,1,3 | batches 2,1 | mixed | weights 1,2',
  ],
  ['a heading that says chores', 'chore,Ann,Bo\nx,3,1\ny,1,5', 'Ann Bo | x y | 3,1 1,5 | chores'],
  ['a column of costs', 'agent,task,cost\nAnn,x,1\nAnn,y,2\nBo,x,2\nBo,y,2', 'Ann Bo | x y | 1,2 2,2 | chores'],
  [
    'a split corner',
    String.raw`Good \ Agent,Ann,Bo
x,1,2
y,2,1
z,1,1`,
    'Ann Bo | x y z | 1,2,1 2,1,1',
  ],
  ['a name that matches a statistic by chance', 'agent,x,y,All Bran\nAnn,1,2,2', 'Ann | x y All Bran | 1,2,2'],
  ['marked names', "agent,x,'weight,'Total\nAnn,1,2,3", 'Ann | x weight Total | 1,2,3'],
])('reads %s', async (_, text, summary) => {
  expect(await summaryOf(text)).toBe(summary);
});

test.each([
  [
    'totals that do not add up',
    'agent,oil,rice,Total (out of 100)\nAnn,33,66,100\nBo,50,50,100',
    'line 1, column 4: "Total (out of 100)" looks like totals',
  ],
  ["agents' capacities", 'agent,capacity,x,y\nAnn,2,1,2\nBo,1,2,1', '--ignore-constraints'],
  ['a weight of 0', 'agent,weight,x\nround,,1\nAnn,0,1\nBo,,2', 'line 3, column 2: a weight must be above 0'],
  ['rounded averages', 'agent,rice,oil,tea,Average\nAnn,30,10,40,27\nBo,10,50,10,23', '--drop "Average"'],
  ['subtotals', 'agent,a,b,Round 1 total,c,d,Round 2 total\nAnn,1,3,4,1,1,2\nBo,5,1,6,2,1,3', '--drop "Round 2 total"'],
  ["a pivot table's margins", 'agent,oil,rice,All\nAnn,1,3,2\nBo,5,1,3\nAll,3,2,2.5', '--drop "item:All"'],
  ['least and greatest values', 'agent,x,y\nAnn,1,2\nBo,2,1\nMin,1,1\nMax,2,2', '--drop "Max"'],
  ['a sum under an unknown word', 'agent,Kaikki,x,y,z\nA,8,3,1,4\nB,9,1,5,3', '"Kaikki" is the sum'],
  ["a survey tool's columns", 'StartDate,Progress,Q1,Q2\n2025-03-03 09:15:02,100,3,1', '--drop "Progress"'],
  ['batches that the rounds contradict', '# batches: 2\nagent,x,y\nround,1,2\nAnn,1,2', 'disagree'],
])('refuses %s', async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a flag overrules a heading, and the weights in a table', async () => {
  expect((await read('chore,Ann\nx,1', { kind: 'goods' })).kind).toBe('goods');
  expect((await read('agent,weight,x\nround,,1\nAnn,2,1\nBo,1,1', { weights: '1,3' })).weights).toEqual([1, 3]);
});
