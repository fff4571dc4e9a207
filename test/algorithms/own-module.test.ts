import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inputFor, knownNumbers } from '../../src/algorithms/own/input.js';
import { allocate, exhaust, merge, prove, search, shrink } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { makeInstance } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { parseRational } from '../../src/model/rational.js';
import { parseShape } from '../../src/model/shape.js';
import { range } from '../../src/support/lists.js';
import { runs } from '../support/arbitraries.js';
import { failingRounds } from '../support/brute.js';
import { isAssumed, ownersOf } from '../support/brute-claims.js';
import { cli, scratch } from '../support/cli.js';

const TWO = {
  values: [
    [1, '1/2'],
    [3, 4],
  ],
  delta: '1/3',
  weights: [1, 3],
};
const PAIR = { agents: 2, batches: '2' };
const oneEach = () => [[0], [1]];
const allToFirst = () => [[0, 1], []];

test('a function sees the instance, in exact numbers', async () => {
  const seen = {};
  const module = ({ value, discountedValue, data: _, delta, weights, ...plain }) => {
    const amounts = [value(0, [0, 1]), discountedValue(1, new Set([0, 1])), value(0, []), delta, weights[1]];
    const computed = value(1, 0).minus(0.1).times(value(0, 1)).dividedBy('-2/3').plus(1n);
    const third = discountedValue(1, 1).dividedBy(4);
    const compared = ['lt', 'le', 'eq', 'ge', 'gt', 'compare'].map((how) => [0, '1/3', 1].map((to) => +third[how](to)));
    Object.assign(seen, plain, { amounts: `${[...amounts, computed]}`, compared: compared.join(' ') });
    return [[1], new Set([0])];
  };
  expect(await allocate(TWO, { module })).toMatchObject({ verdict: 'yes', allocation: { a1: ['g2'], a2: ['g1'] } });
  expect(seen).toEqual({
    ...{ agents: [0, 1], items: [0, 1], batches: [[0], [1]], model: 'future', kind: 'goods' },
    amounts: '3/2,13/3,0,1/3,3/4,-47/40',
    compared: '0,0,1 0,1,1 0,1,0 1,1,0 1,0,0 1,0,-1',
  });
});

test.each([
  [() => [[0], [0, 1]], 'item 0 is given twice, to agents 0 and 1'],
  [() => [[0], []], 'item 1 is missing'],
  [() => [[0], [2]], 'items are 0 to 1, not 2'],
  [() => [0, 1], '2 lists of items'],
  [() => {}, 'not undefined'],
  [async () => oneEach(), 'must not be async'],
  [({ value }) => value(2, 0), 'threw RangeError: agents are 0 to 1, not 2'],
  [() => process.exit(0), 'called process.exit'],
])('a bad answer is bad input, shown with its instance: %#', async (module, fault) => {
  await expect(allocate(TWO, { module })).rejects.toThrow(new RegExp(`${fault}.*\nThe instance: .*\\[3,4\\]`));
});

test.each([{ answerTimeout: 0.2 }, { timeout: 0.5 }])('a loop without end is "unknown" under %o', async (limit) => {
  const module = ({ value }) => {
    while (value(1, 0).gt(0));
    return oneEach();
  };
  const { verdict, instance } = await exhaust({ module, ...PAIR, values: '0,1', ...limit });
  expect([verdict, `${instance.values}`]).toEqual(['unknown', '0,0,1,0']);
});

test('null is outside the domain, and a notice says so', async () => {
  const warnings = [];
  const options = { module: () => null, ...PAIR, onWarning: (sentence) => warnings.push(sentence) };
  expect(await exhaust({ ...options, values: '0,1' })).toMatchObject({ verdict: 'yes' });
  expect(await prove(options)).toMatchObject({ verdict: 'yes' });
  expect(warnings).toEqual([expect.stringContaining('null for every'), expect.stringContaining('null for every')]);
  await expect(allocate(TWO, { module: options.module })).rejects.toThrow('outside its domain');
});

test.each([
  [{ module: oneEach, claim: 'fair-exists' }, 'in place of --claim'],
  [{ module: oneEach, checkpoint: 'x.json' }, 'as a file'],
  [{ module: oneEach, given: 'ef1' }, 'goes with the claim implies'],
  [{ module: oneEach, certificate: true }, 'no certificate'],
  [{ module: 'no-such-file.mjs' }, 'no-such-file.mjs: the module cannot be read'],
  [{ program: 'cat' }, 'a program cannot be run on unknown values'],
  [{ claim: 'fair-exists', answerTimeout: 1 }, 'goes with --program'],
  [{}, 'give --claim'],
])('%o is refused', (options, message) => expect(prove({ ...PAIR, ...options })).rejects.toThrow(message));

test('a program and a module together are refused', () =>
  expect(allocate(TWO, { module: oneEach, program: 'cat' })).rejects.toThrow('not both'));

