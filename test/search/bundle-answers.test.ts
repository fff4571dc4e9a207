import { expect, test } from 'vitest';
import { exhaust, prove, search, threshold } from '../../src/index.js';
import { specDifference } from '../../src/jobs/spec-difference.js';
import { proveSpec } from '../../src/prove/prove.js';

const ask = (options) => ({ claim: 'fair-exists', agents: 2, valuations: 'monotone', jobs: 1, ...options });

test.each([
  [prove, { batches: '1x3' }, true],
  [exhaust, { batches: [1, 1], values: '0,1' }, true],
  [threshold, { maxRounds: 1 }, true],
  [threshold, { maxRounds: 1, batchSize: 2 }, false],
  [prove, { batches: '1x3', model: 'cumulative' }, false],
  [prove, { batches: '1,2' }, false],
  [prove, { items: 2 }, false],
  [prove, { batches: '1x3', valuations: 'additive' }, false],
])('a notice says when a shape leaves only additive bundle values: %#', async (command, options, isAdditive) => {
  const { notices } = await command(ask(options));
  expect(notices).toEqual(isAdditive ? [expect.stringContaining('these values are all additive')] : []);
});

test('the largest value leaves out the sums over batches, and families of values are not counted as instances', async () => {
  const found = await search(ask({ batches: '2,2', delta: '1/2', require: 'efx0', values: '1,2', seed: 1 }));
  expect(found).toMatchObject({ verdict: 'yes', maxValue: '2' });
  expect(found.evaluations).toBeUndefined();
});

test('a tight counterexample with adjustments is found among listed values', async () => {
  const question = { batches: '1x4', model: 'cumulative', require: 'efx0', values: '1,4,5,9', adjustments: 1 };
  expect((await search(ask({ ...question, tight: true, seed: 1, timeout: 20 }))).verdict).toBe('yes');
});

test('a checkpoint for other valuations is told apart by them', () => {
  const [saved, wanted] = ['monotone', 'additive'].map((valuations) =>
    proveSpec(ask({ batches: '2', valuations }), false),
  );
  expect(specDifference(saved, wanted, () => {})).toMatch(/^its valuations /);
});
