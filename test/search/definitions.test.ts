import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { search, shrink, solve, verify } from '../../src/index.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { parseTarget } from '../../src/question/target.js';
import { randomPlan } from '../../src/search/anneal/random-plan.js';
import { sample } from '../../src/search/anneal/sampler.js';
import { Random } from '../../src/support/random.js';
import { claimHolds, counterAllocations, isAssumed, ownersOf } from '../support/brute-claims.js';
import { cli, scratch } from '../support/cli.js';

const ASKED = { claim: 'fair-exists', agents: 2, model: 'cumulative', seed: 1, jobs: 1, timeout: 60 };

const MY_EF1 = `notion my-ef1 "My EF1": all i, j in agents: size(bundle(j)) = 0
  or some g in bundle(j): v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})`;
const CLOSE = 'class close "close": all i, j in agents, g, h in items: v(i, g) > 0 and v(i, g) <= 2 * v(j, h)';

test.each([
  ['EF1 against Pareto-optimality', { require: ['ef1', 'po'], batches: '1x4' }],
  ['SD-EF1', { require: 'sd-ef1', batches: '2,1,1' }],
  ['the maximin share at every round', { require: 'mms:3/4', batches: '1x3', kind: 'chores' }],
  [
    'scopes, with discounting',
    { require: ['efx@each-batch', 'efx@overall'], batches: '2,2', model: 'future', delta: '2/3' },
  ],
  ['weights', { require: ['wef1', 'ef1'], batches: '1x4', weights: '1,5' }],
  ['mixed items', { require: ['ef1', 'po'], batches: '1x4', kind: 'mixed', values: '-3,-1,2' }],
  ['mixed items with any values', { require: ['ef1', 'po'], batches: '1x4', kind: 'mixed' }],
  ['a notion that compares agents', { require: 'eqx', batches: '1x3' }],
  ["a user's EF1", { require: 'my-ef1', define: MY_EF1, agents: 3, batches: '1x8', shrink: false }],
  ['a forced cycle', { claim: 'cycle-avoidable', require: 'eq1', batches: '1x4' }],
  ['identical agents', { require: 'sd-ef1', batches: '2,1,1', assume: 'identical' }],
  ['two values', { require: 'efx', batches: '1x3', assume: ['bi-valued', 'identical'] }],
  ['one order and one total', { require: ['ef1', 'po'], batches: '1x4', assume: ['same-order', 'equal-totals'] }],
  ["a user's class", { require: 'efx', batches: '1x4', assume: 'close', define: CLOSE }],
])('search refutes %s unaided, with a certificate', async (_, options) => {
  const asked = { ...ASKED, ...options };
  const result = await search({ ...asked, certificate: true });
  const instance = instanceFromData(result.instance);
  expect([claimHolds(instance, asked), isAssumed(instance, asked)]).toEqual([false, true]);
  expect((await verify(result.certificate)).verdict).toBe('yes');
  if (asked.shrink !== false) expect(Number(result.maxValue)).toBeLessThan(30);
});

test.each([
  { given: 'ef1', require: 'mms:2/5', agents: 3, batches: '5' },
  { given: ['ef1@overall', 'po@overall'], require: 'ef1', batches: '1x4', model: 'future', delta: '1/2' },
  { given: 'efx', require: 'pmms', batches: '4', assume: 'identical', kind: 'chores' },
])('a failed implication comes with its allocation and a certificate: %j', async (options) => {
  const asked = { ...ASKED, claim: 'implies', ...options };
  const result = await search({ ...asked, certificate: true });
  const instance = instanceFromData(result.instance);
  expect(counterAllocations(instance, asked)).toContainEqual(ownersOf(instance, result.allocation));
  expect([result.certificate.claim, (await verify(result.certificate)).verdict]).toEqual(['implication-fails', 'yes']);
});