test('shrink drops and lowers what the failure does not need, and shows the allocation', async () => {
  const forTwoOrMore = ({ agents, items, value }) => (value(1, 0).gt(6) ? agents.map((i) => (i ? [] : items)) : null);
  const module = (input) => (input.agents.length > 1 ? forTwoOrMore(input) : null);
  const values = [30, 50, 70].map((first) => [first, 20, 10, 40]);
  await expect(shrink({ values, batches: [4] }, { module: forTwoOrMore })).rejects.toThrow('--keep-shape');
  expect(await shrink({ values, batches: [4] }, { module })).toMatchObject({
    instance: { items: { length: 2 }, agents: { length: 2 } },
    maxValue: '7',
    allocation: { a2: [] },
  });
});

describe('prove, exhaust and search agree with trying every instance', () => {
  /** Each item goes one way or the other on a comparison, which may tie two agents or hold a constant. */
  const rule = fc.record({
    left: fc.nat(5),
    right: fc.nat(5),
    factor: fc.constantFrom(0, 1, 1, 2, '1/2'),
    constant: fc.constantFrom(0, 0, 1, -1),
    how: fc.constantFrom('lt', 'le', 'eq', 'gt'),
    discounted: fc.boolean(),
    takers: fc.constantFrom([0, 1], [1, 0], [0, 0], [1, 1], [1, null], [null, 0]),
  });
  const moduleOf = (rules) => (input) => {
    const bundles = [[], []];
    for (const [item, { left, right, factor, constant, how, discounted, takers }] of rules.entries()) {
      const at = (cell) => input[discounted ? 'discountedValue' : 'value'](cell % 2, cell >> 1);
      const taker = takers[+at(left)[how](at(right).times(factor).plus(constant))];
      if (taker === null) return null;
      bundles[taker].push(item);
    }
    return bundles;
  };
  const questions = fc.record({
    rules: fc.array(rule, { minLength: 3, maxLength: 3 }),
    shape: fc.constantFrom({ batches: '3' }, { batches: '1,2', delta: '1/2' }, { batches: '2,1', model: 'cumulative' }),
    asked: fc.constantFrom(
      { require: 'ef2', values: '0,1,3' },
      { require: 'ef1:1/3', values: '1,2', kind: 'chores' },
      { require: 'ef1', values: '-1,2', kind: 'mixed' },
      { require: ['mms:1/2@overall', 'prop1'], values: '1,2' },
      { require: 'wef1:1/2', values: '1,2', weights: '1,2' },
      { require: 'eq1', values: '0,1', assume: 'same-order' },
      { require: 'efx', values: '0,1,2', assume: 'identical' },
    ),
  });

  test('on random algorithms', async () => {
    const verdicts = [];
    const agree = async ({ rules, shape, asked }) => {
      const options = { module: moduleOf(rules), agents: 2, ...shape, ...asked };
      const [parsed, criterion] = [parseShape(options), parseCriterion(options)];
      const listed = asked.values.split(',').map(parseRational);
      const ownersFor = (instance) => {
        const bundles = options.module(inputFor(parsed, knownNumbers(instance)));
        return bundles && range(3).map((item) => +bundles[1].includes(item));
      };
      const fails = (instance, owners = ownersFor(instance)) =>
        isAssumed(instance, options) && owners !== null && failingRounds(instance, owners, criterion).length > 0;
      const refuted = range(listed.length ** 6).some((index) => {
        const at = (cell) => listed[Math.floor(index / listed.length ** cell) % listed.length];
        const values = range(2).map((agent) => range(3).map((item) => at(3 * agent + item)));
        return fails(makeInstance(values, parsed));
      });
      const answers = [await exhaust(options), await prove(options)];
      expect(answers.map(({ verdict }) => verdict)).toEqual(refuted ? ['no', 'no'] : ['yes', 'yes']);
      verdicts.push(refuted);
      if (!refuted) return;
      for (const { instance: data, allocation } of [...answers, await search({ ...options, seed: 1, timeout: 100 })]) {
        const instance = instanceFromData(data);
        expect(ownersOf(instance, allocation)).toEqual(ownersFor(instance));
        expect(fails(instance) && instance.values.flat().every((x) => listed.some((y) => y.equals(x)))).toBe(true);
      }
    };
    await fc.assert(fc.asyncProperty(questions, agree), runs(12));
    expect(new Set(verdicts).size).toBe(2);
  });

  test.each([
    ['at one scale', ({ value }) => value(0, 0).eq('1234567/1000')],
    ['between two agents', ({ value }) => value(1, 1).eq(value(0, 0).times(1000))],
    ['in one order of the items', ({ value }) => value(0, 1).gt(value(0, 0).times(50))],
  ])('prove finds a fault that shows only %s', async (_, isRare) => {
    const module = (input) => (isRare(input) ? allToFirst() : oneEach());
    expect(await prove({ module, ...PAIR })).toMatchObject({ verdict: 'no', allocation: { a2: [] } });
  });

  test('prove keeps to the restrictions', async () => {
    const module = ({ value }) => (value(0, 0).gt(3) && value(0, 0).lt(4) ? allToFirst() : oneEach());
    const verdictWith = async (more) => (await prove({ module, ...PAIR, ...more })).verdict;
    expect([await verdictWith({}), await verdictWith({ maxValue: 9 })]).toEqual(['no', 'yes']);
  });
});

