import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isInClasses } from '../../src/language/assumptions.js';
import { parseCriterion, withFactor } from '../../src/language/criterion.js';
import { Definitions } from '../../src/language/definitions.js';
import { whyNoBestFactor } from '../../src/language/factor.js';
import { checkByFormula, checkFairness, factorOf } from '../../src/language/fairness.js';
import { traitsOf } from '../../src/language/traits.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { ONE, rational, ZERO } from '../../src/model/rational.js';
import { Budget, finish } from '../../src/support/budget.js';
import { criteria, generalInstances, instances, ownersFor, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { classTexts, libraryRequirements, randomRequirements } from '../support/random-definitions.js';

const small = { agents: [1, 3], items: [1, 4] };
const questions = (requirements) =>
  generalInstances(small).chain((instance) =>
    fc.tuple(fc.constant(instance), ownersFor(instance), requirements(instance.kind).map(parseCriterion)),
  );
const isFair = (instance, owners, criterion) => brute.failingRounds(instance, owners, criterion).length === 0;

describe('the evaluator', () => {
  test.each([
    ['the library, against twins written by hand', libraryRequirements, 700],
    ['random definitions, against a literal reading', randomRequirements, 500],
  ])('judges %s', (_, requirements, count) => {
    const verdicts = [];
    const agrees = ([instance, owners, criterion]) => {
      const { failingRounds, violations } = finish(checkFairness(instance, owners, criterion));
      expect(failingRounds).toEqual(brute.failingRounds(instance, owners, criterion));
      expect([...new Set(violations.map(({ round }) => round))]).toEqual(failingRounds);
      for (const { comparisons } of violations) expect(comparisons?.length).not.toBe(0);
      verdicts.push(failingRounds.length === 0);
    };
    fc.assert(fc.property(questions(requirements), agrees), runs(count));
    expect(verdicts.filter(Boolean).length / verdicts.length).toBeCloseTo(0.5, 0.25);
  });

  test("agrees with the EF1 family's fast path, round by round and pair by pair", () => {
    const given = instances().chain((instance) => fc.tuple(fc.constant(instance), ownersFor(instance), criteria()));
    const agrees = ([instance, owners, criterion]) => {
      const places = (violations) =>
        violations.map(({ round, scope, agent, other }) => [round, scope, agent, other].join()).sort();
      const slow = criterion.requirements.flatMap(
        (each) => finish(checkByFormula(instance, { owners }, each)).violations,
      );
      expect(places(finish(checkFairness(instance, owners, criterion)).violations)).toEqual(places(slow));
    };
    fc.assert(fc.property(given, agrees), runs(300));
  });

  test('judges classes, on undiscounted values', () => {
    const library = Definitions.of()
      .all()
      .filter(({ role }) => role === 'class');
    const agrees = (instance, define) => {
      for (const each of [...library, Definitions.of({ define }).named('ours')]) {
        expect(isInClasses(instance, [each]), each.name).toBe(brute.isInClass(instance, each));
      }
    };
    fc.assert(fc.property(generalInstances(small), classTexts, agrees), runs(200));
  });

  test('names the agents and items for which a formula fails, and both sides, in the units of the round', () => {
    const instance = instanceFromData({
      delta: '1/2',
      batches: [1, 2],
      values: [
        [1, 6, 4],
        [1, 1, 1],
      ],
    });
    const { violations } = finish(checkFairness(instance, [0, 1, 1], parseCriterion({ require: 'mms:3/4@overall' })));
    expect(violations).toEqual([
      {
        round: 1,
        scope: 'overall',
        requirement: 'mms:3/4@overall',
        agent: 'a1',
        other: null,
        comparisons: [
          {
            formula: 'v(i, bundle(i)) >= alpha * v(i, S)',
            where: { i: 'a1', P: [['g2'], ['g1', 'g3']], S: ['g2'] },
            left: '1',
            right: '9/4',
            holds: false,
          },
        ],
      },
    ]);
  });

  test('stops inside one long formula when the time is up', async () => {
    const instance = instanceFromData({ batches: [60], values: [Array(60).fill(1)] });
    const define = 'notion long "Long": all S in subsets(items): size(S) >= 0';
    const check = checkFairness(instance, Array(60).fill(0), parseCriterion({ define, require: 'long' }));
    await expect(new Budget({ timeout: 0.2 }).run(check)).rejects.toThrow('the time limit was reached');
  });
});

describe('the best factor of an allocation', () => {
  test.each([
    ['the library', (kind) => libraryRequirements(kind, 1), 300],
    ['random definitions', randomRequirements, 1200],
  ])('is met, as is every lower one, and no higher one is: %s', (_, requirements, count) => {
    let proper = 0;
    const exact = ([instance, owners, criterion]) => {
      if (whyNoBestFactor(criterion.requirements[0].notion.definitionFor(instance.kind), instance.kind)) return;
      const best = finish(factorOf(instance, owners, criterion));
      const near = best ? [best, best.div(2), best.add(rational(1n, 10n ** 150n))] : [];
      for (const factor of [ZERO, rational(1, 3), ONE, ...near].filter((each) => each.lte(ONE))) {
        expect(isFair(instance, owners, withFactor(criterion, factor))).toBe(best?.gte(factor) ?? false);
      }
      if (best?.lt(ONE)) proper++;
    };
    fc.assert(fc.property(questions(requirements), exact), runs(count));
    expect(proper).toBeGreaterThan(3);
  });

  test.each([
    ['v(i, bundle(i)) >= alpha * (v(i, items) - v(i, bundle(i)))', true],
    ['not v(i, bundle(i)) < v(i, items) * alpha / n', true],
    ['v(i, bundle(i)) > alpha * v(i, items)', false],
    ['alpha * v(i, bundle(i)) >= v(i, items)', false],
    ['v(i, bundle(i)) <= v(i, items) / alpha', false],
    ['v(i, bundle(i)) >= alpha * v(i, items) implies n = 1', false],
  ])('%s has one: %s', (formula, has) => {
    const define = `notion mine "Mine": all i in agents: ${formula}`;
    expect(
      whyNoBestFactor(Definitions.of({ define }).named('mine').definitionFor('goods'), 'goods') === undefined,
    ).toBe(has);
  });
});

describe('traits', () => {
  const having = (trait) =>
    Definitions.of()
      .all()
      .filter((concept) => concept.kinds().includes('chores'))
      .flatMap((concept) => (traitsOf(concept.definitionFor('chores'))[trait] ? [] : [concept.name]));

  test('of the library', () => {
    expect(having('scalingAll')).toEqual(['binary']);
    expect(having('scalingOneAgent').join(' ')).toBe(
      'bi-valued binary envy-freeable eq1 equal-totals eqx fpo generalized-binary identical',
    );
    expect(having('closed')).toEqual(['envy-freeable', 'fpo', 'po', 'sd-ef1']);
    expect(having('agentByAgent')).toContain('po');
  });

  test('scaling one agent changes no verdict where it is derived to be harmless', () => {
    const unchanged = ([instance, owners, criterion]) => {
      if (!traitsOf(criterion.requirements[0].notion.definitionFor(instance.kind)).scalingOneAgent) return;
      const values = instance.values.with(
        0,
        instance.values[0].map((value) => value.mul(7)),
      );
      expect(isFair({ ...instance, values }, owners, criterion)).toBe(isFair(instance, owners, criterion));
    };
    fc.assert(fc.property(questions(randomRequirements), unchanged), runs(300));
  });
});
