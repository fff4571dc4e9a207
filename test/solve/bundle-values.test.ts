import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { allocate, check, convert, cycles, solve, verify } from '../../src/index.js';
import { isInClasses } from '../../src/language/assumptions.js';
import { Definitions } from '../../src/language/definitions.js';
import { anyInstanceFromData } from '../../src/model/bundle-data.js';
import {
  allOwners,
  asTable,
  bundleIn,
  bundleInstances,
  classesOf,
  failingRounds,
  fairOwners,
  named,
  valueAt,
} from '../support/brute-bundles.js';

const runs = (count) => ({ seed: 21, numRuns: count * Number(process.env.FUZZ ?? 1) });
const FOR_ANY_VALUES = ['ef', 'prop', 'mms', 'pmms', 'po'];
const NOTIONS = [...FOR_ANY_VALUES, 'ef1', 'ef2', 'efx', 'efx0', 'eq1', 'eqx', 'wef1', 'prop1', 'propx'];
const requirementsAmong = (names) =>
  fc.array(
    fc
      .tuple(
        fc.constantFrom(...names),
        fc.constantFrom('', '', ':2/3'),
        fc.constantFrom('', '', '@overall', '@each-batch'),
      )
      .map(([name, factor, scope]) => name + (name === 'po' ? '' : factor) + scope),
    { minLength: 1, maxLength: 2 },
  );
const questions = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(bundleInstances(), requirementsAmong(NOTIONS)) },
  { weight: 1, arbitrary: fc.tuple(bundleInstances({ monotone: false }), requirementsAmong(FOR_ANY_VALUES)) },
  {
    weight: 1,
    arbitrary: fc.tuple(
      bundleInstances({ kinds: ['mixed'], monotone: false }),
      fc.constantFrom(['ef1'], ['ef1', 'po@overall']),
    ),
  },
);
const forQuestions = (count, body) =>
  fc.assert(
    fc.asyncProperty(questions, ([data, require]) => body(data, require)),
    runs(count),
  );
const utilities = (data, owners) => data.bundleValues.map((_, i) => valueAt(data, 1)(i, bundleIn(owners, i)));

function endsInCycle(data, owners) {
  const v = valueAt(data, 1);
  const envies = (i, j) =>
    v(i, bundleIn(owners, j)).compare(v(i, bundleIn(owners, i))) === (data.kind === 'chores' ? -1 : 1);
  const loops = [
    [0, 1],
    [0, 2],
    [1, 2],
    [0, 1, 2],
    [0, 2, 1],
  ].filter((loop) => Math.max(...loop) < data.bundleValues.length);
  return loops.some((loop) => loop.every((i, place) => envies(i, loop[(place + 1) % loop.length])));
}

test('check, solve, cycles and their certificates agree with brute force', () =>
  forQuestions(30, async (data, require) => {
    const fair = fairOwners(data, require);
    const cyclic = fair.filter((owners) => endsInCycle(data, owners));
    const solved = await solve(data, { require, count: true, certificate: true });
    expect(solved).toMatchObject({
      count: `${fair.length}`,
      endingInCycle: `${cyclic.length}`,
      classes: classesOf(data),
    });
    expect(solved.verdict).toBe(fair.length > 0 ? 'yes' : 'no');
    expect((await verify(solved.certificate, { instance: data })).verdict).toBe('yes');
    const forced = await cycles(data, { require, certificate: true });
    expect(forced.verdict).toBe(fair.length > 0 && fair.length === cyclic.length ? 'yes' : 'no');
    const owners = allOwners(data).at(-4);
    expect((await check(data, named(data, owners), { require })).failingRounds).toEqual(
      failingRounds(data, owners, require),
    );
  }));

