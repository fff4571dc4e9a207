import { expect, test } from 'vitest';
import { shapeOf } from '../../src/algorithms/exact.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { parseShape } from '../../src/model/shape.js';
import { proveAlgorithm } from '../../src/prove/symbolic/prove-algorithm.js';
import { parseTarget } from '../../src/question/target.js';
import { Budget } from '../../src/support/budget.js';
import { Undecided } from '../../src/support/errors.js';
import { failingRoundsOf, LITERAL } from '../algorithms/literal.js';

const prove = (claim, options, budget = new Budget()) => proveAlgorithm(parseTarget({ claim, ...options }), budget);

test.each(['4', '3,1', '2,2', '2,1,1', '1,3', '1,2,1', '1,1,2', '1x4'])(
  'envy-balancing is proved on %s',
  async (batches) => {
    expect((await prove('envy-balancing', { agents: 2, batches, delta: '9/10' })).counterexample).toBeUndefined();
  },
);

test.each([
  ['envy-balancing', { agents: 2, batches: '1x4', kind: 'chores', model: 'cumulative' }],
  ['envy-balancing-as-printed', { agents: 2, batches: '1x3' }],
  ['double-round-robin', { agents: 3, batches: '1x5', delta: '1/2' }],
  ['balanced-like', { agents: 2, batches: '1,2', delta: '1/2' }],
])('%s is proved on %o', async (name, options) => {
  expect((await prove(name, options)).counterexample).toBeUndefined();
});

test('every path is examined once', async () => {
  // The first of two agents needs two comparisons to find its best of three goods, and the second needs one.
  expect(await prove('round-robin', { agents: 2, batches: '3' })).toEqual({ paths: 8 });
});

test.each([
  ['envy-balancing-as-printed', { agents: 2, batches: '1,2,1' }],
  ['balanced-like-as-printed', { agents: 2, batches: '2' }],
  ['double-round-robin-undiscounted', { agents: 2, batches: '1x5', delta: '1/2' }],
  ['round-robin', { agents: 2, batches: '1x2' }],
  ['envy-balancing', { agents: 2, batches: '3', notion: 'efx' }],
  ['balanced-like', { agents: 2, batches: '2', notion: 'efx0' }],
])('%s is refuted on %o, in small whole numbers', async (name, options) => {
  const { counterexample } = await prove(name, options);
  expect(shapeOf(counterexample)).toEqual(parseShape(options));
  expect(failingRoundsOf(counterexample, LITERAL[name](counterexample), parseCriterion(options))).not.toEqual([]);
  expect(counterexample.values.flat().every(({ n, d }) => d === 1n && n <= 20n)).toBe(true);
});

test('an interruption leaves the claim open', async () => {
  const controller = new AbortController();
  const budget = new Budget({ signal: controller.signal, onProgress: () => controller.abort() });
  await expect(prove('envy-balancing', { agents: 2, batches: '1x9' }, budget)).rejects.toThrow(Undecided);
});
