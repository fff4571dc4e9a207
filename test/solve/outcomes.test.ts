import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { allocate, check, cycles, exhaust, prove, search, shrink, solve, verify } from '../../src/index.js';
import { bruteForce, define, ownerLists, questions, range, shapes } from '../support/brute-outcomes.js';

const runs = (count) => ({ seed: 23, numRuns: count * Number(process.env.FUZZ ?? 1) });
const itemCount = ({ batches }) => batches.reduce((sum, size) => sum + size);
const named = (A) => Object.fromEntries(A.map((S, i) => [`a${i + 1}`, S.map((g) => `g${g + 1}`)]));
const inBrute = (data) => ({ ...data, delta: new Fraction(data.delta ?? 1).valueOf() });

/** Rows and columns are often equal, so that only the data tells agents and items apart. */
const instances = shapes([2, 3], [[3], [4], [1, 2], [2, 2], [1, 1, 1], [1, 2, 1]]).chain(({ agents, ...shape }) => {
  const items = itemCount(shape);
  const row = fc.array(fc.constantFrom(1, 1, 1, 0, 2, 3), { minLength: items, maxLength: items });
  const rows = fc.oneof(
    row.map((shared) => range(agents).map(() => shared)),
    fc.array(row, { minLength: agents, maxLength: agents }),
  );
  return fc.tuple(rows, fc.nat(3), fc.boolean()).map(([values, form, discounts]) => {
    const capped = (own) =>
      range(2 ** items).map((set) =>
        Math.min(
          4,
          own.reduce((sum, value, g) => sum + value * ((set >> g) & 1), 0),
        ),
      );
    const delta = discounts && shape.model === 'future' && { delta: 0.5 };
    return { ...shape, ...delta, ...(form === 0 ? { bundleValues: values.map(capped) } : { values }) };
  });
});

test('solve, its certificates, check and allocate agree with brute force', async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(instances, questions, fc.nat(), async (instance, question, pick) => {
      const { fair, outcomes, meets } = bruteForce(instance, question);
      const options = { ...question, define };
      const result = await solve(instance, { ...options, count: true, certificate: true });
      expect(result.count).toBe(String(fair.length));
      expect((await verify(result.certificate)).verdict).toBe('yes');
      verdicts.add(result.verdict);
      if (fair.length > 0) expect(fair.map(named)).toContainEqual(result.allocation);
      const held = Object.values(result.allocation ?? {}).flat().length;
      expect(result.unallocated?.length).toBe(
        question.partial && fair.length > 0 ? itemCount(instance) - held : undefined,
      );
      expect((await allocate(instance, options)).verdict).toBe(result.verdict);
      const some = outcomes[pick % outcomes.length];
      if (!some) return;
      const isFair = question.require.every((text) => meets(some, text));
      expect((await check(instance, named(some), options)).verdict).toBe(isFair ? 'yes' : 'no');
    }),
    runs(50),
  );
  expect(verdicts.size).toBe(2);
});

test('the best welfare, Pareto-optimality and cycles are among the allocations that count', async () => {
  await fc.assert(
    fc.asyncProperty(instances, questions, async (instance, question) => {
      const { fair, outcomes, welfare, meets } = bruteForce(instance, question);
      const options = { ...question, define, certificate: true };
      const best = (all) => Math[instance.kind === 'chores' ? 'min' : 'max'](...all.map(welfare));
      const answers = [
        await solve(instance, { ...options, pareto: true }),
        await solve(instance, { ...options, maximize: 'utilitarian' }),
        await cycles(instance, options),
      ];
      expect(answers[0].verdict).toBe(fair.some((A) => meets(A, 'po@overall')) ? 'yes' : 'no');
      for (const { certificate } of answers) expect(certificate).toBeDefined();
      if (fair.length === 0) return;
      expect(new Fraction(answers[1].welfare.fair).valueOf()).toBe(best(fair));
      expect(new Fraction(answers[1].welfare.overall).valueOf()).toBe(best(outcomes));
    }),
    runs(15),
  );
});

test('Z3 agrees with brute force', async () => {
  await fc.assert(
    fc.asyncProperty(instances, questions, async (instance, question) => {
      const { fair } = bruteForce(instance, question);
      const result = await solve(instance, { ...question, define, engine: 'z3', count: fair.length < 4 });
      expect(result.verdict).toBe(fair.length > 0 ? 'yes' : 'no');
      if (fair.length < 4) expect(result.count).toBe(String(fair.length));
    }),
    runs(6),
  );
});

test('the δ at which solve fails are those at which brute force does', async () => {
  await fc.assert(
    fc.asyncProperty(instances, questions, async (given, question) => {
      const instance = { ...given, model: 'future' };
      const { failsFor } = await solve(instance, { ...question, define, delta: 'all' });
      const delta = 13 / 16;
      const isListed = failsFor.some(({ from, to }) => Number(from.about) < delta && delta < Number(to.about));
      expect(isListed).toBe(bruteForce({ ...instance, delta }, question).fair.length === 0);
    }),
    runs(20),
  );
});

const claims = fc.constantFrom({ claim: 'fair-exists' }, { claim: 'fair-exists' }, { claim: 'implies', given: 'ef1' });

function refutes(instance, question, { given }) {
  const { fair, outcomes, meets } = bruteForce(inBrute(instance), question);
  return given ? outcomes.some((A) => meets(A, given) && !fair.includes(A)) : fair.length === 0;
}

test('exhaust, prove, search and shrink agree with brute force over a grid', async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(shapes([2], [[3], [1, 2], [2, 1]]), questions, claims, async (shape, question, claim) => {
      const options = { ...shape, ...question, ...claim, define, jobs: 1 };
      const grid = ownerLists(6, 2).map((cells) => ({ ...shape, values: [cells.slice(0, 3), cells.slice(3)] }));
      const holds = !grid.some((instance) => refutes(instance, question, claim));
      verdicts.add(holds);
      const onGrid = [
        await exhaust({ ...options, values: '0,1' }),
        await prove({ ...options, values: '0,1', certificate: true }),
      ];
      const overAll = await prove({ ...options, certificate: true });
      for (const { verdict } of onGrid) expect(verdict).toBe(holds ? 'yes' : 'no');
      expect(overAll.certificate).toBeDefined();
      expect(overAll.verdict).toBe((await prove({ ...options, withoutShortcut: 'all' })).verdict);
      if (holds) return;
      expect(overAll.verdict).toBe('no');
      const found = await search({ ...options, seed: 1, timeout: 20 });
      const small = await shrink(found.instance, { ...question, ...claim, define });
      for (const { instance } of [...onGrid, overAll, found, small])
        expect(refutes(instance, question, claim)).toBe(true);
    }),
    runs(7),
  );
  expect(verdicts.size).toBe(2);
});

test('exhaust and prove agree with brute force over bundle values', async () => {
  await fc.assert(
    fc.asyncProperty(shapes([2], [[2]]), questions, async (shape, question) => {
      const options = {
        ...shape,
        ...question,
        claim: 'fair-exists',
        valuations: 'monotone',
        values: '0,1',
        define,
        jobs: 1,
      };
      const tables = ownerLists(3, 2).flatMap(([a, b, both]) => (both >= Math.max(a, b) ? [[0, a, b, both]] : []));
      const holds = tables.every((first) =>
        tables.every((second) => !refutes({ ...shape, bundleValues: [first, second] }, question, {})),
      );
      for (const run of [exhaust, prove]) expect((await run(options)).verdict).toBe(holds ? 'yes' : 'no');
    }),
    runs(10),
  );
});
