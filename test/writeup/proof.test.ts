import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { familyPattern } from '../../src/catalogue/entries.js';
import { certifyFamily } from '../../src/certificate/family.js';
import { exportCertificates, shrink, solve } from '../../src/index.js';
import { criterionFor } from '../../src/language/bundle-meanings.js';
import { parseCriterion, withPareto } from '../../src/language/criterion.js';
import { anyInstanceFromData } from '../../src/model/bundle-data.js';
import { instanceToData } from '../../src/model/instance.js';
import { rational } from '../../src/model/rational.js';
import { toModel } from '../../src/model/reduction.js';
import { Budget, finish } from '../../src/support/budget.js';
import { packageFile } from '../../src/support/paths.js';
import { writeProof } from '../../src/writeup/write.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import { cli, scratch } from '../support/cli.js';
import { anyRequirements } from '../support/random-definitions.js';
import { AWKWARD, entry } from './questions.js';
import { referee } from './reader.js';

function conditionsOf(instance, options = {}) {
  const criterion = options.pareto ? withPareto(parseCriterion(options)) : parseCriterion(options);
  return criterionFor(instance, criterion).requirements.map(({ notion, factor, scope }) => ({
    formula: notion.definitionFor(instance.kind).formula,
    factor,
    scope,
  }));
}

/** Solves, and has the proof of a "no" read back. */
async function refereed(data, options = {}, forms = ['latex']) {
  const result = await solve(data, { ...options, proof: true });
  // Random instances have some very long numbers.
  if (result.verdict === 'yes' || result.proofError?.includes('digits')) return undefined;
  expect(result.proofError).toBeUndefined();
  const instance = anyInstanceFromData(data);
  const check = (text) => referee(text, instance, conditionsOf(instance, options));
  expect(result.proof.latex.includes('or leaves it unallocated')).toBe(options.partial ?? false);
  for (const form of forms) expect(check(result.proof[form])).toBe(result.proofCases);
  return { ...result, check };
}

const needsNoData = ({ require }) => !/conflicts|capacities/.test(require);

const BOTH = ['latex', 'markdown'];