test.each(['identical', 'binary', 'bi-valued', 'generalized-binary', 'same-order', 'equal-totals'])(
  'every candidate is made inside the class %s',
  (assume) => {
    for (const more of [{}, { kind: 'mixed', maxValue: 50 }, { values: '0,1,5/2,7', itemTypes: 3 }]) {
      const options = { ...ASKED, require: 'prop', agents: 3, batches: '2,2,1', assume, ...more };
      const target = parseTarget(options);
      for (let seed = 0; seed < 6; seed++) {
        const random = new Random(seed);
        const { candidate, instance } = randomPlan(target, random);
        candidate.randomize(random);
        for (let step = 0; step < 30; step++) if (candidate.move(random) && step % 3 === 0) candidate.undo();
        expect([isAssumed(instance(), options), isAssumed(sample(target, random), options)]).toEqual([true, true]);
      }
    }
  },
);

// The seeds are quick ones. bench/search-batches.mjs runs others.
test.each([
  { require: 'efx0', batches: '13', kind: 'chores', agentTypes: 2, itemTypes: 3, seed: 3 },
  { require: ['efx0', 'po'], batches: '8', positive: true, seed: 1 },
])('one large batch is refuted for four agents: %j', async (asked) => {
  const { instance } = await search({ ...ASKED, ...asked, agents: 4, shrink: false, timeout: undefined });
  expect((await solve(instance, { require: asked.require })).verdict).toBe('no');
});

test('a batch too large to score is sampled', async () => {
  const result = await search({ ...ASKED, require: 'prop', batches: '31', values: '1', shrink: false });
  expect(result.instance.values).toEqual([Array(31).fill(1), Array(31).fill(1)]);
});

test('the lowest factor found for the maximin share is exact', async () => {
  const controller = new AbortController();
  let reports = 0;
  const onProgress = () => ++reports > 3 && controller.abort();
  const result = await search({
    ...ASKED,
    require: 'mms',
    batches: '1x3',
    bestAlpha: true,
    signal: controller.signal,
    onProgress,
  });
  expect((await solve(result.instance, { require: 'mms', bestAlpha: true })).alpha).toBe(result.alpha);
  await expect(search({ ...ASKED, require: 'sd-ef1', batches: '3', bestAlpha: true })).rejects.toThrow(/has no factor/);
});

test('shrink keeps weights with their agents, signs, and the class', async () => {
  const mixed = {
    kind: 'mixed',
    weights: [3, 5, 7],
    batches: [3],
    values: [
      [-700, 0, 0],
      [-700, 0, 0],
      [-700, 0, 0],
    ],
  };
  const small = await shrink(mixed, { claim: 'fair-exists', require: 'ef', assume: 'identical' });
  expect(small.instance).toMatchObject({ agents: ['a1', 'a2'], weights: [3, 5], values: [[-1], [-1]] });

  const asked = { claim: 'implies', given: 'ef1', require: 'efx', assume: 'bi-valued' };
  const result = await shrink(
    {
      batches: [4],
      values: [
        [900, 70, 70, 70],
        [900, 70, 70, 900],
      ],
    },
    asked,
  );
  const instance = instanceFromData(result.instance);
  expect([result.maxValue, isAssumed(instance, asked)]).toEqual([expect.stringMatching(/^[12]$/), true]);
  expect(counterAllocations(instance, asked)).toContainEqual(ownersOf(instance, result.allocation));
});

test('the replay line names the file of definitions, and a checkpoint notices that it has changed', async () => {
  const { file } = scratch();
  const [path, checkpoint] = [file('mine.fair'), file('run.json')];
  const args =
    'search --claim fair-exists --agents 2 --batches 1x2 --weights 1,2 --require mine --assume identical --json';
  const run = (factor) => {
    writeFileSync(path, `notion mine "Mine": all i in agents: v(i, bundle(i)) >= ${factor} * weight(i) * v(i, items)`);
    return cli([...args.split(' '), '--define', path, '--checkpoint', checkpoint]);
  };
  const { json } = await run(1);
  expect((await cli([...json.replay.split(' ').slice(1), '--json'])).json.instance).toEqual(json.instance);
  expect(await run(2)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/another job: the notion .* has changed/),
  });
});
