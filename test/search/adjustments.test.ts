import { expect, test } from 'vitest';
import redeal from '../../examples/algorithms/redeal.mjs';
import { allocate, check, exhaust, search, shrink, solve } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { fewestByTable, scaledCopies } from '../support/brute-schedules.js';

const EFX = { claim: 'fair-exists', require: 'efx', agents: 2, jobs: 1 };
const needs = (data, require = 'efx') => fewestByTable(instanceFromData(data), parseCriterion({ require }));

test.each([
  { require: 'efx', model: 'future', delta: '1/2' },
  { require: 'efx', model: 'cumulative', kind: 'chores' },
  { require: 'eqx', model: 'cumulative', maxValue: 20 },
])('search finds and certifies an instance that needs two adjustments: %j', async (setting) => {
  const found = await search({ ...EFX, ...setting, batches: '1x5', adjustments: 1, seed: 1, certificate: true });
  expect(needs(found.instance, setting.require)).toBeGreaterThan(1);
  expect([found.certificate.claim, found.replay]).toEqual([
    'no-fair-schedule',
    expect.stringContaining('--adjustments 1'),
  ]);
});

test('search chains copies of its own finding into 15 goods that need two adjustments for EF1', async () => {
  const options = { claim: 'fair-exists', agents: 3, batches: '1x15', adjustments: 1, seed: 1, shrink: false, jobs: 1 };
  expect((await solve((await search(options)).instance, { minAdjustments: true })).adjustments).toBe('2');
});

test('shrink keeps what an instance needs', async () => {
  const data = { model: 'cumulative', values: Array(2).fill([10, 10, 20, 60, 180, 540, 1]) };
  const options = { claim: 'fair-exists', require: 'efx' };
  const { instance } = await shrink(data, { ...options, adjustments: 1 });
  expect([needs(instance) > 1, instance.items.length < 7]).toEqual([true, true]);
  expect((await shrink(data, { ...options, adjustments: needs(data) })).verdict).toBe('no');
});

/** Every instance of two agents with these values. */
const grid = (values, items, setting) =>
  Array.from({ length: values.length ** (2 * items) }, (_, number) => {
    const at = (cell) => values[Math.floor(number / values.length ** cell) % values.length];
    return {
      ...setting,
      values: [0, 1].map((agent) => Array.from({ length: items }, (_, item) => at(agent * items + item))),
    };
  });

test('exhaust holds from the most adjustments that any instance of the grid needs', async () => {
  const most = Math.max(...grid([1, 5], 4, { delta: '1/2' }).map((data) => needs(data)));
  const verdictAt = async (adjustments) =>
    (await exhaust({ ...EFX, batches: '1x4', delta: '1/2', values: '1,5', adjustments })).verdict;
  expect([most, await verdictAt(most - 1), await verdictAt(most)]).toEqual([2, 'no', 'yes']);
});

test.each([
  [{ claim: 'double-round-robin' }, { algorithm: 'double-round-robin' }],
  [{ module: redeal }, { module: redeal }],
])('exhaust finds the most that an algorithm adjusts: %j', async (claim, algorithm) => {
  let most = 0;
  for (const data of grid([1, 5], 4, {})) most = Math.max(most, (await allocate(data, algorithm)).adjustments);
  const shape = { ...claim, agents: 2, batches: '1x4', values: '1,5', jobs: 1 };
  expect(await exhaust({ ...shape, adjustments: most - 1 })).toMatchObject({ verdict: 'no', adjustments: `${most}` });
  expect((await exhaust({ ...shape, adjustments: most })).verdict).toBe('yes');
});

test('search goes on from its first finding to the most adjustments of the grid', async () => {
  const shape = { claim: 'double-round-robin', agents: 2, batches: '1x6', values: '1,5', jobs: 1 };
  let most = 0;
  while ((await exhaust({ ...shape, adjustments: most })).verdict === 'no') most++;
  // It would go on for a while in vain.
  const stopping = new AbortController();
  const onProgress = ({ message }) => message === `looking for more than ${most} adjustments` && stopping.abort();
  const { instance, schedule } = await search({
    ...shape,
    adjustments: 0,
    seed: 1,
    signal: stopping.signal,
    onProgress,
  });
  expect(await check(instance, schedule)).toMatchObject({ verdict: 'yes', adjustments: `${most}` });
});

test('a program may answer with a schedule, and a faulty one is bad input', async () => {
  const data = { model: 'cumulative', values: Array(2).fill([1, 1]) };
  const answering = (json) => ({ program: `while read -r line; do echo '${json}'; done` });
  const schedule = '[{"a1":["g1"]},{"a1":["g2"],"a2":["g1"]}]';
  for (const json of [schedule, `{"schedule":${schedule}}`])
    expect(await allocate(data, answering(json))).toMatchObject({ verdict: 'yes', adjustments: '1' });
  await expect(allocate(data, answering('[{"a1":["g1"]},{}]'))).rejects.toThrow(/round 2: the item "g2" is missing/);
  const early = () => ({ schedule: Array(2).fill([[0], [1]]) });
  await expect(allocate(data, { module: early })).rejects.toThrow(/round 1: item 1 has not arrived yet/);
});

test('an algorithm is held to fairness as well as to its bound', async () => {
  const { verdict } = await shrink(scaledCopies(1), { claim: 'round-robin', adjustments: 5 });
  expect(verdict).toBe('yes');
});

test.each([
  { claim: 'cycle-avoidable' },
  { claim: 'implies', given: 'ef' },
  { agents: 'all', batches: '1x5,3' },
  { bestAlpha: true },
  { minimize: true },
  { engine: 'z3', tight: true },
])('search refuses adjustments with %j', (other) =>
  expect(search({ claim: 'fair-exists', agents: 3, batches: '1x4', adjustments: 1, ...other })).rejects.toThrow(
    /adjustments/,
  ),
);