describe('a written proof is read back, and each line and the list of cases are checked', () => {
  test.each([
    ['eight-goods', {}, 34],
    ['eight-goods-future', {}, 34],
    ['nine-chores', {}, 41],
    ['sd-ef1-four-goods', { require: 'sd-ef1' }, 4],
    ['repeated-four-days', { require: ['ef1@each-batch', 'ef@overall'], pareto: true }, 34],
  ])('%s', async (name, options, most) => {
    expect(
      (await refereed(entry(name), options, name === 'eight-goods' ? BOTH : undefined)).proofCases,
    ).toBeLessThanOrEqual(most);
  });

  test('the family, for every n', async () => {
    const pattern = toModel(await familyPattern(), { model: 'future', delta: rational(1, 2) });
    const certificate = await certifyFamily(pattern, new Budget());
    const { contents, proofCases } = await exportCertificates(certificate, { to: 'latex' });
    const check = (text) => referee(text, pattern, conditionsOf(pattern));
    expect([check(contents['proof.tex']), proofCases]).toEqual([53, 53]);
    expect(() => check(contents['proof.tex'].replace('cases 1 to 13', 'cases 1 to 12'))).toThrow(/starting case/);
  });

  test('any definitions, scopes, weights, kinds and discounts', async () => {
    let proofs = 0;
    const questions = generalInstances({ agents: [2, 3], items: [1, 4] }).chain((instance) =>
      fc.tuple(fc.constant(instance), anyRequirements(instance.kind).filter(needsNoData), fc.boolean()),
    );
    await fc.assert(
      fc.asyncProperty(questions, async ([instance, options, partial]) => {
        if (await refereed(instanceToData(instance), { ...options, partial })) proofs++;
      }),
      runs(80),
    );
    expect(proofs).toBeGreaterThan(5);
  });

  test('one batch, where cases end before all items are given out', async () => {
    const seen = new Set();
    const notions = [
      'ef',
      'ef1',
      'ef2',
      'efx',
      'efx0',
      'eq1',
      'eqx',
      'wef1',
      'sd-ef1',
      'prop1',
      'propx',
      'pmms',
      'mms',
    ];
    const values = fc.array(fc.array(fc.nat(4), { minLength: 4, maxLength: 4 }), { minLength: 2, maxLength: 3 });
    const kinds = fc.constantFrom('goods', 'chores');
    const hard = fc.constantFrom('ef', 'prop');
    await fc.assert(
      fc.asyncProperty(values, kinds, fc.constantFrom(...notions), hard, async (values, kind, first, second) => {
        const result = await refereed({ values, kind, batches: [4], delta: '1/2' }, { require: [first, second] });
        for (const words of result?.proof.latex.match(/rest to|\w+ acceptable bundles/g) ?? []) seen.add(kind + words);
      }),
      runs(80),
    );
    expect(seen.size).toBe(4);
  });

  test("a user's own notion ends cases as early as the library's", async () => {
    const data = {
      values: [
        [5, 4, 3, 2, 1],
        [1, 3, 2, 2, 5],
      ],
      batches: [5],
      weights: [1, 3],
    };
    const define = `notion fussy "fussy": all me, you in agents: me = you or bundle(you) = {}
      or some x in bundle(you): 3 * v(me, bundle(you) - {x}) < v(me, bundle(me)) * weight(me)
      notion small "small": all i in agents: size(bundle(i)) <= 3`;
    const { proof, proofCases } = await refereed(data, { define, require: ['fussy', 'small'] });
    expect(proof.latex).toMatch(/\(R1\) rest to/);
    expect(proofCases).toBeLessThan(16);
  });

  test('chores that may stay unallocated need not fit into the shares', async () => {
    const data = { values: [[1], [1]], batches: [1], kind: 'chores' };
    expect((await refereed(data, { require: ['prop', 'po'] })).proof.latex).toContain('acceptable bundles');
    const define = 'notion none "none": size(unallocated) = 0';
    const { proof } = await refereed(data, { define, require: ['prop', 'none'], partial: true });
    expect(proof.latex).toContain('To~nobody');
  });

  test('data, feasibility and unallocated items', async () => {
    let proofs = 0;
    const define = readFileSync(packageFile('examples/definitions/6-outcomes.fair'), 'utf8');
    const list = (length, most) => fc.array(fc.nat(most), { minLength: length, maxLength: length });
    const instances = fc.record({
      values: fc.constantFrom(
        [
          [1, 1, 1],
          [1, 1, 1],
        ],
        [
          [1, 1, 2],
          [1, 1, 2],
        ],
        [
          [3, 1, 1],
          [1, 2, 0],
        ],
      ),
      batches: fc.constantFrom([3], [1, 2]),
      model: fc.constantFrom('future', 'cumulative'),
      data: fc.record({
        cost: fc.record({ items: list(3, 2) }),
        budget: fc.record({ agents: list(2, 4) }),
        touches: fc.record({ agentsByItems: fc.tuple(list(3, 1), list(3, 1)) }),
      }),
    });
    const questions = fc.record({
      require: fc.subarray(['ef', 'mms', 'ef1', 'charity', 'one-left@overall'], { minLength: 1 }),
      feasible: fc.subarray(['budgets', 'orientation']),
      partial: fc.boolean(),
      pareto: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(instances, questions, async (data, options) => {
        if (await refereed(data, { define, ...options })) proofs++;
      }),
      runs(32),
    );
    expect(proofs).toBeGreaterThan(5);
  });

  test('bundle values', async () => {
    let proofs = 0;
    const row = fc
      .array(fc.nat(3), { minLength: 8, maxLength: 8 })
      .map((parts) => parts.map((_, set) => Math.max(0, ...parts.filter((_, part) => part > 0 && !(part & ~set)))));
    const time = fc.constantFrom(
      { batches: [3] },
      { batches: [1, 2], model: 'cumulative' },
      { batches: [2, 1], model: 'future', delta: '2/3' },
    );
    const require = fc.subarray(['efx', 'ef1', 'mms', 'ef@overall', 'prop@each-batch', 'po'], { minLength: 1 });
    const kinds = fc.constantFrom('goods', 'chores');
    await fc.assert(
      fc.asyncProperty(fc.tuple(row, row), time, require, kinds, async (bundleValues, time, require, kind) => {
        if (await refereed({ bundleValues, kind, ...time }, { require })) proofs++;
      }),
      runs(32),
    );
    expect(proofs).toBeGreaterThan(5);
  });

  test.each([
    ['eight-goods', {}, ['12 < 17', '12 < 18'], ['& case 21', '& case 22'], [/\n34 &.*/, ''], ['$14$', '$15$']],
    [
      'mms-nine-goods',
      { require: 'mms' },
      ['$g_3g_4$ ($73 < 80$), ', ''],
      ['\\ge 40', '\\ge 41'],
      ['39 < 40 =', '38 < 40 ='],
    ],
  ])('%s, in which the reader finds each slip', async (name, options, ...slips) => {
    const { proof, proofCases, check } = await refereed(entry(name), options);
    expect(proofCases).toBeLessThanOrEqual(75);
    for (const slip of slips) expect(() => check(proof.latex.replace(...slip)), String(slip)).toThrow();
  });
});

test("users' names stay text", async () => {
  const { latex, markdown } = (await solve(AWKWARD.data, { ...AWKWARD.options, proof: true })).proof;
  expect(latex).toContain('\\textbackslash{}input\\{x\\} \\& \\$1\\_\\%');
  expect(latex.match(/\\end\{document\}|\\input|\\bad|中/g)).toEqual(['\\end{document}']);
  expect(markdown).toContain('&#60;b&#62;&#42;a&#42;');
  expect(markdown).not.toMatch(/<b>|\]\(|\\input|\\bad|_fair_|www\./);
});

test.each([
  ['B', ['B1', 'B2', 'x'], '$g_1$ is B1'],
  ['g', ['g1', 'g2', 'g3'], '$\\gamma_1$ is g1'],
])('no item is written as a bundle of the allocation %s', async (name, items, key) => {
  const define = `notion best "best": all ${name} in allocations, i in agents: v(i, ${name}(i)) <= v(i, bundle(i))`;
  const data = { ...AWKWARD.data, items };
  expect((await solve(data, { define, require: 'best', proof: true })).proof.latex).toContain(key);
});

describe('what cannot be written up is refused by name', () => {
  test.each([
    [(each) => Object.assign(each, { lottery: [] }), /key "lottery" of the certificate/],
    [(each) => Object.assign(each.fairness, { payments: true }), /key "payments"/],
    [(each) => Object.assign(each.instance, { prices: {} }), /key "prices" of the instance/],
    [(each) => Object.assign(each.proof, { adjustments: 1 }), /key "adjustments"/],
    [(each) => Object.assign(each.fairness.requirements[0], { scope: 'expected' }), /scope "expected"/],
    [(each) => Object.assign(each.fairness.requirements[0].definition.formula, { op: 'most' }), /"most" in a def/],
    [(each) => Object.assign(each, { claim: 'cycle-forced' }), /claim "cycle-forced"/],
  ])('a part of a certificate, %#', async (change, words) => {
    const { certificate } = await solve(entry('eight-goods'), { certificate: true });
    change(certificate);
    expect(() => finish(writeProof(certificate))).toThrow(words);
  });

  test.each([{ adjustments: 1 }, { bestAlpha: true }, { minAdjustments: true }])('%o', async (options) => {
    await expect(solve(entry('eight-goods'), { ...options, proof: true })).rejects.toThrow(/does not go with --proof/);
  });

  test('a proof that is too long points to the certificate, and the verdict stands', async () => {
    const values = [0, 1].map(() => [...Array(12).keys()].map((item) => (item === 0 ? 1 : 2 * item * item)));
    const define = 'notion even "even": all i, j in agents: v(i, bundle(i)) = v(i, bundle(j))';
    const result = await solve({ values, batches: [12] }, { define, require: 'even', proof: true });
    expect(result).toMatchObject({ verdict: 'no', proofError: expect.stringMatching(/than 500 cases.*certificate/) });
  });
});

test('the commands save a proof in the form that its name promises, and none for a yes', async () => {
  const { file } = scratch();
  const [certificate, markdown, none] = ['c.json', 'p.md', 'none.tex'].map((name) => file(name));
  const solved = await cli(['solve', 'eight-goods', '--proof', markdown, '--certificate', certificate, '--json']);
  expect([solved.code, solved.json.proofCases]).toEqual([1, 34]);
  expect((await cli(['export', certificate, '--to', 'markdown'])).stdout).toBe(readFileSync(markdown, 'utf8'));
  const fair = await cli(['solve', 'eight-goods-merged', '--proof', none, '--certificate', certificate]);
  expect([fair.code, fair.stderr]).toEqual([0, expect.stringContaining('its own proof')]);
  const refused = await cli(['export', certificate, '--out', none]);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('the claim "fair-allocation"')]);
  expect(existsSync(none)).toBe(false);
});

