import fc from 'fast-check';
import { expect, test } from 'vitest';
import nearTies from '../../examples/algorithms/near-ties.mjs';
import { inputFor, knownNumbers } from '../../src/algorithms/own/input.js';
import { ALGORITHMS } from '../../src/algorithms/table.js';
import { exhaust, search } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { makeInstance } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { rational } from '../../src/model/rational.js';
import { parseShape } from '../../src/model/shape.js';
import { marginsOf } from '../../src/search/algorithm/margin.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';
import { instances, ownersFor, runs } from '../support/arbitraries.js';
import { failingRounds } from '../support/brute.js';
import { isAssumed, ownersOf } from '../support/brute-claims.js';
import { libraryRequirements, randomRequirements } from '../support/random-definitions.js';

function expectUnfair({ instance: data, allocation }, options = {}) {
  const instance = instanceFromData(data);
  expect(failingRounds(instance, ownersOf(instance, allocation), parseCriterion(options))).not.toEqual([]);
  expect(isAssumed(instance, options)).toBe(true);
}

test('all margins are positive exactly when the allocation is fair', () => {
  const drawn = instances({ agents: [1, 3], items: [1, 4] }).chain((instance) => {
    const required = fc.oneof(libraryRequirements(instance.kind), randomRequirements(instance.kind));
    return fc.tuple(fc.constant(instance), ownersFor(instance), required.map(parseCriterion));
  });
  fc.assert(
    fc.property(drawn, ([instance, owners, criterion]) => {
      const fair = marginsOf(instance, { owners }, criterion).every((margin) => margin > 0);
      expect(fair).toBe(failingRounds(instance, owners, criterion).length === 0);
    }),
    runs(300),
  );
});

test('a planted fault that 100,000 random instances miss is found in far fewer', async () => {
  const shape = parseShape({ agents: 2, batches: '3' });
  const random = new Random(1);
  const isEf1 = (row, own, other) => {
    const total = (items) => items.reduce((sum, item) => sum + row[item], 0);
    return total(own) >= total(other) - Math.max(0, ...other.map((item) => row[item]));
  };
  const fails = (values) => {
    const instance = makeInstance(values.map((row) => row.map((value) => rational(value))));
    const bundles = nearTies(inputFor(shape, knownNumbers(instance)));
    return !isEf1(values[0], bundles[0], bundles[1]) || !isEf1(values[1], bundles[1], bundles[0]);
  };
  const sampled = range(100_000).filter((index) => {
    const most = 10 ** (1 + (index % 7));
    const draw = () => (index % 2 ? random.below(most + 1) : Math.floor(most ** random.fraction()));
    return fails(range(2).map(() => range(3).map(draw)));
  });
  expect(sampled).toEqual([]);
  for (const seed of [1, 2, 3]) {
    const found = await search({ module: nearTies, agents: 2, batches: '3', seed, shrink: false });
    expect(fails(found.instance.values)).toBe(true);
    expect(Number(found.evaluations)).toBeLessThan(10_000);
  }
});

test.each([
  { assume: 'identical' },
  { assume: 'same-order' },
  { assume: 'equal-totals' },
  { assume: 'bi-valued' },
  { assume: 'generalized-binary', positive: true, agentTypes: 2 },
  { itemTypes: 2, maxValue: 10_000_000 },
])('the fault is found within %o', async (restrictions) => {
  const options = { module: nearTies, agents: 3, batches: '5', seed: 1, shrink: false, ...restrictions };
  expectUnfair(await search(options), options);
});

/** Stops a search for the lowest factor after so many instances, whatever the machine. */
async function lowestFactor(options, most) {
  const stopping = new AbortController();
  const onProgress = ({ message }) => Number(message.replace(/\D/g, '')) > most && stopping.abort();
  return search({ ...options, bestAlpha: true, seed: 1, jobs: 1, shrink: false, signal: stopping.signal, onProgress });
}

// Round robin gives 1/n of the maximin share at worst, and 2 − 1/n times it for chores.
test.each([
  [{ agents: 2, batches: '3', require: 'mms' }, '1/2'],
  [{ agents: 2, batches: '3', require: 'mms', kind: 'chores' }, '2/3'],
  [{ agents: 2, batches: '1x2' }, '0'],
])('the worst factor of round-robin on %o is %s', async (options, alpha) => {
  const found = await lowestFactor({ claim: 'round-robin', ...options }, 5_000);
  expect(found.alpha).toBe(alpha);
  expectUnfair(found, options);
});

test('with mixed items round-robin is refuted, and the others are refused, so that no claim holds for want of a run', async () => {
  const options = { kind: 'mixed', agents: 2, batches: '2', values: '-1,1', jobs: 1 };
  expectUnfair(await exhaust({ claim: 'round-robin', ...options }));
  expectUnfair(await search({ claim: 'round-robin', ...options, seed: 1, timeout: 100 }));
  for (const { name } of ALGORITHMS.slice(1)) {
    await expect(exhaust({ claim: name, ...options })).rejects.toThrow('not for mixed items');
  }
});