describe('prove refuses what it cannot follow', () => {
  const swallowing = (deed) => {
    try {
      deed();
    } catch {}
  };
  const counting = (() => {
    let calls = 0;
    return () => calls++ > 1e9;
  })();
  const hidden = new WeakMap([[Object, 0]]);
  const kept = new WeakMap();

  test.each([
    [({ value }) => value(0, 0) > value(0, 1), 'turns a value into a number'],
    [({ value }) => swallowing(() => Number(value(0, 0))), 'turns a value into a number'],
    [({ value }) => [value(0, 0), value(0, 1)].sort() && false, 'turns a value into text'],
    [({ value }) => !JSON.stringify(value(0, 0)), 'turns a value into text'],
    [({ value }) => value(0, 0).times(value(1, 1)).lt(0), 'multiplies one value by another'],
    [({ value }) => value(0, 0).dividedBy(value(1, 1).plus(1)).lt(0), 'divides by a value'],
    [() => Math.random() < 1e-12, 'uses Math.random'],
    [() => Date.now() === 0, 'uses the clock'],
    [() => new Date().getDay() === 7, 'uses the clock'],
    [() => performance.now() === 0, 'uses the clock'],
    [() => process.hrtime()[0] < 0, 'uses the clock'],
    [() => process.hrtime.bigint() === 0n, 'uses the clock'],
    [() => crypto.randomUUID() === '', 'uses crypto.randomUUID'],
    [() => counting(), 'keeps state between calls, in calls'],
    [() => hidden.set(Object, hidden.get(Object) + 1).get(Object) > 2, 'two different answers'],
    [
      ({ value }) => value(0, 0).lt((kept.has(Object) ? kept : kept.set(Object, value(0, 1))).get(Object)),
      'earlier call',
    ],
  ])('%s', async (isUnfair, message) => {
    const module = (input) => (isUnfair(input) ? allToFirst() : oneEach());
    await expect(prove({ module, ...PAIR })).rejects.toThrow(message);
  });

  test('but exhaust takes numbers', async () => {
    const module = ({ value }) => (value(0, 0) * value(1, 1) > 3 ? allToFirst() : oneEach());
    expect((await exhaust({ module, ...PAIR, values: '1,2' })).instance.values.join()).toBe('2,1,1,2');
  });
});

describe('a module in a file', () => {
  const FAIR = 'export default () => [[0], [1]];';
  const GRID = ['--agents', '2', '--batches', '2', '--values', '0,1', '--jobs', '1', '--json'];

  test('is refused by prove with the line at fault, or for a coin tossed as it loads', async () => {
    const { file } = scratch();
    const proveFile = async (text) => (await cli(['prove', '--module', file('m.mjs', text), ...GRID])).json.error;
    expect(await proveFile('export default ({ value }) =>\n  +value(0, 0);')).toMatch(/into a number.*at m\.mjs:2:/);
    expect(await proveFile(`const coin = Math.random();\n${FAIR}`)).toMatch('uses Math.random');
  });

  test('may log, and a checkpoint notices a change in what it imports', async () => {
    const { file } = scratch();
    file('helper.mjs', FAIR);
    const module = file(
      'm.mjs',
      "import f from './helper.mjs'; console.log(1); export default () => console.log(2) ?? f();",
    );
    const run = () => cli(['exhaust', '--module', module, '--checkpoint', file('run.json'), ...GRID]);
    const first = await run();
    expect([first.json.basis, first.stderr.slice(0, 4)]).toEqual(['computed', '1\n2\n']);
    expect((await run()).json.basis).toBe('recorded');
    const saved = readFileSync(file('run.json'), 'utf8');
    file('helper.mjs', 'export default () => [[0, 1], []];');
    expect(await run()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('a file of the algorithm has changed'),
    });
    expect(readFileSync(file('run.json'), 'utf8')).toBe(saved);
  });

  test('is run by merge only if merge is given it', async () => {
    const { file } = scratch();
    const module = file('m.mjs', 'export default () => [[0, 1], []];');
    await cli(['exhaust', '--module', module, '--checkpoint', file('run.json'), ...GRID]);
    await expect(merge([file('run.json')])).rejects.toThrow('only if this command line names it with --module');
    expect((await cli(['merge', file('run.json'), '--module', module, '--json'])).json.allocation.a2).toEqual([]);
  });
});