test('the best welfare, Pareto-optimality and the best factor agree with brute force, and are certified', () =>
  forQuestions(15, async (data, require) => {
    const best = (all) =>
      all
        .map((owners) => utilities(data, owners).reduce((sum, each) => sum.add(each)))
        .reduce((a, b) => (a.gt(b) !== (data.kind === 'chores') ? a : b))
        .toFraction();
    const fair = fairOwners(data, require);
    const { welfare, certificate } = await solve(data, { require, maximize: 'utilitarian', certificate: true });
    expect([welfare?.fair, welfare?.overall]).toEqual(
      fair.length > 0 ? [best(fair), best(allOwners(data))] : [undefined, undefined],
    );
    const efficient = await solve(data, { require, pareto: true, certificate: true });
    expect(efficient.verdict).toBe(
      fair.some((owners) => failingRounds(data, owners, ['po@overall']).length === 0) ? 'yes' : 'no',
    );
    expect([certificate, efficient.certificate]).not.toContain(undefined);
    if (data.kind === 'mixed') return;
    const { alpha } = await solve(data, { require: 'ef', bestAlpha: true, certificate: true });
    expect(fairOwners(data, [`ef:${alpha}`])).not.toEqual([]);
    if (alpha !== '1') expect(fairOwners(data, [`ef:${new Fraction(alpha).add(1, 1e6).toFraction()}`])).toEqual([]);
  }));

test('Z3, and the native engine without shortcuts, give the same answers', () =>
  forQuestions(2, async (data, require) => {
    const answers = [];
    for (const options of [{}, { engine: 'z3' }, { withoutShortcut: 'all' }]) {
      const { verdict, welfare } = await solve(data, { require, maximize: 'egalitarian', ...options });
      answers.push([verdict, welfare?.fair, welfare?.overall, (await cycles(data, { require, ...options })).verdict]);
    }
    expect(answers).toEqual([answers[0], answers[0], answers[0]]);
  }));

test('additive values written as a table give the same answers', () => {
  const additive = bundleInstances().map(({ bundleValues, ...rest }) => ({
    ...rest,
    values: bundleValues.map((row) => row.slice(1, 1 + Math.log2(row.length))),
  }));
  const property = fc.asyncProperty(additive, requirementsAmong(NOTIONS), async (data, require) => {
    const answers = async (instance) => {
      const { verdict, survivors, endingInCycle } = await solve(instance, { require, count: true });
      const { welfare } = await solve(instance, { require, maximize: data.kind === 'goods' ? 'nash' : 'egalitarian' });
      const { alpha } = await solve(instance, { require: 'efx', bestAlpha: true });
      return [verdict, survivors, endingInCycle, welfare?.fair, welfare?.overall, alpha];
    };
    expect(await answers(asTable(data))).toEqual(await answers(data));
  });
  return fc.assert(property, runs(25));
});

test("the library's definitions of the four classes agree with brute force", () => {
  const names = ['submodular', 'supermodular', 'subadditive', 'superadditive'];
  // A user's class goes by its formula, where the library's own are decided by code.
  const own = Definitions.of({ define: names.map((name) => `class my-${name} "my ${name}": meets("${name}")`) });
  const property = fc.property(fc.oneof(bundleInstances(), bundleInstances({ monotone: false })), (data) => {
    const found = names.filter((name) => isInClasses(anyInstanceFromData(data), [own.named(`my-${name}`)]));
    expect(found).toEqual(classesOf(data).filter((name) => names.includes(name)));
  });
  fc.assert(property, runs(40));
});

test('convert carries an instance to another δ or model with the same fair allocations', () =>
  forQuestions(15, async (data, require) => {
    const count = async (instance) => (await solve(instance, { require, count: true })).survivors;
    for (const target of data.model === 'future' ? [{ toModel: 'cumulative' }, { toDelta: '1/5' }] : [{}]) {
      expect(await count((await convert(data, target)).instance)).toEqual(await count(data));
    }
  }));

const PAIR = {
  items: ['a', 'b'],
  bundleValues: [
    [0, 1, 1, 3],
    [0, 2, 1, 2],
  ],
};

