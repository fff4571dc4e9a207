import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readInstance } from '../../src/formats/read.js';
import { PLAIN_EF1, parseCriterion, withFactor } from '../../src/language/criterion.js';
import { checkFairness, factorOf, isFair } from '../../src/language/fairness.js';
import { finalEnvyGraph, findCycle } from '../../src/model/envy-graph.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { formatOverPowers, formatRational, rational } from '../../src/model/rational.js';
import { toModel } from '../../src/model/reduction.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { finish } from '../../src/support/budget.js';
import { criteria, instances, ownersFor, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { casePath } from '../support/cli.js';

const allocated = instances({ items: [1, 8] }).chain((instance) =>
  fc.tuple(fc.constant(instance), ownersFor(instance)),
);

describe.each(REMOVAL_NOTIONS)('$name', (notion) => {
  test('the checker fails exactly the rounds that the literal definition fails', () => {
    const property = fc.property(allocated, criteria([notion]), ([instance, owners], criterion) => {
      const { failingRounds, violations } = finish(checkFairness(instance, owners, criterion));
      expect(failingRounds).toEqual(brute.failingRounds(instance, owners, criterion));
      expect([...new Set(violations.map(({ round }) => round))]).toEqual(failingRounds);
    });
    fc.assert(property, runs(300));
  });

  test("an allocation's factor is the largest that it meets", () => {
    const property = fc.property(allocated, ([instance, owners]) => {
      const criterion = parseCriterion({ notion: notion.name });
      const alpha = finish(factorOf(instance, owners, criterion));
      const fairAt = (factor) => brute.failingRounds(instance, owners, withFactor(criterion, factor)).length === 0;
      expect(fairAt(alpha)).toBe(true);
      expect(alpha.equals(1) || !fairAt(alpha.add(rational(1n, 10n ** 90n)))).toBe(true);
    });
    fc.assert(property, runs(60));
  });
});

test('envy cycles match the transitive closure', () => {
  const property = fc.property(allocated, ([instance, owners]) => {
    const cycle = findCycle(finalEnvyGraph(instance, owners));
    expect(cycle !== undefined).toBe(brute.endsInCycle(instance, owners));
    const envies = brute.finalEnvy(instance, owners);
    for (const [index, agent] of (cycle ?? []).entries())
      expect(envies[agent][cycle[(index + 1) % cycle.length]]).toBe(true);
  });
  fc.assert(property, runs(300));
});

test('a change of model keeps fairness', () => {
  const targets = fc.constantFrom(
    { model: 'cumulative', delta: rational(1) },
    { model: 'future', delta: rational(2, 3) },
  );
  const property = fc.property(allocated, targets, ([instance, owners], target) => {
    const moved = toModel(instance, target);
    const movedOwners = moved.items.map((name) => owners[instance.items.indexOf(name)]);
    expect(brute.failingRounds(moved, movedOwners).length).toBe(brute.failingRounds(instance, owners).length);
  });
  fc.assert(property, runs(200));
});

test.each([
  ['decimal-tie', [0, 1, 1, 1], true],
  ['tiny-values', [1, 1], false],
  ['past-2-53', [0, 1, 1], false],
])('%s is decided exactly', async (name, owners, fair) => {
  expect(finish(isFair(await readInstance(casePath(name)), owners, PLAIN_EF1))).toBe(fair);
});

test("a violation is given in the user's units, discounted to its round", () => {
  const instance = instanceFromData({
    delta: '1/2',
    values: [
      [5, '1/3', 4, 8],
      [1, 1, 1, 1],
    ],
  });
  expect(finish(checkFairness(instance, [0, 0, 1, 1], PLAIN_EF1)).violations).toEqual([
    expect.objectContaining({
      round: 1,
      agent: 'a2',
      other: 'a1',
      ownValue: '3/8',
      otherValue: '3/2',
      removed: ['g1'],
      shortfall: '1/8',
    }),
    expect.objectContaining({
      round: 2,
      agent: 'a1',
      ownValue: '1/3',
      otherValue: '4',
      removed: ['g3'],
      removedValue: '2',
      shortfall: '5/3',
    }),
    expect.objectContaining({ round: 3, agent: 'a1', ownValue: '0', otherValue: '8', shortfall: '4' }),
  ]);
});

test('a missed share is given as a share', () => {
  const instance = instanceFromData({
    batches: [3],
    values: [
      [1, 1, 1],
      [1, 1, 1],
    ],
  });
  expect(finish(checkFairness(instance, [1, 1, 1], parseCriterion({ notion: 'prop1' }))).violations).toEqual([
    expect.objectContaining({ agent: 'a1', other: null, otherValue: '3/2', removed: ['g1'], shortfall: '1/2' }),
  ]);
});

test('fractions over powers come out in lowest terms', () => {
  const property = fc.property(
    fc.bigInt(0n, 999n),
    fc.bigInt(1n, 60n),
    fc.bigInt(0n, 9n),
    fc.bigInt(0n, 9n),
    (k, base, up, down) => {
      const [above, below] = [k * base ** up, base ** down];
      expect(formatOverPowers(above, below, base)).toBe(formatRational(rational(above, below)));
    },
  );
  fc.assert(property, runs(500));
});
