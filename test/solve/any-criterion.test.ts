import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, cycles, solve, verify } from '../../src/index.js';
import { parseCriterion, withFactor } from '../../src/language/criterion.js';
import { whyNoBestFactor } from '../../src/language/factor.js';
import { factorOf, isFair } from '../../src/language/fairness.js';
import { instanceToData } from '../../src/model/instance.js';
import { ZERO } from '../../src/model/rational.js';
import { reduce, restoreOwners } from '../../src/model/reduction.js';
import { bestAlpha, justAbove } from '../../src/solve/best-alpha.js';
import { findFair } from '../../src/solve/decide.js';
import { loadEngine } from '../../src/solve/engine.js';
import { Budget, finish } from '../../src/support/budget.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { anyRequirements, libraryRequirements, randomRequirements } from '../support/random-definitions.js';

const budget = new Budget();

const questions = (requirements, sizes) =>
  generalInstances(sizes).chain((instance) =>
    requirements(instance.kind).map((options) => ({ instance, options, criterion: parseCriterion(options) })),
  );

const SOURCES = { 'the library': libraryRequirements, 'random definitions': randomRequirements };

describe.each(['native', 'z3'].flatMap((engine) => Object.keys(SOURCES).map((source) => [engine, source])))(
  'the %s engine, on %s',
  (engine, source) => {
    const effort = engine === 'native' ? 6 : 1;
    const small = questions(SOURCES[source], { agents: [1, 3], items: [1, 4] });

    test('counts and decides as brute force and the evaluator do', async () => {
      const verdicts = new Set();
      for (const { instance, options, criterion } of fc.sample(small, runs(20 * effort))) {
        const about = JSON.stringify(options);
        const lists = brute.survivorLists(instance, criterion);
        const fair = lists.at(-1);
        const evaluated = brute
          .allAllocations(instance)
          .filter((owners) => finish(isFair(instance, owners, criterion)));
        expect(evaluated.length, about).toBe(fair.length);
        const cyclic = fair.filter((owners) => brute.endsInCycle(instance, owners)).length;
        const counts = await (await loadEngine(engine)).count(reduce(instance), criterion, budget);
        expect([...counts.survivors, counts.cyclic].map(Number), about).toEqual([
          ...lists.map((l) => l.length),
          cyclic,
        ]);
        const found = async (ending) => (await findFair(instance, criterion, budget, { engine, ending })) !== undefined;
        expect([await found('any'), await found('acyclic')], about).toEqual([fair.length > 0, fair.length > cyclic]);
        verdicts.add(fair.length > 0);
      }
      expect(verdicts.size).toBe(2);
    });

    test('finds the best welfare', async () => {
      for (const { instance, criterion } of fc.sample(small, runs(6 * effort))) {
        const reduction = reduce(instance);
        const vector = (owners) =>
          brute.utilities(instance, owners).map((u) => (instance.kind === 'chores' ? u.neg() : u));
        const measures = {
          utilitarian: (owners) => vector(owners).reduce((a, b) => a.add(b)),
          egalitarian: (owners) => vector(owners).reduce((a, b) => (a.lt(b) ? a : b)),
        };
        const fair = brute.fairAllocations(instance, criterion);
        for (const [welfare, measure] of Object.entries(measures)) {
          for (const [allowed, asked] of [[fair, criterion], [brute.allAllocations(instance)]]) {
            const best = await (await loadEngine(engine)).optimize(reduction, asked, welfare, budget);
            const expected = allowed.map(measure).sort((a, b) => b.compare(a))[0];
            expect(best && measure(restoreOwners(reduction, best)).toFraction()).toEqual(expected?.toFraction());
          }
        }
      }
    });

    test('finds the best factor, and no factor lies between one and the next', async () => {
      const graded = small.filter(
        ({ instance: { kind }, criterion }) =>
          !whyNoBestFactor(criterion.requirements[0].notion.definitionFor(kind), kind),
      );
      for (const { instance, criterion } of fc.sample(graded, runs(6 * effort))) {
        const factors = brute
          .fairAllocations(instance, withFactor(criterion, ZERO))
          .map((owners) => finish(factorOf(instance, owners, criterion)))
          .sort((a, b) => b.compare(a));
        const { alpha, owners } = await bestAlpha(instance, criterion, budget, engine);
        expect(owners && alpha.toFraction()).toBe(factors[0]?.toFraction());
        for (const [place, factor] of factors.slice(1).entries()) {
          const step = justAbove(factor, reduce(instance), criterion);
          expect(factor.equals(factors[place]) || step.lte(factors[place])).toBe(true);
        }
      }
    });
  },
);

