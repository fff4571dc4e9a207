// Linear unknowns, lotteries, payments and lists, against brute force and against HiGHS.

import Ajv2020 from 'ajv/dist/2020.js';
import fc from 'fast-check';
import loadHighs from 'highs';
import { expect, test } from 'vitest';
import { check, exhaust, prove, search, solve, verify } from '../../src/index.js';
import { solveSystem } from '../../src/model/linear-system.js';
import { runs } from '../support/arbitraries.js';
import { asTable } from '../support/brute-bundles.js';
import { bruteForce, define as constraints, range, shapes } from '../support/brute-outcomes.js';
import { readPage } from '../support/shell.js';

const fitsSchema = new Ajv2020({ strict: false }).compile(JSON.parse(readPage('schemas/certificate.schema.json')));
const highs = await loadHighs();
const terms = (coefficients, name = 'x') =>
  coefficients.map((c, k) => `${c < 0 ? '-' : '+'} ${Math.abs(c)} ${name}${k}`).join(' ');
const maximize = (objective, rows, bounds = '') =>
  highs.solve(
    `Maximize\n ${objective}\nSubject To\n${rows.map((row, k) => ` r${k}: ${row}\n`).join('')}Bounds\n${bounds}\nEnd`,
  );
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
const named = (A) => Object.fromEntries(A.map((S, i) => [`a${i + 1}`, S.map((g) => `g${g + 1}`)]));

const instances = fc.noBias(
  shapes([2, 3], [[3], [1, 1, 1], [2, 2], [1, 2, 1]]).chain(({ agents, ...shape }) =>
    fc
      .tuple(list(list(fc.integer({ min: 0, max: 4 }), total(shape.batches)), agents), fc.nat(3))
      .map(([values, twist]) => ({
        ...shape,
        values: twist === 0 ? values.with(1, values[0]) : values,
        ...(twist === 1 && shape.model === 'future' && { delta: 0.5 }),
      })),
  ),
);
const outcomes = fc.record({
  feasible: fc.subarray(['room', 'apart', 'may'], { maxLength: 1 }),
  partial: fc.constantFrom(false, false, true),
});

/** What a set is worth overall, with costs negative. */
function utilityIn({ values, batches, delta = 1, kind }) {
  const rounds = batches.flatMap((size, round) => range(size).map(() => round));
  return (i, S) => (kind === 'chores' ? -1 : 1) * total(S.map((g) => values[i][g] * delta ** rounds[g]));
}

test('a linear system has numbers exactly when HiGHS finds some', () => {
  const small = fc.integer({ min: -2, max: 2 });
  const rows = fc.array(fc.record({ form: list(small, 3), constant: small, strict: fc.boolean() }), {
    minLength: 3,
    maxLength: 8,
  });
  fc.assert(
    fc.property(fc.noBias(rows), (given) => {
      const exact = given.map(({ form, constant, strict }) => ({
        form: form.map(BigInt),
        constant: BigInt(constant),
        strict,
      }));
      const stated = given.map(
        ({ form, constant, strict }) => `${terms(form)} - ${Number(strict)} gap >= ${-constant}`,
      );
      const { Status, ObjectiveValue } = maximize('gap', stated, 'x0 free\nx1 free\nx2 free\ngap <= 1');
      const { numbers } = solveSystem({ rows: exact, choices: [] }, 3);
      expect(numbers !== undefined).toBe(Status === 'Optimal' && ObjectiveValue > 1e-6);
    }),
    runs(35),
  );
});

