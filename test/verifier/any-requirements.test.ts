import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RejectedProof } from '../../src/certificate/certificate.js';
import { Certifier } from '../../src/certificate/one-instance.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { fairnessToData } from '../../src/language/stated.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { rational } from '../../src/model/rational.js';
import { Budget } from '../../src/support/budget.js';
import { packageFile } from '../../src/support/paths.js';
import { Random } from '../../src/support/random.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { libraryRequirements, randomRequirements } from '../support/random-definitions.js';
import { judge, mutate, resigned } from './mutants.js';
import { isTrue } from './truth.js';

const read = (path) => readFileSync(packageFile(path), 'utf8');
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(read('schemas/certificate.schema.json')));

function certifier(data, { given, assume, ...options }) {
  const criterion = parseCriterion(options);
  const stated = {
    ...criterion,
    given: given && parseCriterion({ require: given }).requirements,
    assumed: assume && [criterion.definitions.named(assume)],
  };
  return new Certifier(instanceFromData({ model: 'cumulative', ...data }), stated, new Budget());
}
const twice = (row) => [row, row];

const SAMPLES = {
  'no SD-EF1, in a class': () =>
    certifier(
      { batches: [2, 1, 1], values: twice([4, 1, 2, 3]) },
      { require: 'sd-ef1', assume: 'identical' },
    ).noneFair(),
  'three scopes': () =>
    certifier(
      {
        batches: [2, 2],
        values: [
          [1, 3, 1, 3],
          [1, 2, 1, 2],
        ],
      },
      { require: ['ef1@each-batch', 'ef@overall', 'po@overall', 'ef'] },
    ).cycles({ forced: false, owners: undefined }),
  'the best maximin factor': () =>
    certifier({ values: twice([1, 1, 2]) }, { require: 'mms' }).answer({ owners: [0, 1, 0], alpha: rational(1, 2) }),
  'weighted chores, discounted': () =>
    certifier(
      {
        model: 'future',
        delta: '1/2',
        kind: 'chores',
        weights: [1, 2],
        values: [
          [1, 2, 4],
          [3, 1, 2],
        ],
      },
      { require: 'wef1' },
    ).answer({ owners: [1, 0, 1] }),
  'welfare with mixed items': () =>
    certifier(
      {
        kind: 'mixed',
        values: [
          [-2, -2],
          [-3, -3],
        ],
      },
      {},
    ).answer({
      owners: [0, 1],
      welfare: { measure: 'utilitarian', fair: '-5', overall: '-4' },
    }),
  'an implication that fails': () =>
    certifier({ batches: [3], values: twice([1, 1, 2]) }, { require: 'mms', given: 'ef1' }).implicationFails([0, 1, 0]),
};

test.each(Object.keys(SAMPLES))('no false mutant of a certificate for %s is accepted', async (name) => {
  const certificate = await SAMPLES[name]();
  expect(isTrue(certificate)).toBe(true);
  expect(fitsSchema(certificate), JSON.stringify(fitsSchema.errors)).toBe(true);
  const random = new Random(1);
  const accepted = new Set();
  for (let count = 0; count < runs(500).numRuns; count++) {
    const mutant = mutate(certificate, random);
    if (typeof judge(mutant) !== 'string' || accepted.has(mutant.statement)) continue;
    expect(isTrue(mutant), JSON.stringify(mutant)).toBe(true);
    accepted.add(mutant.statement);
  }
  expect(accepted.size).toBeGreaterThan(3);
});

test.each([
  ['the library', libraryRequirements],
  ['random definitions', randomRequirements],
])('with %s, a claim is accepted exactly when brute force finds it true', async (_, requirements) => {
  const questions = generalInstances({ agents: [1, 3], items: [1, 4] }).chain((instance) =>
    fc.tuple(fc.constant(instance), requirements(instance.kind).map(parseCriterion), fc.nat()),
  );
  const seen = new Set();
  const exact = async ([instance, criterion, seed]) => {
    const [owners] = brute.fairAllocations(instance, criterion);
    const writer = new Certifier(instance, criterion, new Budget());
    const attempts = {
      'no-fair-allocation': () => writer.noneFair(),
      'no-fair-and-efficient': () => writer.answer({ pareto: true }),
      ...(owners && { 'fair-allocation': () => writer.answer({ owners }) }),
      ...(owners && { 'cycle-forced': () => writer.cycles({ forced: true, owners }) }),
    };
    const body = { fairness: fairnessToData(criterion, instance.kind), instance: instanceToData(instance), proof: {} };
    const random = new Random(seed);
    for (const [claim, attempt] of Object.entries(attempts)) {
      const made = await attempt().catch((error) => {
        if (!(error instanceof RejectedProof)) throw error;
      });
      expect(made !== undefined, claim).toBe(isTrue({ claim, ...body }));
      seen.add(`${claim} ${made !== undefined}`);
      const mutant = made && mutate(made, random);
      if (made && typeof judge(mutant) === 'string') expect(isTrue(mutant), JSON.stringify(mutant)).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(questions, exact), runs(80));
  expect(seen.size).toBeGreaterThanOrEqual(6);
});

test.each([
  ['a dropped node', (c) => c.proof.cases.tree.pop(), /the tree ends before every allocation is covered/],
  ['a node too many', (c) => c.proof.cases.tree.push(1), /there are nodes after the last one needed/],
  [
    'a reason given too early',
    (c) => Object.assign(c.proof.cases, { tree: [1] }),
    /node 1: the items of round \d have not/,
  ],
  [
    'a case left open',
    (c) => Object.assign(c.proof.cases, { tree: [0, 0, 0, 0, 0] }),
    /node 5: this case is left open/,
  ],
  ['a weaker scope', (c) => Object.assign(c.fairness.requirements[0], { scope: 'overall' }), /not asked at that round/],
  ['unequal weights, which end the symmetry', (c) => Object.assign(c.instance, { weights: [1, 2] }), /the tree ends/],
  [
    'a class that the instance is not in',
    (c) => c.instance.values[0].splice(0, 1, 5),
    /^fairness.assumed: .* not in the class/,
  ],
  ['a premise', (c) => Object.assign(c.fairness, { given: c.fairness.requirements }), /this claim is no implication/],
  ['version 1', (c) => Object.assign(c, { version: 1 }), /^fairness: the key "requirements" is unknown/],
])('%s is rejected with the step named', async (_, change, message) => {
  const certificate = await SAMPLES['no SD-EF1, in a class']();
  change(certificate);
  expect(judge(resigned(certificate)).message).toMatch(message);
});

test.each([
  ['alpha <= 0.5', true],
  ['alpha <= 0.5 or alpha = 0.75', false],
  ['alpha <= 0.5 or alpha >= 1', false],
  ['alpha < 0.5001', false],
])('1/2 is the best factor for %s: %s', async (formula, best) => {
  const writer = certifier({ values: [[1]] }, { define: `notion mine "Mine": ${formula}`, require: 'mine' });
  const made = writer.answer({ owners: [0], alpha: rational(1, 2) });
  if (best) expect((await made).statement).toContain('none reaches a factor above 1/2.');
  else await expect(made).rejects.toThrow('this case is left open');
});

test('a formula that would take too long is refused before its first combination', async () => {
  const writer = certifier({ batches: [40], values: twice(Array(40).fill(1)) }, { require: 'po' });
  await expect(writer.answer({ owners: Array(40).fill(0) })).rejects.toThrow(
    'a nest of quantifiers goes past the limit',
  );
});
