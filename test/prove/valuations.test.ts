import { describe, expect, test } from 'vitest';
import { exhaust, prove, search, threshold, verify } from '../../src/index.js';
import { parseTarget } from '../../src/question/target.js';
import { annealUnit } from '../../src/search/anneal/units.js';
import { Budget } from '../../src/support/budget.js';
import { judge, resigned } from '../verifier/mutants.js';

const ask = (options) => ({ claim: 'fair-exists', agents: 2, valuations: 'monotone', jobs: 1, ...options });

// A brute force on bit masks, which shares no code with the product.
const bits = (bundle) => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => 1 << bit).filter((bit) => bundle & bit);
const NOTIONS = {
  ef: (v, own, other) => v(own) >= v(other),
  ef1: (v, own, other) => other === 0 || bits(other).some((bit) => v(own) >= v(other ^ bit)),
  efx0: (v, own, other) => bits(other).every((bit) => v(own) >= v(other ^ bit)),
};

function hasFair({ bundleValues, batches, model, kind }, notion) {
  const before = (round) => 2 ** batches.slice(0, round).reduce((sum, size) => sum + size, 0);
  const parts = batches.map((_, round) => before(round + 1) - before(round));
  const ordered = model === 'future' ? parts.toReversed() : parts;
  const windows = ordered.map((_, last) => ordered.slice(0, last + 1).reduce((all, part) => all | part));
  const worth = bundleValues.map(
    (row) => (bundle) =>
      model === 'future' ? parts.reduce((sum, part) => sum + Number(row[bundle & part]), 0) : Number(row[bundle]),
  );
  const meets = (v, own, other) =>
    kind === 'chores' ? NOTIONS[notion](v, other, own) : NOTIONS[notion](v, own, other);
  const isFair = (held) =>
    windows.every((window) =>
      worth.every((v, i) => held.every((other, j) => i === j || meets(v, held[i] & window, other & window))),
    );
  const deal = (bit, held) =>
    bit === before(batches.length)
      ? isFair(held)
      : held.some((own, agent) => deal(2 * bit, held.with(agent, own | bit)));
  return deal(
    1,
    bundleValues.map(() => 0),
  );
}

const isMonotone = (row) => row.every((value, bundle) => bits(bundle).every((bit) => row[bundle ^ bit] <= value));

describe.each([
  [{ batches: '1x4', model: 'cumulative' }, { batches: '1x5' }],
  [{ batches: '1x4', model: 'cumulative', kind: 'chores' }, { batches: '1x5' }],
  [{ agents: 3, batches: '1x5', model: 'cumulative' }, { batches: '1x6' }],
  [{ agents: 3, batches: '5', require: 'efx0', kind: 'chores' }, { batches: '6' }],
])('for monotone values, %o', (holding, longer) => {
  test('holds, with a certificate', async () => {
    const { certificate } = await prove(ask({ ...holding, certificate: true }));
    expect((await verify(certificate)).statement).toMatch(
      /^For all monotone non-negative real values of .* the bundles of/,
    );
  });

  test.each([prove, search])(
    'fails with one more item, in small whole numbers, by brute force too',
    async (command) => {
      const { instance, certificate } = await command(ask({ ...holding, ...longer, seed: 1, certificate: true }));
      expect([instance.bundleValues.every(isMonotone), hasFair(instance, holding.require ?? 'ef1')]).toEqual([
        true,
        false,
      ]);
      expect(Math.max(...instance.bundleValues.flat())).toBeLessThan(12);
      expect(certificate.claim).toBe('no-fair-allocation');
    },
  );
});

test.each([
  [{ batches: [3], require: 'efx0' }],
  [{ batches: [1, 1, 1], model: 'cumulative', require: 'efx0' }],
  [{ batches: [2, 1], require: 'efx0', kind: 'chores' }],
  [{ batches: [2, 2] }],
  [{ batches: [2], require: 'ef', valuations: 'any' }],
])('on the grid of %o, exhaust, prove and the brute force agree', async (question) => {
  const { batches, model = 'future', kind = 'goods', require = 'ef1', valuations = 'monotone' } = question;
  const size = 2 ** batches.reduce((sum, each) => sum + each);
  const first = model === 'future' ? 2 ** batches[0] - 1 : size - 1;
  let rows = [[0]];
  for (let bundle = 1; bundle < size; bundle++) {
    const spans = bundle & first && bundle & ~first;
    rows = rows.flatMap((row) =>
      (spans ? [row[bundle & first] + row[bundle & ~first]] : [0, 1]).map((value) => [...row, value]),
    );
  }
  if (valuations === 'monotone') rows = rows.filter(isMonotone);
  const holds = rows.every((one) =>
    rows.every((two) => hasFair({ bundleValues: [one, two], batches, model, kind }, require)),
  );
  const asked = ask({ ...question, values: '0,1' });
  for (const withoutShortcut of [[], 'all']) {
    const { verdict, instances } = await exhaust({ ...asked, withoutShortcut });
    expect(verdict).toBe(holds ? 'yes' : 'no');
    if (holds) expect(Number(instances)).toBe(rows.length ** 2);
    expect((await prove({ ...asked, withoutShortcut })).verdict).toBe(verdict);
  }
});

