import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { solve, verify } from '../../src/index.js';
import { criterionToData } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { criteria, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';

/** The most agents above 0, and then the largest product of theirs. */
function bestNash(instance, allocations) {
  const scores = allocations.map((owners) => brute.utilities(instance, owners).filter((utility) => utility.gt(0)));
  const agents = Math.max(...scores.map(({ length }) => length));
  const products = scores
    .filter(({ length }) => length === agents)
    .map((u) => u.reduce((a, b) => a.mul(b), new Fraction(Math.min(1, agents))));
  return [agents, products.reduce((a, b) => (a.gt(b) ? a : b)).toFraction()];
}

const sparse = fc.tuple(fc.integer({ min: 2, max: 4 }), fc.integer({ min: 1, max: 4 })).chain(([agents, items]) => {
  const row = fc.array(fc.constantFrom(0, 0, 0, '1/3', 1, 2, 7), { minLength: items, maxLength: items });
  return fc.record({
    values: fc.array(row, { minLength: agents, maxLength: agents }),
    delta: fc.constantFrom(1, '1/2'),
  });
});

test.each([
  ['native', 80],
  ['z3', 8],
])('with zeros, the %s engine finds the most agents above 0 first, and certifies it', async (engine, cases) => {
  const property = fc.asyncProperty(sparse, criteria(), async (data, criterion) => {
    const instance = instanceFromData(data);
    const fair = brute.fairAllocations(instance, criterion);
    fc.pre(fair.length > 0);
    const { welfare, certificate } = await solve(data, {
      ...criterionToData(criterion),
      engine,
      maximize: 'nash',
      certificate: true,
    });
    const agents = (key) => welfare.aboveZero?.[key] ?? data.values.length;
    expect([agents('fair'), welfare.fair]).toEqual(bestNash(instance, fair));
    expect([agents('overall'), welfare.overall]).toEqual(bestNash(instance, brute.allAllocations(instance)));
    expect((await verify(certificate)).verdict).toBe('yes');
  });
  await fc.assert(property, runs(cases));
});

test('an agent who values nothing does not make a dominated allocation the best', async () => {
  const data = {
    values: [
      [3, 0],
      [0, 0],
      [1, 2],
    ],
    batches: [2],
  };
  for (const require of ['ef1', 'prop1']) {
    const { welfare, certificate } = await solve(data, { require, maximize: 'nash', certificate: true });
    expect(welfare).toMatchObject({
      overall: '6',
      aboveZero: { overall: 2 },
      overallAllocation: { a1: ['g1'], a3: ['g2'] },
    });
    expect(certificate.statement).toContain('6 for 2 agents among all');
    const stepWith = async (changes) =>
      (await verify({ ...certificate, proof: { ...certificate.proof, ...changes } })).step;
    expect(await stepWith({ aboveZero: { fair: 2, overall: 3 } })).toBe('proof.overall');
    expect(await stepWith({ aboveZero: undefined })).toBe('proof.fair');
    const worse = { allocation: { a1: [], a2: ['g1'], a3: ['g2'] }, fair: '2', aboveZero: { fair: 1, overall: 2 } };
    expect(await stepWith(worse)).toMatch(/^proof.cases/);
  }
});
