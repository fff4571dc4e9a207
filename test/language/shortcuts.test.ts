import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, solve, verify } from '../../src/index.js';
import { criterionToData, parseCriterion, removalRuleOf } from '../../src/language/criterion.js';
import { Definitions } from '../../src/language/definitions.js';
import { checkFairness } from '../../src/language/fairness.js';
import { allows, SHORTCUT_NAMES } from '../../src/language/shortcuts.js';
import { structureOf } from '../../src/language/structure/structure.js';
import { reduce } from '../../src/model/reduction.js';
import { findFair } from '../../src/solve/decide.js';
import { countNatively } from '../../src/solve/native/engine.js';
import { Budget, finish } from '../../src/support/budget.js';
import { InputError } from '../../src/support/errors.js';
import { instances, ownersFor, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { notionTexts } from '../support/random-definitions.js';
import { REWORDED, reworded, seeds, withSlip } from '../support/rewordings.js';

const mine = (formula) => `notion mine "Mine": ${formula}`;
const structure = (name, kind, define) => structureOf(Definitions.of({ define }).named(name).definitionFor(kind), kind);
const ofFormula = (formula, kind = 'goods') => structure('mine', kind, mine(formula));
const OF_SOLVE = ['items-set-aside', 'weaker-notion', 'maximin-share', 'pareto-test', 'equal-states', 'agent-symmetry'];
const exact = ({ implied: _implied, ...rest }) => rest;

describe.each(['goods', 'chores'])('the structure of a formula for %s', (kind) => {
  test('is read off the library', () => {
    const says = (name) => {
      const { removal, maximin, pareto, implied } = structure(name, kind);
      return removal
        ? `${removal.against} ${removal.count} ${removal.removes}`
        : (maximin ?? pareto ?? implied?.removal.name);
    };
    expect(Object.fromEntries([...REWORDED, 'eq1', 'eqx', 'wef1'].map((name) => [name, says(name)]))).toEqual({
      ...{ ef: 'each-agent 0 smallest', ef1: 'each-agent 1 largest', ef2: 'each-agent 2 largest' },
      ...{ efx: 'each-agent 1 smallest-positive', efx0: 'each-agent 1 smallest' },
      ...{ prop: 'share 0 smallest', prop1: 'share 1 largest', propx: 'share 1 smallest' },
      ...{ mms: 'all', pmms: 'pairs', po: true, 'sd-ef1': 'ef1', eq1: undefined, eqx: undefined, wef1: undefined },
    });
  });

  test.each(REWORDED)('is the same for %s in other words', (name) => {
    for (const seed of fc.sample(seeds, runs(12))) {
      const formula = reworded(name, kind, seed);
      expect(ofFormula(formula, kind), formula).toEqual(structure(name, kind));
    }
  });
});

describe('formulas that are nearly EF1', () => {
  const [PAIRS, GUARD, OWN] = ['all i, j in agents:', 'size(bundle(j)) = 0 or', 'v(i, bundle(i))'];
  const [SOME, LESS] = ['some g in bundle(j):', 'v(i, bundle(j) - {g})'];

  test.each([
    ['a strict inequality', `${PAIRS} ${GUARD} ${SOME} ${OWN} > ${LESS}`],
    ['no guard', `${PAIRS} ${SOME} ${OWN} >= ${LESS}`],
    ['the factor on another term', `${PAIRS} ${GUARD} ${SOME} ${OWN} + v(i, g) >= alpha * v(i, bundle(j))`],
    ['the factor below', `${PAIRS} ${GUARD} ${SOME} ${OWN} / alpha >= ${LESS}`],
    ['a wider guard', `${PAIRS} size(bundle(j)) <= 2 or ${SOME} ${OWN} >= ${LESS}`],
    ['the other bundle in the guard', `${PAIRS} size(bundle(i)) = 0 or ${SOME} ${OWN} >= ${LESS}`],
    ['a transfer', `${PAIRS} ${GUARD} ${SOME} v(i, bundle(i) + {g}) >= ${LESS}`],
    ['one good for all who envy', `all j in agents: ${GUARD} ${SOME} all i in agents: ${OWN} >= ${LESS}`],
    ['one other agent only', `all i in agents: some j in agents: ${GUARD} ${SOME} ${OWN} >= ${LESS}`],
  ])('with %s are not taken for it', (_, formula) => {
    expect(exact(ofFormula(formula))).toEqual({});
  });

  test('are pruned by it if they imply it', () => {
    const efl = `${PAIRS} size(bundle(j)) <= 1 or ${SOME} ${OWN} >= ${LESS} and ${OWN} >= v(i, g)`;
    expect(ofFormula(efl)).toEqual({ implied: { removal: structure('ef1', 'goods').removal, onlyAtOne: false } });
  });
});

describe('with shortcuts, without them, and by brute force', () => {
  /** A rewording, a slip in one, or any formula at all. */
  function* questions(count) {
    const small = instances({ agents: [1, 3], items: [2, 4] });
    const drawn = fc.tuple(
      seeds,
      notionTexts,
      small.chain((each) => fc.tuple(fc.constant(each), ownersFor(each))),
    );
    for (const [index, [seed, random, [instance, owners]]] of fc.sample(drawn, runs(count)).entries()) {
      const formula = reworded(REWORDED[seed % REWORDED.length], instance.kind, seed);
      const define = [mine(formula), random][index % 5] ?? mine(withSlip(formula, seed));
      const factor = define.includes('alpha') && index % 3 === 0 ? ':2/3' : '';
      const options = { define, require: `mine${factor}${['', '', '@overall', '@each-batch'][(seed >> 8) % 4]}` };
      try {
        yield { instance, owners, options, criterion: parseCriterion(options) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }

  test('solve and check agree', async () => {
    const fired = new Set();
    for (const { instance, owners, options, criterion } of questions(100)) {
      const about = JSON.stringify(options);
      const used = SHORTCUT_NAMES.filter((name) => allows(criterion, instance.kind, name));
      for (const name of used) fired.add(name);
      const survivors = brute.survivorLists(instance, criterion).map(({ length }) => length);
      const failing = brute.failingRounds(instance, owners, criterion);
      for (const withoutShortcut of [[], 'all', ...used.filter((name) => OF_SOLVE.includes(name))]) {
        const asked = parseCriterion({ ...options, withoutShortcut });
        expect(finish(countNatively(reduce(instance), asked)).survivors.map(Number), about).toEqual(survivors);
        expect((await findFair(instance, asked, new Budget())) !== undefined, about).toBe(survivors.at(-1) > 0);
        expect(finish(checkFairness(instance, owners, asked)).failingRounds, about).toEqual(failing);
      }
    }
    expect([...fired]).toEqual(expect.arrayContaining(OF_SOLVE));
  });

  test('a formula with a slip keeps a structure only if it keeps its meaning', () => {
    const tried = fc.sample(instances({ agents: [2, 3], items: [3, 4], fixed: { batches: undefined } }), runs(12));
    let [kept, lost] = [0, 0];
    for (const seed of fc.sample(seeds, runs(500))) {
      const [name, kind] = [REWORDED[seed % REWORDED.length], seed & 256 ? 'goods' : 'chores'];
      const define = mine(withSlip(reworded(name, kind, seed), seed));
      try {
        Definitions.of({ define });
      } catch {
        continue;
      }
      const found = JSON.stringify(exact(structure('mine', kind, define)));
      lost += Number(found === '{}');
      if (found === '{}') continue;
      kept++;
      const twin = REWORDED.find((each) => JSON.stringify(exact(structure(each, kind))) === found);
      const factor = define.includes('alpha') ? ':3/4' : '';
      const [own, library] = ['mine', twin].map((each) =>
        parseCriterion({ define, require: `${each}${factor}@overall`, withoutShortcut: 'all' }),
      );
      for (const instance of tried) {
        const [first, second] = [own, library].map(
          (each) => finish(countNatively(reduce({ ...instance, kind }), each)).survivors,
        );
        expect(first, define).toEqual(second);
      }
    }
    expect(Math.min(kept, lost)).toBeGreaterThan(20);
  });
});

describe('a reworded notion', () => {
  const define = mine(
    'all a, b in agents: bundle(b) = {} or some x in bundle(b): v(a, bundle(a)) + v(a, x) >= v(a, bundle(b))',
  );
  const options = { define, require: 'mine' };
  const instance = { values: Array(2).fill([1, 1]), batches: [2] };

  test('takes the fast path unless that is switched off, and keeps its own name in a job', () => {
    expect(removalRuleOf(parseCriterion(options), 'goods').notion.name).toBe('ef1');
    expect(removalRuleOf(parseCriterion({ ...options, withoutShortcut: 'items-set-aside' }), 'goods')).toBeUndefined();
    expect(criterionToData(parseCriterion(options))).toEqual({ require: ['mine'], define: [define] });
  });

  test('is explained and certified by its own formula', async () => {
    const { violations } = await check(instance, { a1: ['g1', 'g2'] }, options);
    expect(violations).toMatchObject([
      { requirement: 'mine', agent: 'a2', other: 'a1', comparisons: expect.any(Array) },
    ]);
    const efx = mine('all a, b in agents, x in bundle(b): v(a, bundle(a)) + v(a, x) >= v(a, bundle(b))');
    const late = { values: Array(2).fill([1, 1, 2]), model: 'cumulative' };
    const { verdict, certificate } = await solve(late, { define: efx, require: 'mine', certificate: true });
    expect([verdict, certificate.fairness.notion]).toEqual(['no', undefined]);
    expect((await verify(certificate)).statement).toContain('"Mine" means: all a, b in agents, x in bundle(b)');
  });

  test('has no factor unless its formula has', async () => {
    await expect(solve(instance, { define, require: 'mine:1/2' })).rejects.toThrow('takes no factor');
    await expect(check(instance, { a1: ['g1', 'g2'] }, { define, require: 'mine:1/2' })).rejects.toThrow(
      'takes no factor',
    );
  });
});

test('shortcuts to switch off are named, and are written down only when there are some', () => {
  expect(() => parseCriterion({ withoutShortcut: 'speed' })).toThrow('must be one of all, ');
  expect(criterionToData(parseCriterion({ withoutShortcut: [] }))).toEqual({
    notion: 'ef1',
    alpha: '1',
    eachBatch: false,
  });
  const data = criterionToData(parseCriterion({ withoutShortcut: ['last-item', 'last-item'] }));
  expect(parseCriterion(data).withoutShortcut).toEqual(['last-item']);
});