test('fpo holds exactly when no fractional allocation dominates', async () => {
  const cases = fc.tuple(
    fc.constantFrom('goods', 'chores', 'mixed'),
    list(list(fc.integer({ min: -2, max: 3 }), 3), 3),
    list(fc.nat(2), 3),
    fc.boolean(),
  );
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(fc.noBias(cases), async ([kind, signed, random, greedy]) => {
      const values = kind === 'mixed' ? signed : signed.map((row) => row.map(Math.abs));
      const u = values.map((row) => row.map((value) => (kind === 'chores' ? -value : value)));
      const owners = random.map((owner, g) =>
        greedy && g > 0 ? range(3).sort((i, j) => u[j][g] - u[i][g])[0] : owner,
      );
      const A = range(3).map((i) => range(3).filter((g) => owners[g] === i));
      const own = A.map((S, i) => total(S.map((g) => u[i][g])));
      const rows = range(3).flatMap((k) => [
        `${terms(u[k], `x${k}_`)} >= ${own[k]}`,
        `x0_${k} + x1_${k} + x2_${k} = 1`,
      ]);
      const best = maximize(u.map((row, i) => terms(row, `x${i}_`)).join(' '), rows).ObjectiveValue;
      const { verdict } = await check({ values, kind, batches: [3] }, named(A), { require: 'fpo' });
      verdicts.add(verdict);
      expect(verdict).toBe(best > total(own) + 1e-6 ? 'no' : 'yes');
    }),
    runs(35),
  );
  expect(verdicts.size).toBe(2);
});

const define = `${constraints}
notion priced "Priced": some p in numbers(items): (all g in items: p(g) > 0)
  and all i, j in agents: size(bundle(j)) = 0 or some g in bundle(j):
    (sum h in bundle(i): p(h)) >= (sum h in bundle(j): p(h)) - p(g) and (v(i, g) > v(j, g) implies p(g) != 1)
notion market "Market": some w in numbers(agents), p in numbers(items): all i in agents:
  w(i) > 0 and (sum g in bundle(i): p(g)) = 1 and all g in items: w(i) * v(i, g) <= p(g) and (g in bundle(i) implies w(i) * v(i, g) = p(g))
notion stuck "Stuck": all p in numbers(agents): some i, j in agents: v(i, bundle(i)) + p(i) < v(i, bundle(j)) + p(j)
notion even "Even": all i, j in agents: size(bundle(i)) = size(bundle(j))
notion squares "Squares": all i in agents: size(bundle(i)) * size(bundle(i)) <= 2`;

test('notions with unknowns are solved alike with and without shortcuts, and certified either way', async () => {
  const notion = fc.tuple(
    fc.constantFrom('fpo', 'envy-freeable', 'priced', 'market', 'stuck'),
    fc.constantFrom('', '@overall', '@each-batch'),
  );
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(instances, fc.noBias(notion), async (instance, parts) => {
      const options = { define, require: ['ef1', parts.join('')] };
      const { verdict, certificate } = await solve(instance, { ...options, certificate: true });
      verdicts.add(verdict);
      expect(certificate.claim).toBe(verdict === 'yes' ? 'fair-allocation' : 'no-fair-allocation');
      const [on, off] = [
        await solve(instance, { ...options, list: true }),
        await solve(instance, { ...options, list: true, withoutShortcut: 'all' }),
      ];
      expect(on.allocations).toEqual(off.allocations);
    }),
    runs(14),
  );
  expect(verdicts.size).toBe(2);
});

/** Each agent's heaviest simple path of envy, or undefined if some reassignment of the bundles raises the welfare. */
function paymentsFor(A, u) {
  const paths = (path) => [
    path,
    ...range(A.length).flatMap((next) => (path.includes(next) ? [] : paths([...path, next]))),
  ];
  const weight = (path) => total(path.slice(1).map((j, k) => u(path[k], A[j]) - u(path[k], A[path[k]])));
  if (A.some((_, i) => paths([i]).some((path) => weight([...path, i]) > 0))) return undefined;
  return A.map((_, i) => Math.max(...paths([i]).map(weight)));
}
const numberOf = (text) =>
  text
    .split('/')
    .map(Number)
    .reduce((above, below) => above / below);

