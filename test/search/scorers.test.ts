import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alphaOf } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { reduce } from '../../src/model/reduction.js';
import { EF1_RULE } from '../../src/model/removal-rule.js';
import { parseTarget } from '../../src/question/target.js';
import { BatchScorer, pruningOf } from '../../src/search/score/batch-scorer.js';
import { scorerFor } from '../../src/search/score/choose.js';
import { ClassScorer } from '../../src/search/score/class-scorer.js';
import { Ef1Scorer } from '../../src/search/score/ef1-scorer.js';
import { FormulaScorer } from '../../src/search/score/formula-scorer.js';
import { RemovalScorer } from '../../src/search/score/removal-scorer.js';
import { InputError } from '../../src/support/errors.js';
import { Random } from '../../src/support/random.js';
import { generalInstances, instances, nearMisses, runs } from '../support/arbitraries.js';
import { fairAllocations } from '../support/brute.js';
import { claimHolds, isAssumed, randomClaims } from '../support/brute-claims.js';
import { classTexts } from '../support/random-definitions.js';
import { REWORDED, reworded, seeds, withSlip } from '../support/rewordings.js';

/** What a scorer is given for the instance. With `tied`, the layout knows which neighbours are identical. */
function scoringOf(instance, options, tied = false) {
  const { values, ends } = reduce(instance);
  fc.pre(values.flat().every((value) => value < 2n ** 30n && value > -(2n ** 30n)));
  const columns = values[0].map((_, position) => values.map((row) => row[position]));
  const typesOf = (vectors) => vectors.map((vector, at) => (tied ? vectors.map(String).indexOf(String(vector)) : at));
  const layout = {
    rowOf: typesOf(values),
    columnOf: typesOf(columns),
    columnsMove: false,
    ends,
    weights: columns.map(() => 1),
  };
  const { values: _, agents, ...shape } = instanceToData(instance);
  const target = parseTarget({ ...shape, agents: agents.length, ...options });
  const objective = {
    rounds: ends.length,
    ending: target.claim.ending ?? 'any',
    tight: false,
    growing: false,
    alpha: alphaOf(target.criterion).valueOf(),
  };
  const flat = Float64Array.from(columns.flat(), Number);
  const score = (scorer) => scorer.score(flat, objective, Number.POSITIVE_INFINITY);
  return { target, layout, score, values: flat, objective };
}

test('the three scorers of EF1 give 0 exactly to counterexamples', () => {
  const small = fc.oneof(nearMisses, instances({ agents: [2, 3], items: [2, 5] }));
  const property = fc.property(small, fc.constantFrom('fair-exists', 'cycle-avoidable'), (instance, claim) => {
    const { target, layout, score } = scoringOf(instance, { claim });
    const { kind } = instance;
    const scorers = [
      new Ef1Scorer(layout, kind === 'goods', 0),
      new RemovalScorer(layout, kind, EF1_RULE),
      new FormulaScorer(target, layout),
    ];
    expect(scorers.map((scorer) => score(scorer) > 0)).toEqual(Array(3).fill(claimHolds(instance, { claim })));
  });
  fc.assert(property, runs(60));
});

test('under random definitions, the score is 0 exactly for counterexamples, and counts fair allocations', () => {
  const asked = generalInstances({ agents: [2, 3], items: [1, 4] }).chain((instance) =>
    fc.tuple(fc.constant(instance), randomClaims(instance.kind)),
  );
  const property = fc.property(asked, ([instance, options]) => {
    const tied = scoringOf(instance, options, true);
    expect(tied.score(scorerFor({ ...tied, positive: false, unit: 1 })) > 0).toBe(claimHolds(instance, options));
    if (options.claim !== 'fair-exists' || instance.batches.length > 1) return;
    const { target, layout, score } = scoringOf(instance, options);
    expect(score(new FormulaScorer(target, layout))).toBe(fairAllocations(instance, target.criterion).length);
  });
  fc.assert(property, runs(150));
});

test('local checks change no score, as the values of one agent after another change and change back', () => {
  const asked = generalInstances({ agents: [2, 3], items: [2, 5] }).chain((instance) =>
    fc.tuple(fc.constant(instance), randomClaims(instance.kind), fc.nat()),
  );
  const property = fc.property(asked, ([instance, options, seed]) => {
    const [on, off] = [[], 'local-checks'].map((withoutShortcut) => {
      const { values, objective, ...scoring } = scoringOf(instance, { ...options, withoutShortcut });
      const [scorer, random] = [scorerFor({ ...scoring, positive: false, unit: 1 }), new Random(seed)];
      const moved = () => values.with(random.below(values.length), random.below(9));
      return [values, moved(), moved(), values].map((each) => scorer.score(each, objective, Number.POSITIVE_INFINITY));
    });
    expect(on).toEqual(off);
  });
  fc.assert(property, runs(150));
});

