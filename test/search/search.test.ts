import { expect, test } from 'vitest';
import { allocate, readInstance, search, shrink, solve, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { firstWindows } from '../../src/solve/explain.js';
import * as brute from '../support/brute.js';
import { casePath } from '../support/cli.js';

const find = (options) => search({ claim: 'fair-exists', agents: 3, batches: '1x8', seed: 1, jobs: 1, ...options });
const fairOnes = ({ instance }, criterion) => brute.fairAllocations(instanceFromData(instance), criterion);

test('each of the seeds 1 to 20 finds eight goods with no fair allocation', async () => {
  for (let seed = 1; seed <= 20; seed++) expect(fairOnes(await find({ seed, shrink: false }))).toEqual([]);
});

test('a seed replays', async () => {
  expect(await find({ seed: 5 })).toEqual(await find({ seed: 5 }));
});

test.each([
  { delta: '9/10' },
  { delta: '1/1000' },
  { model: 'cumulative', batches: '3,1x5' },
  { kind: 'chores', batches: '1x9' },
  { agents: 4, batches: '1x9' },
  { alpha: '4/5' },
  { notion: 'efx', agents: 2, batches: '2,2' },
  { eachBatch: true, batches: '1x5,3' },
])('a counterexample for %o keeps its shape, is whole, and has no fair allocation', async (options) => {
  const result = await find(options);
  expect(fairOnes(result, parseCriterion(options))).toEqual([]);
  expect(result.instance).toMatchObject({
    model: options.model ?? 'future',
    kind: options.kind ?? 'goods',
    ...(options.delta && { delta: options.delta }),
  });
  expect(result.instance.values).toHaveLength(options.agents ?? 3);
  expect(result.instance.values.flat().join('')).toMatch(/^\d+$/);
  if (!options.delta) expect(Number(result.maxValue)).toBeLessThan(1000);
});

test.each([
  { agents: 5, batches: '1x10' },
  { agents: 6, batches: '1x11' },
  { batches: '1x300' },
  { batches: '2x7', positive: true },
])('the larger shape %o is refuted unaided', async (options) => {
  const result = await find({ ...options, shrink: false, certificate: true });
  expect((await verify(result.certificate)).statement).toMatch(
    new RegExp(`^No allocation of this instance \\(${options.agents ?? 3} agents`),
  );
});

const distinct = (vectors) => new Set(vectors.map(String)).size;
const columnsOf = (values) => values[0].map((_, item) => values.map((row) => row[item]));

test.each([
  [{ maxValue: 30, delta: '9/10' }, (values) => values.flat().every((value) => value <= 30)],
  [
    { values: '1/2,1,3/2,2,3,4,6' },
    (values) => values.flat().every((value) => ['1/2', 1, '3/2', 2, 3, 4, 6].includes(value)),
  ],
  [{ positive: true }, (values) => !values.flat().includes(0)],
  [{ agents: 4, batches: '1x9', agentTypes: 3 }, (values) => distinct(values) <= 3],
  [{ notion: 'efx', agents: 2, batches: '1x5', itemTypes: 2 }, (values) => distinct(columnsOf(values)) <= 2],
  [
    { notion: 'efx0', agents: 2, batches: '3x3', identicalBatches: true },
    (values) => values.every((row) => row.every((value, item) => value === row[item % 3])),
  ],
])('the restriction %o is kept through shrinking', async (options, holds) => {
  const result = await find(options);
  expect(holds(result.instance.values)).toBe(true);
  expect(fairOnes(result, parseCriterion(options))).toEqual([]);
});

test("the paper's sixteen batches are grown, and no shorter horizon leaves every agent envied", async () => {
  const shape = {
    claim: 'blocking-avoidable',
    batches: '1x3,3,1x6,3,1x4,3',
    positive: true,
    tight: true,
    shrink: false,
  };
  const instance = instanceFromData((await find(shape)).instance);
  const blocked = (part) => {
    const fair = brute.fairAllocations(part);
    return (
      fair.length > 0 &&
      fair.every((owners) => part.agents.every((_, j) => brute.finalEnvy(part, owners).some((row) => row[j])))
    );
  };
  expect([blocked(instance), blocked(firstWindows(instance, 15)), blocked(firstWindows(instance, 9))]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a family for every n is found and certified', async () => {
  const result = await find({ agents: 'all', batches: '1x5,3', shrink: false, certificate: true });
  expect((await verify(result.certificate)).statement).toMatch(/^For every n ≥ 3, no allocation is EF1/);
  expect(fairOnes(result)).toEqual([]);
});

test.each([
  ['envy-balancing-as-printed', '1,2,1'],
  ['balanced-like-as-printed', '2'],
  ['round-robin', '1x2'],
])('%s is refuted unaided', async (claim, batches) => {
  const { instance } = await find({ claim, agents: 2, batches });
  expect((await allocate(instance, { algorithm: claim })).verdict).toBe('no');
});

test('finding nothing is unknown, never no', async () => {
  expect(await find({ agents: 2, timeout: 0.2 })).toMatchObject({
    verdict: 'unknown',
    reason: 'the time limit was reached',
  });
});

test('an interruption while shrinking still gives the counterexample', async () => {
  const controller = new AbortController();
  const onProgress = ({ message }) => message.startsWith('shrinking') && controller.abort();
  const result = await find({ signal: controller.signal, onProgress });
  expect(result).toMatchObject({ verdict: 'yes', shrunk: false });
  expect(fairOnes(result)).toEqual([]);
});

test('the factor that search reports is exact', async () => {
  const controller = new AbortController();
  let units = 0;
  const result = await find({
    bestAlpha: true,
    signal: controller.signal,
    onProgress: () => ++units > 12 && controller.abort(),
  });
  expect(result.verdict).toBe('yes');
  expect((await solve(result.instance, { bestAlpha: true })).alpha).toBe(result.alpha);
});

test('shrink drops what is not needed, and keeps names', async () => {
  const given = await readInstance(casePath('family-5-agents'));
  const padded = {
    ...given,
    items: [...given.items, 'spare'],
    batches: [...given.batches, 1],
    values: given.values.map((row) => [...row, 1000]),
  };
  const result = await shrink(padded, { claim: 'fair-exists' });
  expect([result.instance.agents.length, result.instance.items.length]).toEqual([3, 8]);
  expect(padded.items).toEqual(expect.arrayContaining(result.instance.items));
  expect(fairOnes(result)).toEqual([]);
  expect((await shrink({ values: [[1, 2]] }, { claim: 'fair-exists' })).verdict).toBe('no');
});
