import { expect, test } from 'vitest';
import redeal from '../../examples/algorithms/redeal.mjs';
import { exhaust, prove, threshold, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { readTheorem } from '../../src/verifier/verify.js';
import { fewestByTable } from '../support/brute-schedules.js';

const TWO = { claim: 'fair-exists', agents: 2, jobs: 1 };

test.each([
  [{ require: 'efx', batches: '1x3' }, 1, 'yes'],
  [{ require: 'efx', batches: '1x4' }, 1, 'no'],
  [{ require: 'efx', batches: '1x4', model: 'cumulative', kind: 'chores' }, 2, 'yes'],
  [{ require: 'efx0', batches: '2,1,1', delta: '1/2' }, 2, 'yes'],
  [{ require: 'mms', batches: '1x3', model: 'cumulative' }, 1, 'yes'],
  [{ require: ['efx', 'ef1@each-batch'], batches: '2,1', model: 'cumulative', values: '1,2,5' }, 1, 'yes'],
  [{ require: ['efx0', 'po@overall'], batches: '1x3', model: 'cumulative' }, 1, 'no'],
  [{ require: 'ef', batches: '2,1' }, 9, 'no'],
])('%j with %i adjustments: %s, as a table or a grid confirms', async (question, adjustments, verdict) => {
  const asked = { ...TWO, ...question, adjustments };
  const answer = await prove({ ...asked, certificate: true });
  expect([answer.verdict, (await verify(answer.certificate)).verdict]).toEqual([verdict, 'yes']);
  if (verdict === 'yes') expect((await exhaust({ values: '1,5', ...asked })).verdict).toBe('yes');
  else expect(fewestByTable(instanceFromData(answer.instance), parseCriterion(question))).toBeGreaterThan(adjustments);
});

test('with no shortcut, Z3 agrees', async () => {
  const asked = { ...TWO, require: 'efx', adjustments: 1, shortcuts: false };
  for (const [batches, verdict] of Object.entries({ '1x3': 'yes', '1x4': 'no' }))
    expect((await prove({ ...asked, batches })).verdict).toBe(verdict);
});

test('threshold finds the rounds from which one adjustment is not enough', async () => {
  const { rows, failsForMoreRounds } = await threshold({ ...TWO, require: 'efx', adjustments: 1, seed: 1 });
  expect([rows, failsForMoreRounds]).toMatchObject([[{ holdsUpTo: 3, failsFrom: 4, failsBasis: 'verifier' }], true]);
});

test.each([{ claim: 'double-round-robin' }, { module: redeal }])(
  'prove bounds the adjustments of %j',
  async (claim) => {
    const shape = { ...claim, agents: 2, batches: '1x3', jobs: 1 };
    let most = 0;
    for (;;) {
      const answer = await prove({ ...shape, adjustments: most });
      if (answer.verdict === 'yes') break;
      expect(Number(answer.adjustments)).toBeGreaterThan(most);
      most = Number(answer.adjustments);
    }
    const onGrid = async (adjustments) => (await exhaust({ ...shape, adjustments, values: '0..2' })).verdict;
    expect([await onGrid(most), most === 0 || (await onGrid(most - 1)) === 'no']).toEqual(['yes', true]);
  },
);

const stepsOf = (certificate) => certificate.proof.cases.flatMap(({ steps }) => steps).filter(({ moves }) => moves);

test.each([
  ['allows fewer adjustments', ({ proof }) => Object.assign(proof, { adjustments: 1 }), 'allows 1 adjustment'],
  ['drops its moves', (it) => stepsOf(it).map((step) => delete step.moves), 'not what is supposed'],
  ['adjusts among renamed items', (it) => stepsOf(it)[0].moves[0].fill(2, 0, 1), 'within a group'],
  ['moves an item that does not exist', (it) => stepsOf(it)[0].moves[0].fill(5, 1, 2), 'from 1 to 4'],
])('a proof that %s is rejected', async (_, forge, reason) => {
  const asked = { ...TWO, require: 'efx', batches: '1x4', model: 'cumulative', adjustments: 2, certificate: true };
  const certificate = structuredClone((await prove(asked)).certificate);
  forge(certificate);
  certificate.statement = readTheorem(certificate).statement;
  expect((await verify(certificate)).reason).toContain(reason);
});

test('a proof with moves does not show that an allocation always exists', async () => {
  const { certificate } = await prove({ ...TWO, require: 'efx', batches: '1x3', adjustments: 1, certificate: true });
  const { adjustments, ...proof } = certificate.proof;
  const claiming = (proof) => verify({ ...certificate, claim: 'always-fair', proof });
  expect((await claiming({ ...proof, adjustments })).step).toBe('proof.adjustments');
  expect((await claiming(proof)).reason).toContain('allows 0 adjustments');
});

test.each([
  { batches: '1x3', bestAlpha: true },
  { rounds: 'all', values: '1,2' },
])('prove refuses adjustments with %j', (other) =>
  expect(prove({ ...TWO, adjustments: 1, ...other })).rejects.toThrow(/does not go with adjustments/),
);