test('the list and the least subsidy are those of brute force', async () => {
  await fc.assert(
    fc.asyncProperty(
      instances,
      outcomes,
      fc.constantFrom('ef1', 'ef1@overall', 'prop@overall'),
      fc.boolean(),
      async (instance, rest, notion, asBundles) => {
        const question = { require: [notion], ...rest };
        const { fair } = bruteForce(instance, question);
        const [given, options] = [asBundles ? asTable(instance) : instance, { ...question, define }];
        const texts = (allocations) => allocations.map((each) => JSON.stringify(each)).sort();
        expect(texts((await solve(given, { ...options, list: true })).allocations)).toEqual(texts(fair.map(named)));
        const totals = fair
          .map((A) => paymentsFor(A, utilityIn(instance)))
          .flatMap((each) => (each ? total(each) : []));
        const freeable = await solve(given, { ...options, require: [notion, 'envy-freeable@overall'], list: true });
        expect(freeable.allocations).toHaveLength(totals.length);
        const { subsidy, certificate } = await solve(given, { ...options, minSubsidy: true, certificate: true });
        expect((await solve(given, { ...options, minSubsidy: true, withoutShortcut: 'all' })).subsidy).toBe(subsidy);
        expect(subsidy && numberOf(subsidy)).toBe(totals.length > 0 ? Math.min(...totals) + 0 : undefined);
        expect(certificate.claim).toBe(
          subsidy ? 'least-subsidy' : fair.length > 0 ? 'no-subsidy' : 'no-fair-allocation',
        );
      },
    ),
    runs(16),
  );
});

const MARGINS = {
  ef: (A, u) => A.flatMap((S, i) => A.map((T) => u(i, S) - u(i, T))),
  prop: (A, u, items) => A.map((S, i) => A.length * u(i, S) - u(i, items)),
  even: (A) => A.flatMap((S) => A.map((T) => S.length - T.length)),
  squares: (A) => A.map((S) => 2 - S.length ** 2),
};

test('a lottery exists exactly when HiGHS can mix all fair allocations into one', async () => {
  const asked = fc.tuple(
    fc.subarray(Object.keys(MARGINS), { minLength: 1, maxLength: 2 }),
    fc.subarray(['ef1', 'po@overall']),
  );
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(
      instances,
      outcomes,
      fc.noBias(asked),
      fc.boolean(),
      async (instance, rest, [expected, require], asBundles) => {
        const { fair } = bruteForce(instance, { require, ...rest });
        const items = range(total(instance.batches));
        const columns = fair.map((A) => expected.flatMap((name) => MARGINS[name](A, utilityIn(instance), items)));
        const rows = columns[0]?.map((_, row) => `${terms(columns.map((column) => column[row]))} >= 0`);
        const exists =
          rows !== undefined && maximize('x0', [...rows, `${terms(fair.map(() => 1))} = 1`]).Status === 'Optimal';
        const given = asBundles ? asTable(instance) : instance;
        const options = { ...rest, define, require: [...require, ...expected.map((name) => `${name}@expected`)] };
        const answer = await solve(given, { ...options, certificate: true });
        verdicts.add(answer.verdict);
        expect([answer.verdict, answer.certificate.claim]).toEqual(
          exists ? ['yes', 'fair-lottery'] : ['no', 'no-fair-lottery'],
        );
        expect((await solve(given, { ...options, withoutShortcut: 'all' })).verdict).toBe(answer.verdict);
        if (exists) expect((await check(given, answer, options)).verdict).toBe('yes');
      },
    ),
    runs(22),
  );
  expect(verdicts.size).toBe(2);
});

const TWO_GOODS = {
  values: [
    [1, 2],
    [1, 3],
  ],
  batches: [2],
};
const IMPOSSIBLE = ['ef1', 'fpo', 'ef@expected'];