test('the terminal and the report give the argument from least acceptable bundles, case by case as the proof does', async () => {
  const { file } = scratch();
  const [proof, report] = ['p.md', 'r.html'].map((name) => file(name));
  const { stdout } = await cli(['solve', 'mms-nine-goods', '--require', 'mms', '--proof', proof, '--report', report]);
  const fromReduction = (text) =>
    /Call a bundle.*?no such allocation/s
      .exec(text)[0]
      .replace(/<\/?p>/g, '')
      .replaceAll('&#60;', '<')
      .replace(/\ba(?=\d)|[\s$*_{},]/g, '');
  const written = fromReduction(readFileSync(proof, 'utf8'));
  expect([stdout, readFileSync(report, 'utf8')].map(fromReduction)).toEqual([written, written]);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(/a3 needs a value of at least 40\..*own bundle \(39\) is less than/);
  expect(stdout).not.toContain('ways fail too');
});

test('shrink finds values with a shorter proof', async () => {
  const data = {
    values: [
      [6, 5, 4, 3, 2, 1],
      [6, 5, 4, 3, 2, 1],
    ],
    batches: [6],
  };
  const options = { require: 'ef' };
  const small = await shrink(data, { ...options, claim: 'fair-exists', keepShape: true, shortestProof: true });
  expect((await refereed(small.instance, options)).proofCases).toBe(small.proofCases);
  expect([small.proofCases, (await refereed(data, options)).proofCases > 5]).toEqual([1, true]);
  await expect(shrink(data, { claim: 'cycle-avoidable', shortestProof: true })).rejects.toThrow(/cycle-avoidable/);
});