test.each([
  [{ batches: '4', require: 'efx' }, 'yes'],
  [{ batches: '4', require: 'mms' }, 'no'],
  [{ batches: '3', require: ['ef1', 'po'] }, 'no'],
  [{ batches: '1x3', model: 'cumulative', claim: 'cycle-avoidable' }, 'yes'],
  [{ batches: '2,2', delta: '1/2', identicalBatches: true, require: 'efx0' }, 'no'],
  [{ batches: '3', claim: 'implies', given: 'ef', require: 'prop' }, 'no'],
  [{ batches: '3', claim: 'implies', given: 'ef', require: 'prop', assume: 'subadditive' }, 'yes'],
  [{ batches: '3', claim: 'implies', given: 'prop', require: 'ef', assume: 'supermodular' }, 'yes'],
  [{ batches: '3', require: 'mms', agentTypes: 1, itemTypes: 2 }, 'yes'],
  [{ batches: '1x5', model: 'cumulative', adjustments: 1 }, 'yes'],
  [{ batches: '2', kind: 'mixed', valuations: 'any' }, 'yes'],
])('%o has one verdict with the order of bundles, without it, and by Z3', async (question, verdict) => {
  for (const how of [{}, { withoutShortcut: 'bundle-order' }, { shortcuts: false }])
    expect((await prove(ask({ ...question, ...how }))).verdict, JSON.stringify(how)).toBe(verdict);
});

test.each(['submodular', 'supermodular', 'subadditive', 'superadditive'])(
  'search finds a %s counterexample',
  async (assume) => {
    const { instance } = await search(ask({ batches: '1x5', model: 'cumulative', assume, seed: 1 }));
    expect(hasFair(instance, 'ef1')).toBe(false);
    expect((await prove(ask({ batches: '1x4', model: 'cumulative', assume }))).verdict).toBe('yes');
  },
);

test('threshold finds where monotone values start to fail', async () => {
  const { rows } = await threshold(ask({ model: 'cumulative', seed: 1 }));
  expect(rows).toMatchObject([{ holdsUpTo: 4, failsFrom: 5, instance: { bundleValues: expect.any(Array) } }]);
});

test("a user's algorithm is run on bundle values", async () => {
  const inTurn = ({ items }) => [0, 1].map((agent) => [...items.keys()].filter((item) => item % 2 === agent));
  for (const [command, verdict] of [
    [search, 'yes'],
    [exhaust, 'no'],
  ]) {
    const found = await command(ask({ claim: undefined, module: inTurn, batches: '3', values: '0,1', seed: 1 }));
    expect(found).toMatchObject({ verdict, instance: { bundleValues: expect.any(Array) } });
  }
});

test('a proof for one kind of values is none for a wider kind', async () => {
  const proved = async (options) => (await prove(ask({ ...options, certificate: true }))).certificate;
  const restated = (certificate, shape) =>
    judge(resigned({ ...certificate, shape: { ...certificate.shape, ...shape } }));
  const monotone = await proved({ batches: '3', require: 'efx0' });
  expect(restated(monotone, { valuations: 'any' }).message).toMatch(/not what is supposed/);
  const additive = await proved({ batches: '1x5', model: 'cumulative', valuations: 'additive' });
  expect(restated(additive, { valuations: 'monotone' }).message).toMatch(/^proof.cases/);
  const bySingles = await proved({ batches: '1', require: 'efx', valuations: 'additive' });
  const { requirements } = bySingles.fairness;
  expect(restated({ ...bySingles, fairness: { requirements } }, { valuations: 'monotone' })).toContain('is "EFX" at');
  const overall = await proved({ batches: '2,1', model: 'cumulative', require: 'efx0@overall' });
  expect(restated(overall, { model: 'future' }).message).toMatch(/the rounds tell these items apart/);
});

test.each([
  [prove, { batches: '3', valuations: 'any' }, 'needs monotone values'],
  [prove, { batches: '3', require: 'sd-ef1' }, "single items' values"],
  [prove, { batches: '11' }, 'at most 10 items in a batch'],
  [prove, { rounds: 'all', values: '1,2' }, '--rounds all needs additive values'],
  [prove, { batches: '3', bestAlpha: true }, '--best-alpha needs additive values'],
  [search, { batches: '3', minimize: true }, '--minimize needs additive values'],
  [search, { batches: '3', kind: 'mixed' }, 'mixed items go with --valuations any'],
  [exhaust, { batches: '3', claim: 'round-robin', values: '0,1' }, 'round-robin needs additive values'],
])('what has no meaning for bundle values is refused: %#', async (command, options, message) => {
  await expect(command(ask(options))).rejects.toThrow(message);
});

test('a class of bundle values that is assumed of additive ones gets a notice', async () => {
  const { notices } = await prove(ask({ batches: '2', valuations: undefined, assume: 'submodular' }));
  expect(notices).toEqual([expect.stringContaining('give --valuations monotone')]);
});

describe.each(['goods', 'chores'])('envy-balancing, for monotone values of %s,', (kind) => {
  const question = ask({ claim: 'envy-balancing', kind });

  test('is fair on a grid, and on random values in longer shapes', async () => {
    expect(await exhaust({ ...question, batches: '2,1', values: '0..2' })).toMatchObject({
      verdict: 'yes',
      instances: '1764',
    });
    const target = parseTarget({ ...question, batches: '2,3,1,2', delta: '2/3' });
    for (const unit of [0, 1, 2, 3]) expect(await annealUnit(target, 1, unit, new Budget())).toEqual({ work: '40' });
  });

  test('is refused in the cumulative model, where nothing need be fair', async () => {
    await expect(search({ ...question, batches: '1x5', model: 'cumulative' })).rejects.toThrow(
      'only in the future model',
    );
  });
});
