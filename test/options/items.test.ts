import { expect, test } from 'vitest';
import { exhaust, generate, play, prove, search, solve } from '../../src/index.js';
import { evenCuts, everyCut } from '../../src/model/batch-shapes.js';
import { proveEveryShape, searchEveryShape } from '../../src/series/every-shape.js';
import { Budget } from '../../src/support/budget.js';

const FAIR = { claim: 'fair-exists', agents: 2, jobs: 1 };
/** It fails only where a batch has exactly two items, so never on the first shape. */
const NO_PAIR = { define: 'notion no-pair "No pair": not size(items) = 2', require: 'no-pair@each-batch' };

test('the cuts are all compositions, each once', () => {
  expect([...everyCut(4)].map((cut) => cut.join('')).sort()).toEqual([
    '1111',
    '112',
    '121',
    '13',
    '211',
    '22',
    '31',
    '4',
  ]);
  expect(evenCuts(6).map((cut) => cut.join(''))).toEqual(['111111', '222', '33', '6']);
});

test.each([{}, { require: 'efx' }, { require: 'efx@overall' }, NO_PAIR])(
  'prove with items and %j agrees with each shape in turn',
  async (options) => {
    const each = await Promise.all(
      ['1x3', '2,1', '1,2', '3'].map((batches) => prove({ ...FAIR, ...options, batches })),
    );
    const all = await prove({ ...FAIR, ...options, items: 3 });
    const failing = each.find(({ verdict }) => verdict === 'no');
    expect([all.verdict, all.instance]).toEqual([failing ? 'no' : 'yes', failing?.instance]);
    if (!failing) expect(Number(all.cubesClosed)).toBe(each.reduce((sum, { cubes }) => sum + Number(cubes), 0));
    expect(all.verdict).toBe((await exhaust({ ...FAIR, ...options, items: 3, values: '0..2' })).verdict);
  },
);

test('a proof of every shape is as weak as its weakest, and vacuous only if all are', async () => {
  const over = async (...results) => {
    const cuts = results.map((_, index) => [index + 1]);
    const proof = ([size]) => ({
      result: { verdict: 'yes', basis: 'verifier', cubes: '1', cubesClosed: '1', ...results[size - 1] },
    });
    return (await proveEveryShape(cuts, async (batches) => proof(batches))).result;
  };
  expect(await over({}, { basis: 'z3' }, {})).toMatchObject({ verdict: 'yes', basis: 'z3', cubes: '3' });
  expect(await over({}, { verdict: 'unknown', reason: 'Z3 gave up' }, {})).toMatchObject({
    verdict: 'unknown',
    reason: 'Z3 gave up, at the batches 2',
  });
  const vacuous = { vacuous: true };
  const results = await Promise.all([over(vacuous, vacuous), over({}, vacuous, vacuous), over(vacuous, {})]);
  expect(results.map((result) => result.vacuous)).toEqual([true, undefined, undefined]);
});

test('search passes a shape that has no counterexample, and names the one that has', async () => {
  const found = await search({ ...FAIR, ...NO_PAIR, items: 3, seed: 1 });
  expect(found).toMatchObject({ verdict: 'yes', shrunk: true, question: { items: 3, seed: '1' } });
  expect(found.instance.batches).toContain(2);
  expect(found.replay).toContain(`--batches ${found.instance.batches} `);
  expect((await solve(found.instance, NO_PAIR)).verdict).toBe('no');
});

test('search says "no" only when every shape is closed', async () => {
  const tried = [];
  const over = (last) =>
    searchEveryShape(
      everyCut(3),
      async (batches) => {
        tried.push(batches.join());
        return { result: batches.length === 1 ? last : { verdict: 'no', basis: 'z3' } };
      },
      new Budget(),
    );
  expect((await over({ verdict: 'no', basis: 'z3' })).result).toMatchObject({ verdict: 'no', basis: 'z3' });
  expect(tried).toEqual(['1,1,1', '2,1', '1,2', '3']);
  expect((await over({ verdict: 'unknown', reason: 'Z3 gave up' })).result.verdict).toBe('unknown');
  expect(await search({ ...FAIR, items: 3, timeout: 0.5 })).toMatchObject({
    verdict: 'unknown',
    replay: expect.stringContaining('--items 3'),
  });
});

test('static makes the items one batch', async () => {
  const asked = { ...FAIR, items: 3, static: true, require: 'efx' };
  for (const result of [await prove(asked), await exhaust({ ...asked, maxValue: 2 })]) {
    expect(result).toMatchObject({ verdict: 'yes', question: { batches: [3] } });
  }
});

test('generate draws any cut, and leaves the values as they would be', async () => {
  const drawn = await Promise.all(Array.from({ length: 40 }, (_, seed) => generate({ agents: 2, items: 3, seed })));
  expect(new Set(drawn.map(({ instance }) => instance.batches.join())).size).toBe(4);
  expect(drawn[5].instance.values).toEqual((await generate({ agents: 2, batches: '3', seed: 5 })).instance.values);
  expect(drawn[5].notices).toEqual([expect.stringContaining('--static')]);
});

test('positive takes 0 away wherever values are listed or drawn', async () => {
  const { instance } = await generate({ agents: 3, batches: '40', maxValue: 3, positive: true, seed: 1 });
  expect(new Set(instance.values.flat())).toEqual(new Set([1, 2, 3]));
  const game = {
    agents: 2,
    rounds: 2,
    values: '0,1',
    require: 'liked',
    define: 'notion liked "Liked": all i in agents, g in items: v(i, g) > 0',
  };
  expect([(await play(game)).verdict, (await play({ ...game, positive: true })).verdict]).toEqual(['no', 'yes']);
  const forAll = (options) => prove({ ...FAIR, rounds: 'all', ...options });
  expect((await forAll({ maxValue: 2, positive: true })).positions).toBe((await forAll({ values: '1,2' })).positions);
});
