import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certifyProof } from '../../src/certificate/all-values.js';
import { exhaust, prove } from '../../src/index.js';
import { runInThread } from '../../src/jobs/in-thread.js';
import { planProve, proveSpec } from '../../src/prove/prove.js';
import { Budget } from '../../src/support/budget.js';
import { packageFile } from '../../src/support/paths.js';
import { Random } from '../../src/support/random.js';
import { runs } from '../support/arbitraries.js';
import { judge, mutate, resigned, restate } from './mutants.js';

const certificateOf = async (options) =>
  (await prove({ claim: 'fair-exists', model: 'cumulative', jobs: 1, certificate: true, ...options })).certificate;
// The cases of version 1, which a checkpoint of revision 1 still leads to.
const spec = {
  ...proveSpec({ claim: 'cycle-avoidable', model: 'cumulative', agents: 3, batches: '1x5' }, true),
  revision: undefined,
};
const five = await certifyProof(spec, await runInThread(planProve(spec), new Budget()), new Budget());
const stepBy = (certificate, by) => certificate.proof.cubes[1].steps.findLast((step) => step.by === by);

test.each([
  ['a missing case', (c) => c.proof.cubes.splice(3, 1), /^proof.cubes: they cover \d+ of the 56/],
  ['a repeated case', (c) => c.proof.cubes.splice(3, 1, c.proof.cubes[4]), /^proof.cubes: they cover/],
  ['a step of an unknown kind', (c) => Object.assign(stepBy(c, 'farkas'), { by: 'trust' }), /case 2, step \d+: one of/],
  ['a negative multiplier', (c) => stepBy(c, 'farkas').multipliers.fill(-1), /positive multipliers/],
  ['a wrong combination', (c) => stepBy(c, 'farkas').multipliers.splice(0, 1, 1000), /has a positive coefficient/],
  ['a clause that leaves out a failure', (c) => stepBy(c, 'allocation').clause.splice(0), /the allocation may/],
  [
    'an order that is not assumed',
    (c) => stepBy(c, 'order').clause.fill(-stepBy(c, 'order').clause[0]),
    /this order is not assumed/,
  ],
  [
    'a step that cites itself',
    (c) => stepBy(c, 'propagation').from.push(c.proof.cubes[1].steps.length),
    /a whole number from 1 to/,
  ],
  ['an assumption of fairness', (c) => Object.assign(stepBy(c, 'order'), { by: 'fair' }), /one of order, allocation/],
  ['no empty clause', (c) => c.proof.cubes[1].steps.pop(), /the last clause is not empty/],
  [
    'a symmetry that the notion lacks',
    (c) => restate(c, { notion: 'ef2' }),
    /^proof.ranked: these items are not interchangeable/,
  ],
  ['a stronger notion', (c) => restate(c, { notion: 'efx' }), /the allocation may fail/],
])('%s is rejected', (_, change, message) => {
  const copy = structuredClone(five);
  change(copy);
  expect(judge(resigned(copy)).message).toMatch(message);
});

const tied = JSON.parse(readFileSync(packageFile('test/fixtures/certificates-v2/v2-acyclic-if-fair.json'), 'utf8'));
const stepsBy = (certificate, by) =>
  certificate.proof.cubes.flatMap(({ steps }) => steps).filter((step) => step.by === by);

test.each([
  ['a missing split', (c) => c.proof.cubes.pop(), /they cover 3 of the 4 ways/],
  [
    'a split repeated under other names',
    (c) => {
      const swapped = (agent) => 3 - agent;
      const { fair, variables, steps } = c.proof.cubes[1];
      c.proof.cubes[0] = {
        fair: fair.map(swapped),
        variables: variables.map((each) => (each.agent ? { ...each, agent: swapped(each.agent) } : each)),
        steps: steps.map((each) => (each.owners ? { ...each, owners: each.owners.map(swapped) } : each)),
      };
    },
    /they cover 3 of the 4 ways/,
  ],
  ['an assumed order', (c) => Object.assign(stepsBy(c, 'fair')[0], { by: 'order' }), /one of fair, allocation/],
  [
    'an assumption turned round',
    (c) => stepsBy(c, 'fair')[0].clause.fill(-stepsBy(c, 'fair')[0].clause[0]),
    /could be fair all the same/,
  ],
  [
    'a combination that a tie escapes',
    (c) => {
      const [{ variables, steps }] = c.proof.cubes;
      const last = variables.push({ agent: 1, form: [1, -1, 0] }, { agent: 1, form: [-1, 1, 0] });
      steps.unshift({ by: 'farkas', clause: [last - 1, last], multipliers: [1, 1] });
    },
    /none of the inequalities is strict/,
  ],
])('with ties, %s is rejected', (_, change, message) => {
  const copy = structuredClone(tied);
  change(copy);
  expect(judge(resigned(copy)).message).toMatch(message);
});

test.each([
  { claim: 'cycle-avoidable', agents: 2, batches: '1x3', notion: 'efx' },
  { agents: 2, batches: '1x4' },
  { agents: 2, batches: '3', notion: 'efx' },
  { agents: 2, batches: '2,2', kind: 'chores', notion: 'ef2', alpha: '1/2' },
])('no mutant of a proof for %o is accepted if a grid refutes it', async (options) => {
  const certificate = await certificateOf(options);
  const random = new Random(2);
  const accepted = new Map();
  for (let count = 0; count < runs(400).numRuns; count++) {
    const mutant = mutate(certificate, random);
    if (typeof judge(mutant) === 'string') accepted.set(mutant.statement, mutant);
  }
  expect(accepted.size).toBeGreaterThan(1);
  for (const { claim, shape, fairness } of accepted.values()) {
    if (fairness.alpha === '0' || fairness.alpha === 0) continue;
    const name = {
      'always-fair': 'fair-exists',
      'always-acyclic': 'cycle-avoidable',
      'always-unblocked': 'blocking-avoidable',
      'acyclic-if-fair': 'cycle-avoidable',
      'unblocked-if-fair': 'blocking-avoidable',
    }[claim];
    const { requirements: _spelledOut, ...byName } = fairness;
    expect(byName).toHaveProperty('notion');
    expect((await exhaust({ claim: name, ...shape, ...byName, values: '0,1,3', jobs: 1 })).verdict).toBe('yes');
  }
});
