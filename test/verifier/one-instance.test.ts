import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Certifier } from '../../src/certificate/one-instance.js';
import { cycles, readInstance, solve } from '../../src/index.js';
import { criterionToData, PLAIN_EF1 } from '../../src/language/criterion.js';
import { fairnessToData } from '../../src/language/stated.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { Budget } from '../../src/support/budget.js';
import { packageFile } from '../../src/support/paths.js';
import { Random } from '../../src/support/random.js';
import { criteria, instances, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { casePath } from '../support/cli.js';
import { judge, mutate, resigned } from './mutants.js';
import { isTrue } from './truth.js';

const load = (name) => readInstance(casePath(name));
const made = async (command, instance, options = {}) =>
  (await command(await instance, { ...options, certificate: true })).certificate;
const twins = { model: 'cumulative', batches: [3, 3], values: [0, 1].map(() => [0, 1, 5, 0, 1, 5]) };
const SAMPLES = {
  'a witness': () =>
    made(solve, {
      delta: '1/2',
      batches: [2, 1, 1],
      values: [
        [3, 1, 4, 2],
        [2, 2, 1, 5],
      ],
    }),
  'no fair allocation': () => made(solve, load('eight-goods')),
  'discounted values': () => made(solve, load('eight-goods-future')),
  chores: () => made(solve, load('nine-chores')),
  'equal agents in a crowded batch': () =>
    made(
      solve,
      { batches: [1, 1, 3], values: [0, 1, 2].map(() => [9, 2, 1, 1, 1]) },
      { notion: 'efx', eachBatch: true },
    ),
  'a forced cycle': () => made(cycles, load('seven-goods-cycle')),
  'everyone envied': async () => {
    const instance = instanceFromData(await load('seven-goods-cycle'));
    return new Certifier(instance, PLAIN_EF1, new Budget()).alwaysBlocked(brute.fairAllocations(instance)[0]);
  },
  'the best factor': () =>
    made(
      solve,
      {
        values: [
          [2, 1, 1],
          [2, 1, 1],
        ],
      },
      { notion: 'efx', bestAlpha: true },
    ),
  'Pareto-optimality': () =>
    made(
      solve,
      {
        model: 'cumulative',
        values: [
          [11, 11, 20, 20],
          [20, 20, 11, 11],
        ],
      },
      { pareto: true },
    ),
  'worthless items': () =>
    made(
      solve,
      {
        kind: 'chores',
        batches: [2, 1, 1],
        values: [
          [0, 1, 0, 0],
          [0, 2, 2, 0],
        ],
      },
      { maximize: 'utilitarian' },
    ),
  welfare: () => made(solve, twins, { maximize: 'nash' }),
};

test.each(Object.keys(SAMPLES))('no false mutant of a certificate for %s is accepted', async (name) => {
  const certificate = await SAMPLES[name]();
  expect(judge(certificate)).toBe(certificate.statement);
  const random = new Random(1);
  const decided = new Set();
  let rejected = 0;
  for (let count = 0; count < runs(150).numRuns; count++) {
    const mutant = mutate(certificate, random);
    if (typeof judge(mutant) !== 'string') rejected++;
    else if (!decided.has(mutant.statement)) expect(isTrue(mutant), JSON.stringify(mutant)).toBe(true);
    decided.add(judge(mutant));
  }
  expect(rejected).toBeGreaterThan(50);
});

describe.each(REMOVAL_NOTIONS)('$name', (notion) => {
  test('whatever solve and cycles answer, the verifier accepts a true statement', async () => {
    const questions = fc.constantFrom(
      {},
      {},
      { bestAlpha: true },
      { pareto: true },
      { maximize: 'egalitarian' },
      'cycles',
    );
    const property = fc.asyncProperty(
      instances({ agents: [1, 3], items: [1, 5] }),
      criteria([notion]),
      questions,
      async (instance, criterion, question) => {
        const options = { ...criterionToData(criterion), ...(question !== 'cycles' && question) };
        const certificate = await made(question === 'cycles' ? cycles : solve, instanceToData(instance), options);
        expect(judge(certificate)).toBe(certificate.statement);
        expect(isTrue(certificate)).toBe(true);
      },
    );
    await fc.assert(property, runs(120));
  });

  test('a witness is accepted exactly when it is fair', () => {
    const property = fc.property(
      instances({ agents: [2, 3], items: [2, 6] }),
      criteria([notion]),
      fc.nat(),
      (instance, criterion, seed) => {
        const random = new Random(seed);
        const owners = instance.items.map(() => random.below(instance.agents.length));
        const allocation = Object.fromEntries(
          instance.agents.map((name, agent) => [name, instance.items.filter((_, item) => owners[item] === agent)]),
        );
        const body = {
          claim: 'fair-allocation',
          fairness: fairnessToData(criterion, instance.kind),
          instance: instanceToData(instance),
          proof: { allocation },
        };
        const accepted = typeof judge(resigned({ format: 'envyproof-certificate', version: 2, ...body })) === 'string';
        expect(accepted).toBe(brute.failingRounds(instance, owners, criterion).length === 0);
      },
    );
    fc.assert(property, runs(200));
  });
});

test.each([
  [
    'a changed value',
    (c) => c.instance.values[2].splice(7, 1, 1),
    /^proof.cases, item g8, state \d+, given to a\d: agent 3 does not fail/,
  ],
  ['a changed value that the proof survives', (c) => c.instance.values[2].splice(7, 1, 17), /^statement: it differs/],
  [
    'a dropped branch',
    (c) => c.proof.cases.items[3].states[1].pop(),
    /^proof.cases, item g4, state 2: no branch gives the item to a3/,
  ],
  ['a dropped item', (c) => c.proof.cases.items.pop(), /^proof.cases, item g8/],
  ['a false merge', (c) => Object.assign(c.proof.cases.items[0].states[0][2], { next: 1 }), /does not lead to state 1/],
  [
    'another statement',
    (c) => Object.assign(c, { statement: 'No allocation is ever fair.' }),
    /^statement: it differs/,
  ],
  ['a later version', (c) => Object.assign(c, { version: 3 }), /^version/],
  ['an unknown key', (c) => Object.assign(c.proof, { trust: true }), /^proof: the key "trust" is unknown/],
])('%s is rejected with the step named', async (_, change, message) => {
  const certificate = await SAMPLES['no fair allocation']();
  change(certificate);
  expect(judge(certificate).message).toMatch(message);
});

test('text that people and programs would read differently is rejected', async () => {
  const text = JSON.stringify(await SAMPLES['no fair allocation']());
  expect(judge(text.slice(0, -20)).message).toMatch(/^the file: it is cut off/);
  expect(judge(text.replace('"kind"', '"kind":"chores","kind"')).message).toMatch(/a key is repeated/);
  expect(judge(text.replace('[[2,', '[[2.00000000000000000001,')).message).toMatch(/must be written "p\/q"/);
});

// These files were written by the release that introduced their version. They are never regenerated.
test.each(readdirSync(packageFile('test/fixtures/certificates')))(
  'the released certificate %s opens, and fits the schema',
  (file) => {
    const read = (path) => JSON.parse(readFileSync(packageFile(path), 'utf8'));
    const certificate = read(`test/fixtures/certificates/${file}`);
    expect(judge(certificate)).toBe(certificate.statement);
    const validate = new Ajv({ allowUnionTypes: true }).compile(read('schemas/certificate.schema.json'));
    expect(validate(certificate), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...certificate, proof: { ...certificate.proof, trust: true } })).toBe(false);
  },
);
