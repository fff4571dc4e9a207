import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readInstance } from '../../src/formats/read.js';
import { PLAIN_EF1, withFactor, withPareto } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { reduce, restoreOwners } from '../../src/model/reduction.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { bestAlpha } from '../../src/solve/best-alpha.js';
import { decideCycles, findFair } from '../../src/solve/decide.js';
import { ENGINES, loadEngine } from '../../src/solve/engine.js';
import { Budget } from '../../src/support/budget.js';
import { criteria, instances, nearMisses, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { casePath } from '../support/cli.js';

const budget = new Budget();
const SIXTEEN = '6 4 6 8 8 56 50 56 59 15 3 3 3 9 9 9';

// The survivors after each round, and how many fair allocations end in a cycle.
const CASES = [
  ['eight-goods', '3 6 6 4 4 5 5 0', 0],
  ['eight-goods-future', '3 6 6 4 4 5 5 0', 0],
  ['eight-goods-unscaled', '3 6 6 4 4 5 5 1', 1],
  ['eight-goods-merged', '3 6 6 38 40 38', 3],
  ['eight-goods-dummy-agent', '4 12 24 28 28 49 80 98', 33],
  ['seven-goods-cycle', '3 6 6 4 4 5 5', 5],
  ['sixteen-large-values', SIXTEEN, 9],
  ['seventeen-large-values', `${SIXTEEN} 0`, 0],
  ['family-5-agents', '120 102 96 90 78 0', 0],
  ['nine-chores', '3 6 6 6 6 5 5 3 0', 0],
  ['envy-balancing-swap', '2 4 6', 2],
  ['balanced-like-batch', '2', 0],
  ['decimal-tie', '10', 0],
  ['tiny-values', '2', 0],
  ['past-2-53', '4', 0],
  ['zero-agent', '2 3', 0],
  ['more-agents-than-goods', '4 12', 0],
];

/** Z3 counts allocations one by one, and these have a hundred or only repeat a longer case. */
const ONLY_NATIVE = ['eight-goods-dummy-agent', 'sixteen-large-values', 'seventeen-large-values', 'family-5-agents'];

describe.each(ENGINES)('the %s engine', (engine) => {
  const effort = engine === 'native' ? 8 : 1;
  const small = instances(engine === 'native' ? { items: [1, 5] } : { agents: [1, 3], items: [1, 4] });

  const cases = CASES.filter(([name]) => engine === 'native' || !ONLY_NATIVE.includes(name));

  test.each(cases)('%s', async (name, survivors, cyclic) => {
    const instance = await readInstance(casePath(name));
    const counts = await (await loadEngine(engine)).count(reduce(instance), PLAIN_EF1, budget);
    expect([counts.survivors.join(' '), Number(counts.cyclic)]).toEqual([survivors, cyclic]);
    const fair = Number(counts.survivors.at(-1));
    const { forced, owners } = await decideCycles(instance, PLAIN_EF1, budget, engine);
    expect([owners !== undefined, forced]).toEqual([fair > 0, fair > 0 && cyclic === fair]);
  });

  test.each(REMOVAL_NOTIONS)('counts and decides as the definition of $name does', async (notion) => {
    const property = fc.asyncProperty(small, criteria([notion]), async (instance, criterion) => {
      const lists = brute.survivorLists(instance, criterion);
      const fair = lists.at(-1);
      const cyclic = fair.filter((owners) => brute.endsInCycle(instance, owners));
      const counts = await (await loadEngine(engine)).count(reduce(instance), criterion, budget);
      expect(counts.survivors.map(Number)).toEqual(lists.map((list) => list.length));
      expect(Number(counts.cyclic)).toBe(cyclic.length);
      const found = async (ending) => (await findFair(instance, criterion, budget, { engine, ending })) !== undefined;
      expect(await found('any')).toBe(fair.length > 0);
      expect(await found('acyclic')).toBe(fair.length > cyclic.length);
    });
    await fc.assert(property, runs(8 * effort));
  });

  test('finds fair and Pareto-optimal allocations, and the best welfare', async () => {
    const tiny = instances({ agents: [2, 3], items: [2, engine === 'native' ? 5 : 4] });
    const property = fc.asyncProperty(tiny, criteria(), async (instance, criterion) => {
      const solver = await loadEngine(engine);
      const reduction = reduce(instance);
      const sign = instance.kind === 'goods' ? 1 : -1;
      const vector = (owners) => brute.utilities(instance, owners).map((utility) => utility.mul(sign));
      const all = brute.allAllocations(instance).map(vector);
      const fair = brute.fairAllocations(instance, criterion).map(vector);
      const optimal = (u) => !all.some((v) => v.every((x, i) => x.gte(u[i])) && v.some((x, i) => x.gt(u[i])));
      const efficient = await solver.find(reduction, withPareto(criterion), 'any', budget);
      expect(efficient !== undefined).toBe(fair.some(optimal));
      if (efficient) expect(optimal(vector(restoreOwners(reduction, efficient)))).toBe(true);
      const measures = {
        utilitarian: (u) => u.reduce((a, b) => a.add(b)),
        egalitarian: (u) => u.reduce((a, b) => (a.lt(b) ? a : b)),
        ...(sign > 0 && { nash: (u) => u.reduce((a, b) => a.mul(b)) }),
      };
      for (const [welfare, measure] of Object.entries(measures)) {
        for (const [vectors, rule] of [
          [fair, criterion],
          [all, undefined],
        ]) {
          const best = await solver.optimize(reduction, rule, welfare, budget);
          const expected = vectors.map(measure).sort((a, b) => b.compare(a))[0];
          expect(best && measure(vector(restoreOwners(reduction, best)))).toEqual(expected);
        }
      }
    });
    await fc.assert(property, runs(10 * effort));
  });

  async function checkedBestFactor(instance, criterion) {
    const { alpha, owners } = await bestAlpha(instance, criterion, budget, engine);
    expect(brute.failingRounds(instance, owners, withFactor(criterion, alpha))).toEqual([]);
    if (alpha.lt(1))
      expect(brute.fairAllocations(instance, withFactor(criterion, alpha.add([1n, 10n ** 150n])))).toEqual([]);
    return alpha;
  }

  test.each(REMOVAL_NOTIONS)('the best factor for $name is met, and nothing above it is', async (notion) => {
    const given = fc.tuple(instances({ agents: [2, 3], items: [3, 5] }), criteria([notion]));
    for (const [instance, criterion] of fc.sample(given, runs(5 * effort)))
      await checkedBestFactor(instance, criterion);
  });

  // Small random instances all have the factor 1 under EF1.
  test('the best factor for EF1 is exact where it is below 1', async () => {
    const obstruction = instanceFromData(JSON.parse(readFileSync(casePath('eight-goods'), 'utf8')));
    expect((await checkedBestFactor(obstruction, PLAIN_EF1)).lt(1)).toBe(true);
    for (const instance of fc.sample(nearMisses, runs(3 * effort))) await checkedBestFactor(instance, PLAIN_EF1);
  });
});

test('counts are exact far past 2^53', async () => {
  const instance = instanceFromData({ values: Array(3).fill(Array(300).fill(1)) });
  const { survivors } = await (await loadEngine('native')).count(reduce(instance), PLAIN_EF1, budget);
  expect(survivors.at(-1)).toBe(6n ** 100n);
});
