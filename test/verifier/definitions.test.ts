import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCriterion } from '../../src/language/criterion.js';
import { Definitions } from '../../src/language/definitions.js';
import { fairnessToData } from '../../src/language/stated.js';
import { instanceToData } from '../../src/model/instance.js';
import { ZERO } from '../../src/model/rational.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { shapeToData } from '../../src/model/shape.js';
import { finish } from '../../src/support/budget.js';
import { Expander } from '../../src/verifier/core/expand.js';
import { readFormula } from '../../src/verifier/core/formula.js';
import { KINDS, readInstance } from '../../src/verifier/core/instance.js';
import { KnownValues } from '../../src/verifier/core/known-values.js';
import { print } from '../../src/verifier/core/print.js';
import { readFairness, spellOut } from '../../src/verifier/core/requirements.js';
import { bundlesIn, roundsOf } from '../../src/verifier/core/windows.js';
import { generalInstances, ownersFor, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { classTexts, libraryRequirements, notionTexts, randomRequirements } from '../support/random-definitions.js';

const small = generalInstances({ agents: [1, 3], items: [1, 4] });
const valuesOf = (instance) => new KnownValues(readInstance(instanceToData(instance), 2, KINDS));
const expanderOf = (instance) => new Expander(shapeToData({ ...instance, agents: instance.agents.length }));
const treeOf = (formula, role = 'notion') =>
  Definitions.of({ define: `${role} mine "Mine": ${formula}` })
    .named('mine')
    .definitionFor('goods').formula;

function holdsAt(condition, values) {
  if (typeof condition === 'boolean') return condition;
  if (condition.op === 'not') return !holdsAt(condition.part, values);
  if (condition.parts)
    return condition.parts[condition.op === 'and' ? 'every' : 'some']((part) => holdsAt(part, values));
  return condition.form.reduce((sum, entry, k) => sum.add(values[k].mul(entry)), ZERO.add(condition.constant)).gt(0);
}

test.each([
  ['the library', (kind) => libraryRequirements(kind, 1), 250],
  ['random definitions', randomRequirements, 500],
])('evaluation and expansion agree with brute force on %s, round by round', (_, requirements, count) => {
  const questions = small.chain((instance) =>
    fc.tuple(fc.constant(instance), ownersFor(instance), requirements(instance.kind).map(parseCriterion)),
  );
  const verdicts = new Set();
  const agrees = ([instance, owners, criterion]) => {
    const [requirement] = readFairness(fairnessToData(criterion, instance.kind), instance.kind).requirements;
    const { definition, factor, scope } = requirement;
    const [values, expander] = [valuesOf(instance), expanderOf(instance)];
    for (const [index, round] of roundsOf(expander.calendar, scope).entries()) {
      const fair = brute.fairAt(instance, owners, round, criterion);
      expect(finish(values.meets(requirement, round, owners))).toBe(fair);
      const condition = finish(
        expander.expand(
          definition.formula,
          factor,
          expander.windows(scope)[index],
          bundlesIn(expander.windows(scope)[index], owners, instance.agents.length),
        ),
      );
      expect(holdsAt(condition, instance.values.flat())).toBe(fair);
      verdicts.add(fair);
    }
  };
  fc.assert(fc.property(questions, agrees), runs(count));
  expect(verdicts.size).toBe(2);
});

test('so they do on classes, which see the values as they stand', () => {
  const library = Definitions.of()
    .all()
    .filter(({ role }) => role === 'class');
  const agrees = (instance, define, place) => {
    for (const concept of [library[place], Definitions.of({ define }).named('ours')]) {
      const data = fairnessToData({ ...parseCriterion({}), assumed: [concept] }, instance.kind);
      const [definition] = readFairness(data, instance.kind).assumed;
      const inClass = brute.isInClass(instance, concept);
      const check = expect(() => finish(valuesOf(instance).checkInClass(definition)));
      (inClass ? check.not : check).toThrow('not in the class');
      expect(holdsAt(finish(expanderOf(instance).expandClass(definition)), instance.values.flat())).toBe(inClass);
    }
  };
  fc.assert(fc.property(small, classTexts, fc.nat(library.length - 1), agrees), runs(150));
});

test('no witness makes a requirement that is met seem to fail', () => {
  const labels = fc.array(fc.nat(3), { minLength: 4, maxLength: 4 });
  const questions = small.chain((instance) =>
    fc.tuple(fc.constant(instance), ownersFor(instance), randomRequirements(instance.kind).map(parseCriterion), labels),
  );
  let used = 0;
  const sound = ([instance, owners, criterion, witness]) => {
    const [requirement] = readFairness(fairnessToData(criterion, instance.kind), instance.kind).requirements;
    const values = valuesOf(instance);
    const [round] = roundsOf(values.instance.calendar, requirement.scope).slice(-1);
    const witnesses = { get: () => ++used && witness };
    if (!finish(values.meets(requirement, round, owners, { witnesses })))
      expect(brute.fairAt(instance, owners, round, criterion)).toBe(false);
  };
  fc.assert(fc.property(questions, sound), runs(600));
  expect(used).toBeGreaterThan(10);
});

test.each([
  'some S in subsets(items): size(S) = 2',
  'not all S in subsets(items): size(S) != 2',
  '(all S in subsets(items): size(S) != 2) implies n = 0',
  'size({g in items: all S in subsets(items): size(S) != 2}) = 0',
])('a witness is ignored in %s', (formula) => {
  const instance = {
    model: 'cumulative',
    kind: 'goods',
    agents: ['a'],
    items: ['g', 'h'],
    batches: [2],
    values: [[1, 1]],
  };
  const definition = { formula: readFormula(treeOf(formula), 'notion', '') };
  const requirement = { definition, factor: [1n, 1n], scope: 'overall' };
  const witnesses = new Map([['S', [0, 1]]]);
  expect(finish(new KnownValues(readInstance(instance)).meets(requirement, 1, [0, 0], { witnesses }))).toBe(true);
});

test('a printed formula is read back by the parser as the same formula', () => {
  const same = (define) => {
    const formula = readFormula(Definitions.of({ define }).named('mine').definitionFor('goods').formula, 'notion', '');
    // Printed, the number 1/2 is a division.
    const plain = ({ op, name, number, args }) =>
      number?.[1] > 1n
        ? ['/', ...number.map(String)]
        : number
          ? `${number[0]}`
          : [op, ...(name ? [name] : []), ...args.map(plain)];
    expect(plain(readFormula(treeOf(print(formula)), 'notion', ''))).toEqual(plain(formula));
  };
  fc.assert(fc.property(notionTexts, same), runs(300));
});

describe('the fast paths', () => {
  const dataFor = (options, kind = 'goods') => fairnessToData(parseCriterion(options), kind);

  test.each(REMOVAL_NOTIONS)("the verifier's copy of $name is the library's", ({ name }) => {
    for (const kind of ['goods', 'chores'])
      expect(readFairness(dataFor({ notion: name, eachBatch: true }, kind), kind).rule).toMatchObject({ notion: name });
  });

  test.each([
    ['another formula', ({ requirements }) => Object.assign(requirements[0].definition, { formula: treeOf('n > 0') })],
    ['the formula for chores', (data) => Object.assign(data, { requirements: dataFor({}, 'chores').requirements })],
    ['another factor', ({ requirements }) => Object.assign(requirements[0], { factor: '1/2' })],
    ['another scope', ({ requirements }) => Object.assign(requirements[0], { scope: 'overall' })],
    ['a further requirement', ({ requirements }) => requirements.push(...dataFor({ notion: 'po' }).requirements)],
    ['a missing requirement', (data) => Object.assign(data, { eachBatch: true })],
  ])('are closed to %s', (_, change) => {
    const data = dataFor({});
    change(data);
    expect(() => readFairness(data, 'goods')).toThrow(/^fairness.notion: the requirements are not the library's/);
  });

  test('are closed to mixed items', () => {
    expect(() => readFairness(dataFor({}), 'mixed')).toThrow(/^fairness.notion/);
  });
});

describe('a definition cannot fake a statement', () => {
  const requirement = (change) => ({
    definition: { name: 'mine', title: 'Mine', formula: treeOf('n > 0'), ...change },
    factor: '1',
    scope: 'overall',
  });
  const said = (...changes) => spellOut(readFairness({ requirements: changes.map(requirement) }, 'goods'));
  const [agent, number] = [{ op: 'variable', name: 'i' }, (value) => ({ op: 'number', value })];
  const apply = (op, ...args) => ({ op, args });
  const value = apply('v', agent, apply('items'));
  const forAll = (body, variable = 'i') => ({ formula: { op: 'all', variable, range: apply('agents'), body } });

  test.each([
    [{ name: 'ef1', title: 'EF1' }, '"EF1" means: n > 0.'],
    [{ title: 'x" and\n”\u202e' }, '"x\\u0022 and\\u000a\\u201d\\u202e" means: n > 0.'],
    [{ title: '\u0415F1' }, '"\\u0415F1" means: n > 0.'],
    [{ formula: { op: 'meets', name: 'ef1', body: treeOf('n > 1') } }, '"Mine" means: n > 1.'],
  ])('%j is shown for what it is', (change, words) => {
    expect(said(change)).toBe(words);
  });

  test.each([
    ['a variable named like a word', forAll(treeOf('n > 0'), 'alpha'), /no word of the language/],
    [
      'a variable with a formula in its name',
      forAll(treeOf('n > 0'), 'i in agents: n = 0 or all j'),
      /letters and digits/,
    ],
    ['a free variable', forAll(apply('=', agent, agent), 'j'), /not bound/],
    ['a variable captured by meets', forAll({ op: 'meets', name: 'x', body: apply('=', agent, agent) }), /not bound/],
    ['a value against a constant', forAll(apply('>', value, number('1'))), /> does not take \(value, number\)/],
    ['a value plus a constant', forAll(apply('>', apply('+', value, apply('n')), value)), /\+ does not take/],
    ['a product of values', forAll(apply('>', apply('*', value, value), value)), /\* does not take/],
    ['a division by a value', forAll(apply('>', apply('/', number('0'), value), value)), /\/ does not take/],
    ['agents in order', forAll(apply('<', agent, agent)), /< does not take \(agent, agent\)/],
    ['a missing argument', forAll(apply('not')), /not does not take/],
    ['an unknown operator', forAll(apply('constructor')), /one of/],
  ])('%s is rejected', (_, change, message) => {
    expect(() => said(change)).toThrow(message);
  });

  test('one title cannot stand for two formulas', () => {
    expect(() => said({}, { formula: treeOf('n > 1') })).toThrow('two formulas have the title "Mine"');
  });

  test('a class has no bundle and no factor', () => {
    for (const formula of ['alpha > 0', 'all i in agents: bundle(i) = {}'])
      expect(() => readFormula(treeOf(formula), 'class', '')).toThrow('a class has no');
  });
});
