import fc from 'fast-check';
import Fraction from 'fraction.js';
import { describe, expect, test } from 'vitest';
import { readInstance, search, solve, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { Root } from '../../src/model/root.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import { failingRounds, fairAllocations } from '../support/brute.js';
import * as byTable from '../support/brute-bundles.js';
import { ownersOf } from '../support/brute-claims.js';
import { anyRequirements } from '../support/random-definitions.js';

const valueAt = (polynomial, x) => polynomial.reduceRight((sum, each) => sum.mul(x).add(each), new Fraction(0));

/** The sign of δ less the end, from the answer's JSON alone. */
function side(delta, { between, polynomial }) {
  const [low, high] = between.map((each) => new Fraction(each));
  if (low.equals(high) || delta.lte(low) || delta.gte(high)) return delta.compare(low.add(high).div(2));
  return valueAt(polynomial, delta).mul(valueAt(polynomial, high)).compare(0);
}

const holds = ({ from, to }, delta) =>
  side(delta, from) >= (from.included ? 0 : 1) && side(delta, to) <= (to.included ? 0 : -1);

/** Inside, at and on both sides of each end, and some that the answer has no say in. */
function probes(intervals) {
  const beside = intervals
    .flatMap(({ from, to }) => [...from.between, ...to.between])
    .flatMap((end) => [-1n, 0n, 1n].map((step) => new Fraction(step, 10n ** 15n).add(end)));
  const all = [...intervals.flatMap(({ example }) => example ?? []), ...beside, '1/7', '1/2', '2/3', '9/10', 1];
  const texts = new Set(all.map((each) => new Fraction(each).toFraction()));
  return [...texts].map((each) => new Fraction(each)).filter((delta) => delta.gt(0) && delta.lte(1));
}

const ends = ({ failsFor }) =>
  failsFor.map(({ from, to }) => `${from.included ? '[' : '('}${from.about}, ${to.about}${to.included ? ']' : ')'}`);

describe('roots', () => {
  const times = (left, right) =>
    Array.from({ length: left.length + right.length - 1 }, (_, power) =>
      left.reduce((sum, each, place) => sum + each * (right[power - place] ?? 0n), 0n),
    );
  // Each factor bx^k − a has the one positive root (a/b)^(1/k), whose sixth power is a fraction.
  const factors = fc.array(fc.record({ a: fc.bigInt(0n, 9n), b: fc.bigInt(1n, 9n), k: fc.constantFrom(1, 1, 2, 3) }), {
    minLength: 1,
    maxLength: 5,
  });
  const rootsOf = (list) => {
    const product = list.map(({ a, b, k }) => [-a, ...Array(k - 1).fill(0n), b]).reduce(times);
    const powers = new Set(list.map(({ a, b, k }) => new Fraction(a, b).pow(6 / k).toFraction()));
    const expected = [...powers].map((each) => new Fraction(each)).filter((each) => each.gt(0) && each.lt(1));
    const found = Root.allOf(product);
    expect(found).toHaveLength(expected.length);
    return expected.sort((x, y) => x.compare(y)).map((sixth, place) => ({ sixth, root: found[place] }));
  };

  test('are isolated and ordered, also where they repeat or two polynomials share them', () => {
    fc.assert(
      fc.property(factors, factors, (first, second) => {
        const all = [...rootsOf(first), ...rootsOf([...second, first[0]])];
        for (const x of all) for (const y of all) expect(x.root.compare(y.root)).toBe(x.sixth.compare(y.sixth));
        for (const { sixth, root } of all) {
          const [low, high] = root.bounds(30);
          expect(low.pow(6).lte(sixth) && high.pow(6).gte(sixth)).toBe(true);
          expect(root.asFraction() !== undefined).toBe(sixth.pow(1, 6) !== null);
        }
      }),
      runs(80),
    );
  });

  test('that agree in 40 digits are told apart', () => {
    const [root] = Root.allOf([-1n, 0n, 2n]);
    const [near] = Root.allOf([-(10n ** 40n) - 1n, 0n, 2n * 10n ** 40n]);
    expect([root.compare(near), near.compare(root)]).toEqual([-1, 1]);
  });
});

describe('solve with every δ', () => {
  test('finds the narrow interval of two-values-discounted, and solve agrees beside its ends', async () => {
    const instance = await readInstance('two-values-discounted');
    const answer = await solve(instance, { delta: 'all' });
    expect(answer).toMatchObject({ verdict: 'no', question: { delta: 'all' } });
    expect(ends(answer)).toEqual(['(0.7434450123, 0.7641922728)']);
    expect(answer.failsFor[0].to.polynomial).toEqual(['-1', '1', '0', '-1', '2']);
    for (const delta of probes(answer.failsFor)) {
      const { verdict } = await solve(instance, { delta: delta.toFraction() });
      expect(verdict).toBe(holds(answer.failsFor[0], delta) ? 'no' : 'yes');
    }
  });

  test('agrees with brute force for any requirements, and its intervals hold each δ once', async () => {
    const questions = generalInstances({ agents: [2, 3], items: [2, 4], fixed: { model: 'future' } }).chain(
      (instance) => fc.tuple(fc.constant(instance), anyRequirements(instance.kind)),
    );
    let varying = 0;
    await fc.assert(
      fc.asyncProperty(questions, async ([instance, options]) => {
        const criterion = parseCriterion(options);
        const { failsFor, fairFor } = await solve(instanceToData(instance), { ...options, delta: 'all' });
        if (failsFor.length > 0 && fairFor.length > 0) varying++;
        for (const delta of probes([...failsFor, ...fairFor])) {
          const [interval, ...others] = [...failsFor, ...fairFor].filter((each) => holds(each, delta));
          expect(others).toEqual([]);
          const [at, { allocation }] = [{ ...instance, delta }, interval];
          expect(
            allocation ? failingRounds(at, ownersOf(at, allocation), criterion) : fairAllocations(at, criterion),
          ).toEqual([]);
        }
      }),
      runs(80),
    );
    expect(varying).toBeGreaterThan(5);
  });

  test('agrees with brute force for bundle values', async () => {
    const notions = fc.constantFrom('ef1', 'efx0', 'ef@overall', 'prop@overall', 'mms', 'po', 'ef1@each-batch');
    const requirements = fc.noBias(fc.uniqueArray(notions, { minLength: 1, maxLength: 2 }));
    const small = byTable.bundleInstances().filter(({ bundleValues }) => bundleValues.flat().length <= 32);
    let varying = 0;
    await fc.assert(
      fc.asyncProperty(small, requirements, async (given, require) => {
        const data = { ...given, model: 'future' };
        const { failsFor, fairFor } = await solve(data, { require, delta: 'all' });
        if (failsFor.length > 0 && fairFor.length > 0) varying++;
        for (const delta of probes(failsFor)) {
          const fair = byTable.fairOwners({ ...data, delta: delta.toFraction() }, require);
          expect(failsFor.some((each) => holds(each, delta))).toBe(fair.length === 0);
        }
      }),
      runs(40),
    );
    expect(varying).toBeGreaterThan(2);
  });

  test('shows that the values 1 and 2 can fail at every δ from 0.50087 up to 1', async () => {
    let reached = 0.50087;
    for (const name of ['near-half', 'low-delta', 'middle-delta', 'high-delta', 'near-one']) {
      const { failsFor } = await solve(await readInstance(`two-values-${name}`), { delta: 'all' });
      reached = Number(failsFor.findLast(({ from }) => Number(from.about) < reached - 1e-9).to.about);
    }
    expect(reached).toBe(1);
    const nearOne = await readInstance('two-values-near-one');
    const verdicts = [`0.${'9'.repeat(30)}`, 1].map(async (delta) => (await solve(nearOne, { delta })).verdict);
    expect(await Promise.all(verdicts)).toEqual(['no', 'yes']);
  });

  const unequal = `notion unequal "no tie": all S in subsets(items), i in agents: v(i, S) != v(i, items - S)`;
  test.each([
    [[1, 1, 1], { require: 'ef@overall' }, ['(0, 0.6180339887)', '(0.6180339887, 1]']],
    [[1, 1, 1], { require: 'unequal@overall', define: unequal }, ['[0.6180339887, 0.6180339887]']],
    [[2, 3], { require: 'unequal', define: unequal }, ['[0.6666666667, 0.6666666667]']],
    [[1, 1], { require: 'unequal', define: unequal }, ['[1, 1]']],
    [[1, 1], { require: 'ef:1/2@overall' }, ['(0, 0.5)']],
    [[1, 1], { require: 'ef:1/2@overall', kind: 'chores' }, ['(0, 0.5)']],
    // 1 − 4δ + 4δ² touches 0, and keeps its sign.
    [[1, 4, 4], { require: 'unequal@overall', define: unequal }, ['[0.2071067812, 0.2071067812]', '[0.5, 0.5]']],
  ])('two agents who both have the values %j, under %j', async (row, options, expected) => {
    expect(ends(await solve({ values: [row, row] }, { ...options, delta: 'all' }))).toEqual(expected);
  });

  // Where δ^2 = 1/2, or δ^2 + δ = 1, every comparison is a + bδ for small whole a and b. Such a number has the same sign
  // at a fraction close to δ, ties included. So brute force can decide the irrational point itself.
  test.each([
    { name: '1/√2', close: new Fraction(470832, 665857), square: ['1/2', 0], polynomial: [-1, 0, 2] },
    { name: '(√5 − 1)/2', close: new Fraction(832040, 1346269), square: [1, -1], polynomial: [-1, 1, 1] },
  ])('agrees at δ = $name with brute force in its number field', async ({ close, square, polynomial }) => {
    const powers = [new Fraction(1), close];
    while (powers.length < 5) powers.push(powers.at(-2).mul(square[0]).add(powers.at(-1).mul(square[1])));
    const isThere = (end) =>
      valueAt(polynomial, new Fraction(end.between[0])).lt(0) &&
      valueAt(polynomial, new Fraction(end.between[1])).gt(0);
    const sideOf = (end) => (isThere(end) ? 0 : close.compare(end.between[0]));
    const pairs = ['111 111', '102 102', '1122 1122', '1221 1221', '1110 1110', '112 121'];
    const requirements = ['ef@overall', 'unequal', 'ef1 po', 'efx@overall po', 'sd-ef1 prop@overall', 'mms'];
    const questions = ['goods', 'chores'].flatMap((kind) =>
      pairs.flatMap((pair) => requirements.map((required) => [kind, pair, required.split(' ')])),
    );
    let atAnEnd = 0;
    for (const [kind, pair, require] of questions) {
      const [values, options] = [pair.split(' ').map((row) => [...row]), { require, define: unequal }];
      const { failsFor } = await solve({ values, kind }, { ...options, delta: 'all' });
      if (failsFor.some(({ from, to }) => isThere(from) || isThere(to))) atAnEnd++;
      const fails = failsFor.some(
        ({ from, to }) => sideOf(from) >= (from.included ? 0 : 1) && sideOf(to) <= (to.included ? 0 : -1),
      );
      const discounted = values.map((row) => row.map((value, round) => powers[round].mul(value).toFraction()));
      const fair = fairAllocations(instanceFromData({ values: discounted, kind }), parseCriterion(options));
      expect(fails, `${kind} ${pair} ${require}`).toBe(fair.length === 0);
    }
    expect(atAnEnd).toBeGreaterThan(5);
  });

  test('tells apart agents who differ only in weight', async () => {
    const define = `notion share "share": all i in agents: v(i, bundle(i)) >= weight(i) * v(i, items)`;
    for (const weights of ['1,3', '3,1']) {
      const answer = await solve(
        {
          values: [
            [1, 1],
            [1, 1],
          ],
        },
        { define, require: 'share@overall', weights, delta: 'all' },
      );
      expect(ends(answer)).toEqual(['(0, 0.3333333333)', '(0.3333333333, 1]']);
    }
  });

  test('is "unknown" when time runs out', async () => {
    const options = { delta: 'all', require: 'ef@overall', timeout: 0.05 };
    expect((await solve(await readInstance('two-values-discounted'), options)).verdict).toBe('unknown');
  });

  test.each([
    [{ count: true }, '--count does not go with --delta all'],
    [{ bestAlpha: true }, '--best-alpha does not go'],
    [{ maximize: 'nash' }, '--maximize does not go'],
    [{ minAdjustments: true }, '--min-adjustments does not go'],
    [{ adjustments: 1 }, '--adjustments does not go'],
    [{ engine: 'z3' }, '--engine does not go'],
    [{ certificate: true }, 'an answer for every δ has none'],
    [{ model: 'cumulative' }, 'the cumulative model does not discount'],
  ])('refuses %j', async (options, message) => {
    await expect(solve({ values: [[1, 2]] }, { ...options, delta: 'all' })).rejects.toThrow(message);
  });
});

describe('search with every δ', () => {
  const question = { claim: 'fair-exists', agents: 3, batches: '1x10', values: '1,2', delta: 'all', seed: 1, jobs: 1 };

  test('finds a δ at which the values 1 and 2 fail, with its interval and a certificate', async () => {
    const found = await search({ ...question, certificate: true });
    expect(found).toMatchObject({ verdict: 'yes', question: { delta: 'all' } });
    expect(found.replay).toContain('--delta all');
    expect(found.instance.values.flat().every((value) => value === 1 || value === 2)).toBe(true);
    expect(found.failsFor.some((each) => holds(each, new Fraction(found.instance.delta)))).toBe(true);
    expect((await verify(found.certificate)).statement).toContain(`δ = ${found.instance.delta}`);
  });

  test.each([
    [{ values: undefined }, 'needs restricted values'],
    [{ claim: 'cycle-avoidable' }, 'is for the claim fair-exists'],
    [{ engine: 'z3' }, '--engine does not go'],
    [{ minimize: true }, '--minimize does not go'],
    [{ agents: 'all', batches: '1x5,3' }, '--agents all does not go'],
    [{ model: 'cumulative' }, 'does not discount'],
  ])('refuses %j', async (options, message) => {
    await expect(search({ ...question, ...options })).rejects.toThrow(message);
  });
});