test('every answer about any criterion has a certificate that verifies', async () => {
  const claims = new Set();
  for (const { instance, options, criterion } of fc.sample(
    questions(anyRequirements, { agents: [2, 3], items: [1, 4] }),
    runs(40),
  )) {
    const { kind } = instance;
    const graded = !whyNoBestFactor(criterion.requirements[0].notion.definitionFor(kind), kind);
    const asked = [
      {},
      { pareto: true },
      { maximize: 'egalitarian', count: true },
      ...(graded ? [{ bestAlpha: true }] : []),
    ];
    for (const [command, question] of [[cycles, {}], ...asked.map((each) => [solve, each])]) {
      const about = JSON.stringify([instanceToData(instance), options, question]);
      const { certificate } = await command(instanceToData(instance), { ...options, ...question, certificate: true });
      expect((await verify(certificate)).verdict, about).toBe('yes');
      claims.add(certificate.claim);
    }
  }
  expect([...claims]).toEqual(
    expect.arrayContaining(['no-fair-allocation', 'fair-allocation', 'best-alpha', 'best-welfare']),
  );
});

test('allocate, left to choose, is fair exactly when some allocation is', async () => {
  const chosen = new Set();
  for (const { instance, options, criterion } of fc.sample(
    questions(libraryRequirements, { agents: [1, 3], items: [1, 4] }),
    runs(150),
  )) {
    const { verdict, algorithm } = await allocate(instanceToData(instance), options);
    expect(verdict === 'yes', JSON.stringify(options)).toBe(brute.fairAllocations(instance, criterion).length > 0);
    chosen.add(algorithm);
  }
  expect([...chosen]).toEqual(expect.arrayContaining(['exact-solver', 'envy-balancing']));
});

test('what cannot be done is refused, with the cause', async () => {
  const large = { batches: [30], values: [0, 1, 2].map(() => Array(30).fill(1)) };
  await expect(solve(large, { require: 'mms', engine: 'z3' })).rejects.toThrow(
    /^mms is too large .* 102,945,566,047,326 cases/,
  );
  await expect(allocate({ kind: 'mixed', values: [[1], [-1]] }, { algorithm: 'envy-balancing' })).rejects.toThrow(
    'not for mixed items',
  );
});

describe('the explanation of a "no"', () => {
  const violationsOf = async (instance, options) => {
    const { explanation } = await solve(instance, options);
    return explanation.deadEnds.flatMap(({ attempts }) => attempts.map(({ violation }) => violation));
  };

  test('keeps the calendar rounds of the future model', async () => {
    const row = [1, 1, 1];
    const define = 'notion odd "Odd": all g in items: round(g) != 2';
    const violation = { round: 2, comparisons: [{ where: { g: 'g2' }, left: '2' }] };
    expect(await violationsOf({ model: 'future', values: [row, row] }, { define, require: 'odd' })).toMatchObject([
      violation,
      violation,
    ]);
  });

  test('blames no overall requirement before all items count', async () => {
    const row = [1, 1, 2, 4];
    const violation = { round: 3, requirement: 'efx' };
    expect(
      await violationsOf({ model: 'cumulative', values: [row, row] }, { require: ['ef@overall', 'efx'] }),
    ).toMatchObject([violation, violation]);
  });
});