test('with any shortcut switched off, the same instances score 0 under rewordings and slips in them', () => {
  const switches = ['all', 'items-set-aside', 'weaker-notion', 'maximin-share', 'pareto-test', 'whole-bundles'];
  const [chosen, verdicts] = [new Set(), new Set()];
  const row = fc.array(fc.constantFrom(0, 1, 2, 3, 5, 9), { minLength: 4, maxLength: 4 });
  const tables = fc.array(row, { minLength: 2, maxLength: 3 });
  const property = fc.property(tables, fc.constantFrom('goods', 'chores'), seeds, (values, kind, seed) => {
    const instance = instanceFromData({ values, kind, batches: seed % 5 ? [4] : [2, 2] });
    const formula = reworded(REWORDED[(seed >> 4) % REWORDED.length], kind, seed);
    const define = `notion mine "Mine": ${seed % 3 ? formula : withSlip(formula, seed)}`;
    const options = { claim: 'fair-exists', define, require: 'mine' };
    let holds = false;
    try {
      holds = claimHolds(instance, options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fc.pre(false);
    }
    verdicts.add(holds);
    for (const withoutShortcut of [[], ...switches]) {
      const scoring = scoringOf(instance, { ...options, withoutShortcut }, true);
      const scorer = scorerFor({ ...scoring, positive: false, unit: 1 });
      if (withoutShortcut === 'all') expect(scorer).toBeInstanceOf(FormulaScorer);
      chosen.add(scorer.constructor);
      expect(scoring.score(scorer) > 0, `${withoutShortcut} ${define}`).toBe(holds);
    }
  });
  fc.assert(property, runs(80));
  expect([verdicts.size, chosen.has(BatchScorer), chosen.has(Ef1Scorer)]).toEqual([2, true, true]);
});

test('dealing whole bundles meets the same fair allocations as dealing items', () => {
  const row = (items) => fc.array(fc.constantFrom(0, 1, 1, 2, 3, 5, 9), { minLength: items, maxLength: items });
  const tables = fc
    .tuple(fc.integer({ min: 2, max: 4 }), fc.integer({ min: 2, max: 6 }))
    .chain(([agents, items]) => fc.array(row(items), { minLength: agents, maxLength: agents }));
  const first = fc.constantFrom('efx', 'efx0', 'ef1', 'mms', 'pmms', 'efx:2/3', 'mms:3/4', 'sd-ef1');
  const second = fc.constantFrom([], ['po'], ['prop'], ['ef'], ['eqx']);
  const property = fc.property(tables, fc.constantFrom('goods', 'chores'), first, second, (values, kind, one, more) => {
    const instance = instanceFromData({ values, kind, batches: [values[0].length] });
    const options = { claim: 'fair-exists', require: [one, ...more] };
    const [plain, tied] = [scoringOf(instance, options), scoringOf(instance, options, true)];
    const fair = plain.score(new FormulaScorer(plain.target, plain.layout));
    const [byBundle, byType] = [plain, tied].map(
      ({ target, layout }) => new BatchScorer(target, layout, pruningOf(target.criterion, kind)),
    );
    expect([plain.score(byBundle) > 0, tied.score(byType) > 0, byBundle.fairAllocations]).toEqual([
      fair > 0,
      fair > 0,
      fair,
    ]);
  });
  fc.assert(property, runs(150));
});

test('in a cyclic instance, one turn of each fair allocation is enough', () => {
  const turned = ([a, b, c, d, e]) => [c, a, b, d, e];
  const rows = fc.array(fc.nat(4), { minLength: 5, maxLength: 5 });
  const requirements = fc.constantFrom(['efx0', 'po'], ['efx', 'ef'], ['mms', 'prop']);
  const property = fc.property(rows, fc.constantFrom('goods', 'chores'), requirements, (row, kind, require) => {
    const instance = instanceFromData({ values: [row, turned(row), turned(turned(row))], kind, batches: [5] });
    const { target, layout, score } = scoringOf(instance, { claim: 'fair-exists', require });
    const [all, oneTurn] = [false, true].map((cyclic) =>
      score(new BatchScorer(target, { ...layout, cyclic }, pruningOf(target.criterion, kind))),
    );
    expect(3 * oneTurn).toBeCloseTo(all);
  });
  fc.assert(property, runs(60));
});

test('only instances of a class get their score', () => {
  const tables = fc.array(fc.array(fc.nat(2), { minLength: 3, maxLength: 3 }), { minLength: 2, maxLength: 2 });
  const property = fc.property(tables, classTexts, (values, define) => {
    const instance = instanceFromData({ values, batches: [2, 1], weights: [1, 2] });
    const options = { claim: 'fair-exists', assume: 'ours', define };
    const { target, layout, score } = scoringOf(instance, options);
    expect(score(new ClassScorer({ work: 0, score: () => 0 }, target, layout, 1)) === 0).toBe(
      isAssumed(instance, options),
    );
  });
  fc.assert(property, runs(150));
});
