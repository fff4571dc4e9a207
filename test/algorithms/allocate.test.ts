import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate } from '../../src/api/allocate.js';
import { check } from '../../src/api/check.js';
import { criterionToData } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';
import { criteria, instances, runs } from '../support/arbitraries.js';
import { fairAllocations } from '../support/brute.js';
import { casePath, cli } from '../support/cli.js';

test('auto finds a fair allocation exactly when there is one', async () => {
  const chosen = new Set();
  await fc.assert(
    fc.asyncProperty(instances({ agents: [1, 3], items: [1, 5] }), criteria(), async (instance, criterion) => {
      const [data, options] = [instanceToData(instance), criterionToData(criterion)];
      const result = await allocate(data, options);
      expect(result.verdict).toBe(fairAllocations(instance, criterion).length > 0 ? 'yes' : 'no');
      if (result.verdict === 'yes') expect((await check(data, result, options)).verdict).toBe('yes');
      chosen.add(result.algorithm);
    }),
    runs(250),
  );
  expect([...chosen].sort()).toEqual(['balanced-like', 'envy-balancing', 'exact-solver', 'round-robin']);
});

test.each([
  ['envy-balancing', { values: [[1], [1], [1]] }, /for 2 agents, not 3; use double-round-robin/],
  ['double-round-robin', { kind: 'chores', values: [[1], [1]] }, /is for goods; for chores use envy-balancing/],
  [
    'balanced-like',
    { values: [[0], [2], ['1/2']] },
    /"g1" is worth 2 to "a2" and 1\/2 to "a3"; use double-round-robin/,
  ],
  ['best', { values: [[1]] }, /algorithm must be one of auto, round-robin/],
])('%s refuses %j', (algorithm, instance, message) =>
  expect(allocate(instance, { algorithm })).rejects.toThrow(message),
);

test('the trace shows the swap that spoils round 2', async () => {
  const flags = ['--algorithm', 'envy-balancing-as-printed', '--explain'];
  const { code, stdout } = await cli(['allocate', casePath('envy-balancing-swap'), ...flags]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/Round 1\n.*a2 takes g1\.\n.*they swap the baskets a1 \{g4, g3\} and a2 \{g2, g1\}/);
  expect(stdout).toContain('it fails at round 2.');
});

test('check reads the schedule in the output of allocate, and not the allocation beside it', async () => {
  const instance = casePath('eight-goods-future');
  const allocated = await cli(['allocate', instance, '--algorithm', 'double-round-robin', '--json']);
  expect(allocated.json).toMatchObject({ verdict: 'yes', failingRounds: [], adjustments: '7', adjustmentBound: '33' });
  const checked = (data) => cli(['check', instance, '-', '--json'], { input: JSON.stringify(data) });
  expect((await checked(allocated.json)).json).toMatchObject({ verdict: 'yes', adjustments: '7' });
  expect((await checked(allocated.json.schedule)).code).toBe(0);
  expect((await checked(allocated.json.allocation)).code).toBe(1);
});

test('an interrupted run is unknown', async () => {
  expect(await allocate({ values: [[1]] }, { signal: AbortSignal.abort() })).toMatchObject({ verdict: 'unknown' });
});
