import fc from 'fast-check';
import { expect, test } from 'vitest';
import { search, solve, verify } from '../../src/index.js';
import { instanceToData } from '../../src/model/instance.js';
import { hasShape, parseTarget } from '../../src/question/target.js';
import { drawWitnesses } from '../../src/search/witnesses/draw.js';
import { Budget } from '../../src/support/budget.js';
import { Random } from '../../src/support/random.js';
import { runs } from '../support/arbitraries.js';
import { claimHolds, isAssumed } from '../support/brute-claims.js';

const define = `
notion by-allocations "A" for goods: not some a in agents, B in allocations: all b in agents: v(a, B(b)) > v(a, bundle(a))
notion by-subsets "S" for goods: all a in agents, S in subsets(items), T in subsets(items - S):
  v(a, bundle(a)) >= v(a, S) or v(a, bundle(a)) >= v(a, T) or v(a, bundle(a)) >= v(a, items - S - T)
notion half "H" for goods: all i in agents, P in partitions(items, 2): some S in P: v(i, bundle(i)) >= v(i, S)
notion some-split "E" for goods: all i in agents: some P in partitions(items, 2): all S in P: v(i, bundle(i)) > v(i, S)`;

const draw = (options, seed, work) =>
  drawWitnesses(parseTarget({ claim: 'fair-exists', define, ...options }), new Random(seed), work, new Budget());

// The seeds are quick ones. bench/search-balanced.mjs runs others.
test('search refutes the maximin share with three agents and nine goods, with a certificate', async () => {
  const asked = { claim: 'fair-exists', agents: 3, batches: '9', require: 'mms', jobs: 1, shrink: false };
  const { certificate } = await search({ ...asked, seed: 1, certificate: true });
  expect([certificate.claim, (await verify(certificate)).verdict]).toEqual(['no-fair-allocation', 'yes']);
});

test.each([
  [{ require: 'mms', kind: 'chores' }, 1],
  [{ require: 'by-allocations', positive: true }, 1],
  [{ require: 'by-subsets' }, 1],
  [{ require: ['mms', 'po'], batches: '2,12', delta: '1/2' }, 1],
])('drawn witnesses refute the maximin share for %j', async (options, seed) => {
  const asked = { claim: 'fair-exists', agents: 3, batches: '9', define, ...options };
  const found = await draw(asked, seed, 1e9);
  expect(hasShape(found, parseTarget(asked).shape)).toBe(true);
  expect((await solve(instanceToData(found), { require: 'mms' })).verdict).toBe('no');
});

test('whatever the draws find is a counterexample within the restrictions', async () => {
  let found = 0;
  const questions = fc.record({
    agents: fc.constantFrom(3, 2),
    batches: fc.constantFrom('1x3', '1x4', '2,2', '3,1'),
    delta: fc.constantFrom('1', '2/3'),
    positive: fc.boolean(),
    assume: fc.constantFrom([], 'identical'),
    require: fc.constantFrom('mms', 'pmms', 'half', ['ef1', 'half'], ['half', 'po']),
  });
  const property = fc.asyncProperty(questions, fc.nat(), async (options, seed) => {
    const instance = await draw(options, seed, 2e5);
    if (!instance) return;
    found++;
    const asked = { claim: 'fair-exists', define, ...options };
    expect([claimHolds(instance, asked), isAssumed(instance, asked)]).toEqual([false, true]);
  });
  await fc.assert(property, runs(40));
  expect(found).toBeGreaterThan(5);
});

test('nothing is drawn if it is switched off, or if one partition cannot make the notion fail', async () => {
  const [shape, work] = [{ agents: 3, batches: '4' }, 1e6];
  expect(await draw({ ...shape, require: 'half' }, 1, work)).toBeDefined();
  expect(await draw({ ...shape, require: 'half', withoutShortcut: 'drawn-witnesses' }, 1, work)).toBeUndefined();
  expect(await draw({ ...shape, require: 'some-split' }, 1, work)).toBeUndefined();
});
