import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shapeOf } from '../../src/algorithms/exact.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { wholeValues } from '../../src/model/discounted-order.js';
import { parseShape } from '../../src/model/shape.js';
import { failureCases } from '../../src/prove/symbolic/failure.js';
import { evaluate, Unknowns } from '../../src/prove/symbolic/forms.js';
import { proveAlgorithm } from '../../src/prove/symbolic/prove-algorithm.js';
import { claimFor } from '../../src/question/claims/table.js';
import { Budget, finish } from '../../src/support/budget.js';
import { Undecided } from '../../src/support/errors.js';
import { failingRoundsOf, LITERAL } from '../algorithms/literal.js';
import { criteria, instances, ownersFor, runs } from '../support/arbitraries.js';
import { failingRounds } from '../support/brute.js';

function prove(name, options, budget = new Budget()) {
  const shape = parseShape(options);
  return proveAlgorithm(claimFor({ claim: name }, shape), shape, parseCriterion(options), budget);
}

test('some failure case holds exactly when the allocation is unfair', () => {
  const drawn = instances().chain((instance) => fc.tuple(fc.constant(instance), ownersFor(instance), criteria()));
  fc.assert(
    fc.property(drawn, ([instance, owners, criterion]) => {
      const { value } = wholeValues(instance);
      const point = instance.values.flatMap((row, agent) => row.map((_, item) => value(agent, item)));
      const cases = finish(failureCases(new Unknowns(shapeOf(instance)), { owners }, criterion));
      const fails = cases.some((signs) => signs.every(({ form, negative }) => evaluate(form, point) < 0n === negative));
      expect(fails).toBe(failingRounds(instance, owners, criterion).length > 0);
    }),
    runs(250),
  );
});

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
