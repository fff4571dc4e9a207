import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exactInput, shapeOf } from '../../src/algorithms/exact.js';
import { ALGORITHMS } from '../../src/algorithms/table.js';
import { readInstance } from '../../src/formats/read.js';
import { PLAIN_EF1 } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { ZERO } from '../../src/model/rational.js';
import { countAdjustments, ownersAt } from '../../src/model/schedule.js';
import { claimFor } from '../../src/question/claims/table.js';
import { Budget, finish } from '../../src/support/budget.js';
import { criteria, instances, runs } from '../support/arbitraries.js';
import { casePath } from '../support/cli.js';
import { changesIn, failingRoundsOf, LITERAL } from './literal.js';

const named = (name) => ALGORITHMS.find((algorithm) => algorithm.name === name);
const output = (name, instance) => finish(named(name).run(exactInput(instance)));
const holds = (name, instance, criterion = PLAIN_EF1) =>
  claimFor({ claim: name }, shapeOf(instance)).holds(instance, criterion, new Budget());

function withCommonValues(instance) {
  const common = (item) => instance.values.find((row) => row[item].gt(0))[item];
  const values = instance.values.map((row, agent) =>
    row.map((value, item) => (value.equals(0) || (value.n + BigInt(agent)) % 4n === 3n ? ZERO : common(item))),
  );
  return { ...instance, values };
}

function domainOf({ name, needsCommonValues }) {
  const agents = name.startsWith('envy-balancing') ? [2, 2] : [1, 4];
  const fixed = ['round-robin', 'envy-balancing'].includes(name) ? {} : { kind: 'goods' };
  return instances({ agents, items: [1, 9], fixed }).map((drawn) =>
    needsCommonValues ? withCommonValues(drawn) : drawn,
  );
}

describe.each(ALGORITHMS)('$name', (algorithm) => {
  test('does what the pseudocode says, and its claim is decided by the definition', () =>
    fc.assert(
      fc.asyncProperty(domainOf(algorithm), criteria(), async (instance, criterion) => {
        const expected = LITERAL[algorithm.name](instance);
        const { owners, schedule } = output(algorithm.name, instance);
        expect(expected.map((_, index) => owners ?? ownersAt(instance, schedule, index + 1))).toEqual(expected);
        const fair = failingRoundsOf(instance, expected, criterion).length === 0;
        expect(await holds(algorithm.name, instance, criterion)).toBe(fair);
        if (!schedule) return;
        expect(countAdjustments(instance, schedule)).toBe(changesIn(expected));
        expect(changesIn(expected)).toBeLessThanOrEqual(algorithm.adjustmentBound(shapeOf(instance)));
      }),
      runs(120),
    ));
});

test.each(['envy-balancing', 'double-round-robin', 'balanced-like'])('%s is fair', (name) =>
  fc.assert(
    fc.asyncProperty(domainOf(named(name)), (instance) => holds(name, instance)),
    runs(250),
  ),
);

test('the printed Algorithm 1 spoils round 2 by a later swap', async () => {
  const instance = await readInstance(casePath('envy-balancing-swap'));
  expect(output('envy-balancing-as-printed', instance).owners).toEqual([0, 0, 1, 1]);
  expect(await holds('envy-balancing-as-printed', instance)).toBe(false);
  expect(await holds('envy-balancing', instance)).toBe(true);
});

test('the printed Algorithm 3 gives one agent the whole batch', async () => {
  const instance = await readInstance(casePath('balanced-like-batch'));
  expect(output('balanced-like-as-printed', instance).owners).toEqual([0, 0]);
  expect(output('balanced-like', instance).owners).toEqual([0, 1]);
});

test('an instance outside the domain is no counterexample', async () => {
  const values = [
    [1, 1],
    [2, 2],
  ];
  expect(await holds('balanced-like-as-printed', instanceFromData({ batches: [2], values }))).toBe(true);
});

test('picks tell apart discounted values that doubles cannot', () => {
  const secondTakes = (later) => {
    const row = ['1e30', later, 0, 0, 0];
    const instance = instanceFromData({ model: 'future', delta: '1/3', values: [row, row] });
    return ownersAt(instance, output('double-round-robin', instance).schedule, 1).indexOf(1);
  };
  expect(secondTakes(3n * 10n ** 30n)).toBe(0);
  expect(secondTakes(3n * 10n ** 30n + 1n)).toBe(1);
});

test('the bound is the whole part of 1.5 · m · √T', () => {
  const bound = (batches) => named('double-round-robin').adjustmentBound({ batches });
  expect([bound([1]), bound([1, 1]), bound([5, 1, 3, 1]), bound(Array(10_000).fill(1))]).toEqual([
    1n,
    4n,
    30n,
    1_500_000n,
  ]);
});