test.each([
  [{ bundleValues: [[0, 1, 1]] }, {}, /3 values in a row, but 2 items make 4 bundles/],
  [{ ...PAIR, bundleValues: [[0, 1, 1, null]] }, {}, /bundle "\{a, b\}": the value is missing/],
  [PAIR, { missing: 'zero' }, /never filled in/],
  [{ bundleValues: [[1, 1]] }, {}, /the empty bundle must be worth 0/],
  [{ ...PAIR, values: [[1, 1]] }, {}, /not both/],
  [{ items: [...'abcdefghijklmnopq'], bundleValues: [[0, 1]] }, {}, /17 items go past the limit of 16/],
  [PAIR, { require: 'sd-ef1' }, /no standard meaning/],
  [PAIR, { require: 'mine', define: 'notion mine "mine": meets("sd-ef1")' }, /no standard meaning/],
  [
    { ...PAIR, bundleValues: [[0, 2, 1, 1]] },
    {},
    /needs monotone values, but "a1" has a lower number for "\{a, b\}" than for "\{a\}"/,
  ],
])('bad input is refused with its cause: %#', (data, options, cause) =>
  expect(solve(data, options)).rejects.toThrow(cause),
);

test('what needs additive values says so', async () => {
  await expect(allocate(PAIR, { algorithm: 'round-robin' })).rejects.toThrow(/round-robin needs additive values/);
  await expect(convert(PAIR, { to: 'fairpyx' })).rejects.toThrow(/needs additive values/);
  await expect(convert({ ...PAIR, model: 'cumulative' }, { toModel: 'future' })).rejects.toThrow(/cannot be carried/);
});

test("no answer rests on single items' values without saying so", async () => {
  const unnamed = await solve(PAIR);
  expect(unnamed.question.batches).toEqual([2]);
  expect(unnamed.notices.join()).toMatch(/all items are one batch/);
  expect((await solve(PAIR, { batches: [1, 1] })).notices.join()).toMatch(/such as \{a, b\}, are not used/);
});

test('EFX removes the goods that add to the envied bundle, whatever they are worth alone', async () => {
  const complements = { batches: [3], bundleValues: [[0, 0, 0, 0, 5, 5, 5, 6], Array(8).fill(0)] };
  const allocation = { a1: [], a2: ['g1', 'g2', 'g3'] };
  const define = 'notion mine "mine": meets("efx")';
  for (const require of ['efx', 'mine'])
    expect((await check(complements, allocation, { require, define })).verdict).toBe('no');
});

test("a user's class may keep a name that the library has gained", () => {
  const own = Definitions.of({ define: 'class submodular "mine": 0 = 1' }).named('submodular');
  expect([own.title, own.inLibrary, isInClasses(anyInstanceFromData(PAIR), [own])]).toEqual(['mine', false, false]);
});

test('the verifier rejects a certificate whose bundle values were changed, or that takes them for additive', async () => {
  const { certificate } = await solve(
    {
      batches: [2],
      bundleValues: [
        [0, 1, 1, 3],
        [0, 2, 1, 2],
      ],
    },
    { require: 'ef1', certificate: true },
  );
  const changed = {
    batches: [2],
    bundleValues: [
      [0, 1, 1, 4],
      [0, 2, 1, 2],
    ],
  };
  expect((await verify(certificate, { instance: changed })).reason).toMatch(
    /"\{g1, g2\}" to "a1" is 3 in the certificate/,
  );
  expect((await verify({ ...certificate, instance: { ...certificate.instance, ...changed } })).step).toBe('statement');
  const byRule = { ...certificate.fairness, notion: 'ef1', alpha: '1', eachBatch: false };
  expect((await verify({ ...certificate, fairness: byRule })).verdict).toBe('no');
});

test("a user's module is given each list's value as the model has it", async () => {
  const data = {
    delta: '1/2',
    batches: [2, 1],
    bundleValues: [
      [0, 1, 1, 5, 2, 9, 9, 9],
      [0, 1, 1, 1, 1, 1, 1, 1],
    ],
  };
  let seen = [];
  const module = ({ value, discountedValue, items }) => {
    seen = [value(0, [0, 1]), value(0, items), discountedValue(0, items)].map(Number);
    return [[0, 1], [2]];
  };
  const { failingRounds: failing } = await allocate(data, { module, require: 'ef' });
  expect(seen).toEqual([5, 7, 6]);
  expect(failing).toEqual(failingRounds({ model: 'future', ...data }, [0, 0, 1], ['ef']));
});