test('search and exhaust find that a lottery cannot always be over EF1 and fPO allocations', async () => {
  const shape = { claim: 'fair-exists', agents: 2, batches: [2], jobs: 1 };
  const found = await search({ ...shape, require: IMPOSSIBLE, seed: 1, certificate: true });
  expect(found.certificate.claim).toBe('no-fair-lottery');
  expect((await search({ ...shape, claim: 'round-robin', require: 'fpo', seed: 1 })).verdict).toBe('yes');
  expect((await exhaust({ ...shape, require: IMPOSSIBLE, values: '1..3' })).verdict).toBe('no');
  expect(await exhaust({ ...shape, require: ['ef1', 'ef@expected'], values: '1..3' })).toMatchObject({
    verdict: 'yes',
    instances: '81',
  });
});

test('check says which allocation of a lottery fails, and what fails in expectation', async () => {
  const [even, swapped] = [named([[0], [1]]), named([[1], [0]])];
  const lottery = [
    { probability: '3/4', allocation: even },
    { probability: 0.25, allocation: swapped },
  ];
  expect((await check(TWO_GOODS, lottery, { require: IMPOSSIBLE })).violations).toMatchObject([
    { requirement: 'fpo', draw: 2 },
    { scope: 'expected', agent: 'a1', other: 'a2', comparisons: [{ left: '5/4', right: '7/4' }] },
  ]);
  await expect(check(TWO_GOODS, lottery.slice(1))).rejects.toThrow('add up to 1/4');
});

test('a certificate with changed numbers is rejected', async () => {
  const swap = (certificate) =>
    Object.assign(certificate.proof.lottery[0], { probability: '1/4' }) &&
    Object.assign(certificate.proof.lottery[1], { probability: '3/4' });
  const changes = [
    [{ require: ['ef1', 'fpo'] }, ({ proof }) => proof.numbers[0].splice(0, 2, '2', '1'), 'do not meet'],
    [{ require: ['ef1', 'fpo'] }, ({ proof }) => delete proof.numbers, 'no quantifier over numbers'],
    [{ require: IMPOSSIBLE }, ({ proof }) => proof.weights.fill('0'), 'less than 0'],
    [{ require: IMPOSSIBLE }, ({ proof }) => proof.cases.reasons.at(-1).numbers[0].farkas.shift(), 'contradiction'],
    [{ require: ['ef1', 'ef@expected'] }, swap, 'fails in expectation'],
    [{ require: ['ef1', 'ef@expected'] }, ({ proof }) => proof.lottery.pop(), 'add up to 1'],
    [
      { require: IMPOSSIBLE },
      (certificate) => Object.assign(certificate, { claim: 'no-fair-allocation' }),
      'not about lotteries',
    ],
    [
      { minSubsidy: true },
      ({ proof }) => Object.assign(proof, { subsidy: '1/2', payments: { a1: '1/2', a2: '0' } }),
      'still envies',
    ],
    [
      { minSubsidy: true },
      ({ proof }) => Object.assign(proof, { subsidy: '2', payments: { a1: '2', a2: '0' } }),
      'smaller total',
    ],
  ];
  for (const [options, change, reason] of changes) {
    const { certificate } = await solve(TWO_GOODS, { ...options, certificate: true });
    expect(fitsSchema(certificate), JSON.stringify(fitsSchema.errors)).toBe(true);
    change(certificate);
    expect(await verify(JSON.stringify(certificate))).toMatchObject({
      verdict: 'no',
      reason: expect.stringContaining(reason),
    });
  }
});

test('the verifier refuses unknowns whose verdict depends on the unit of the values', async () => {
  const options = {
    define: 'notion mine "Mine": some p in numbers(agents): all i in agents: p(i) >= v(i, items) and p(i) >= 0',
    require: 'mine',
  };
  const { certificate } = await solve(TWO_GOODS, { ...options, certificate: true });
  const changed = JSON.stringify(certificate).replace('"value":"0"', '"value":"1"');
  expect((await verify(changed)).reason).toContain('unit of the values');
});

