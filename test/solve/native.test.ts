import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readInstance } from '../../src/formats/read.js';
import { solve, verify } from '../../src/index.js';
import { PLAIN_EF1, parseCriterion, removalRuleOf } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { reduce } from '../../src/model/reduction.js';
import { EF1_RULE } from '../../src/model/removal-rule.js';
import { findFair } from '../../src/solve/decide.js';
import { countSurvivors } from '../../src/solve/native/count.js';
import { DepthFirstSearch } from '../../src/solve/native/depth-first-search.js';
import { IntegerInstance } from '../../src/solve/native/integer-instance.js';
import { Budget, finish } from '../../src/support/budget.js';
import { Random } from '../../src/support/random.js';
import { criteria, instances, nearMisses, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { casePath } from '../support/cli.js';

const ruleOf = (criterion) => removalRuleOf(criterion, 'goods');

const budget = new Budget();
const randomRows = (agents, items, most, random = new Random(1)) =>
  Array.from({ length: agents }, () => Array.from({ length: items }, () => 1 + random.below(most)));

test('near an obstruction, the count agrees with the definition', () => {
  const property = fc.property(nearMisses, (instance) => {
    const { survivors } = finish(countSurvivors(reduce(instance), EF1_RULE));
    expect(survivors.map(Number)).toEqual(brute.survivorLists(instance).map((list) => list.length));
  });
  fc.assert(property, runs(25));
});

test('near an obstruction, learned dead ends never hide an allocation that the count counts', async () => {
  let refuted = 0;
  const property = fc.asyncProperty(nearMisses, fc.constantFrom('1', '1', '19/20'), async (instance, alpha) => {
    const criterion = parseCriterion({ alpha });
    const { survivors, cyclic, blocked } = finish(countSurvivors(reduce(instance), ruleOf(criterion)));
    const fair = survivors.at(-1);
    const found = async (ending) => (await findFair(instance, criterion, budget, { ending })) !== undefined;
    expect([await found('any'), await found('acyclic'), await found('unblocked')]).toEqual([
      fair > 0n,
      fair > cyclic,
      fair > blocked,
    ]);
    refuted += Number(fair === 0n);
  });
  await fc.assert(property, runs(600));
  expect(refuted).toBeGreaterThan(30);
});

test('skipping rounds refutes only what has no fair allocation', () => {
  const cases = fc.oneof(
    fc.tuple(nearMisses, fc.constant(PLAIN_EF1)),
    fc.tuple(instances({ agents: [2, 3], items: [3, 7] }), criteria()),
  );
  const property = fc.property(cases, ([instance, criterion]) => {
    fc.pre(instance.batches.length > 1);
    const problem = reduce(instance);
    const status = finish(
      new DepthFirstSearch(
        new IntegerInstance(problem, ruleOf(criterion), { skippedRounds: 1 }),
        ruleOf(criterion),
      ).advance(Number.POSITIVE_INFINITY),
    );
    expect(status === 'found' || finish(countSurvivors(problem, ruleOf(criterion))).survivors.at(-1) === 0n).toBe(true);
  });
  fc.assert(property, runs(500));
});

test('backing up at random loses no allocation', () => {
  const property = fc.property(nearMisses, fc.nat(), (instance, seed) => {
    const problem = reduce(instance);
    const random = new Random(seed);
    const search = new DepthFirstSearch(
      new IntegerInstance(problem, EF1_RULE),
      EF1_RULE,
      {},
      { random, size: 1, comfort: 2 },
    );
    let status = 'running';
    for (let round = 0; status === 'running'; round++) {
      search.retreat(random.below(9));
      status = finish(search.advance(1 + round));
    }
    expect(status === 'found').toBe(finish(countSurvivors(problem, EF1_RULE)).survivors.at(-1) > 0n);
  });
  fc.assert(property, runs(200));
});

test('an obstruction behind 200 free goods is found and certified', async () => {
  const { values } = instanceToData(await readInstance(casePath('eight-goods')));
  const rows = randomRows(3, 200, 100).map((row, agent) => [...row, ...values[agent].map((value) => value * 1e6)]);
  const result = await solve({ model: 'cumulative', values: rows }, { certificate: true });
  expect(result.verdict).toBe('no');
  expect(result.certificate.proof.cases.skip).toBeGreaterThan(190);
  expect((await verify(result.certificate)).verdict).toBe('yes');
});

test('100,000 rounds do not overflow the call stack', async () => {
  const instance = instanceFromData({ values: randomRows(3, 100_000, 1000) });
  expect(await findFair(instance, PLAIN_EF1, budget)).toHaveLength(100_000);
});

test('a "no" shows every way in which the last survivors die', async () => {
  const { explanation } = await solve(instanceToData(await readInstance(casePath('eight-goods-future'))));
  expect(explanation).toMatchObject({
    rounds: [8, 7, 6, 5, 4, 3, 2, 1],
    survivors: '3 6 6 4 4 5 5 0'.split(' '),
    lastRound: 1,
  });
  expect(explanation.deadEnds.map(({ attempts }) => attempts.length)).toEqual([3, 3, 3, 3, 3]);
  expect(explanation.deadEnds[0].attempts[0]).toMatchObject({
    gift: { a1: ['g1'] },
    violation: {
      round: 1,
      agent: 'a3',
      other: 'a1',
      ownValue: '12',
      otherValue: '33',
      removed: ['g1'],
      shortfall: '5',
    },
  });
});