test.each([
  ['some p in numbers(agents): all i in agents: p(i) * p(i) > 0', 'linear in its unknowns'],
  ['some p in numbers(items): size({g in items: p(g) > 0}) = 1', 'linear in its unknowns'],
  ['some p in numbers(agents): all i in agents: p(i) <= 1 and p(i) >= v(i, items)', 'unit of the values'],
  ['some p in numbers(agents): all q in numbers(agents), i in agents: p(i) >= q(i)', 'bound together'],
  ['some p in numbers(agents): all g in items: p(g) > 0', 'an agent is expected'],
  ['all i in agents: some p in numbers(bundle(i)): 1 = 1', 'numbers(agents) or numbers(items)'],
])('%s is refused', async (formula, cause) => {
  await expect(solve(TWO_GOODS, { define: `notion mine "Mine": ${formula}`, require: 'mine' })).rejects.toThrow(cause);
});

test('what cannot take a part refuses it by name', async () => {
  const shape = { claim: 'fair-exists', agents: 2, batches: [2] };
  for (const require of ['fpo', 'ef@expected']) {
    await expect(prove({ ...shape, require })).rejects.toThrow(/which prove does not take. search and exhaust do/);
    for (const other of [{ engine: 'z3' }, { bestAlpha: true }, { adjustments: 1 }, { delta: 'all' }]) {
      await expect(solve(TWO_GOODS, { require, ...other })).rejects.toThrow(`does not go with ${Object.keys(other)}`);
    }
  }
  await expect(solve(TWO_GOODS, { require: 'ef1@expected' })).rejects.toThrow('ranges over bundle(j)');
  await expect(solve(TWO_GOODS, { require: 'fpo', partial: true })).rejects.toThrow('--partial');
  const meeting = { define: 'notion mine "Mine": meets("fpo")', require: 'mine' };
  await expect(solve(asTable(TWO_GOODS), meeting)).rejects.toThrow('bundle values');
  await expect(search({ ...shape, claim: 'cycle-avoidable', require: 'ef@expected' })).rejects.toThrow('fair-exists');
});

test('a released file may use the new names as its own', async () => {
  const own = `notion fpo "fPO": all numbers in allocations, entry in agents: size(numbers(entry)) <= 1
    notion envy-freeable "envy-freeable": meets("fpo")`;
  const { verdict, certificate } = await solve(TWO_GOODS, { define: own, require: 'envy-freeable', certificate: true });
  expect([verdict, certificate.claim]).toEqual(['no', 'no-fair-allocation']);
});

test('the lottery that the manual gives for two agents is EF1 at every round and envy-free in expectation', async () => {
  const values = list(list(fc.integer({ min: 0, max: 9 }), 12), 2);
  await fc.assert(
    fc.asyncProperty(values, fc.constantFrom('goods', 'chores'), async (rows, kind) => {
      const held = [[], []];
      let piles = [[], []];
      const lead = (i) => total(piles[0].map((g) => rows[i][g])) - total(piles[1].map((g) => rows[i][g]));
      for (const g of range(12)) {
        piles[lead(0) > 0 ? 1 : 0].push(g);
        if (lead(0) * lead(1) > 0) continue;
        const inOrder = lead(0) >= lead(1) === (kind === 'goods');
        for (const i of [0, 1]) held[i].push(...piles[inOrder ? i : 1 - i]);
        piles = [[], []];
      }
      const lottery = [piles, piles.toReversed()].map((last) => ({
        probability: '1/2',
        allocation: named(held.map((own, i) => [...own, ...last[i]])),
      }));
      const instance = { values: rows, kind, model: 'cumulative', batches: range(12).map(() => 1) };
      expect((await check(instance, lottery, { require: ['ef1', 'ef@expected'] })).verdict).toBe('yes');
    }),
    runs(30),
  );
});
