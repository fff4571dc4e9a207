import { describe, expect, test } from 'vitest';
import { cycles, prove, search, verify } from '../../src/index.js';
import { CLAIM_NAMES, claimFor } from '../../src/question/claims/table.js';

const CYCLE = 'and each of them ends in an envy cycle';

/** How the statement ends when the claim holds, and when it fails. */
const ENDINGS = {
  'fair-exists': { goods: ['', ''], chores: ['', ''] },
  'cycle-avoidable': {
    goods: [' and ends with no envy cycle', `, ${CYCLE}`],
    chores: [' and ends with no envy cycle', `, ${CYCLE}`],
  },
  'blocking-avoidable': {
    goods: [' and ends with an agent who is unenvied', `, ${CYCLE} with every agent envied`],
    chores: [' and ends with an agent who envies nobody', `, ${CYCLE} with every agent envying another`],
  },
};

async function statementOf(command, options, verdict) {
  const result = await command({ agents: 2, model: 'cumulative', certificate: true, jobs: 1, ...options });
  expect(result.verdict).toBe(verdict);
  if (result.instance) expect(result.certificate.instance.values).toEqual(result.instance.values);
  // The formulas that end a statement are tested with the verifier.
  return (await verify(result.certificate)).statement.replace(/ EF[1X] means: .*/, '');
}

test('every claim about fair allocations is listed here', () => {
  const shape = { agents: 2, batches: [1, 1], kind: 'goods', model: 'cumulative' };
  const certifiable = CLAIM_NAMES.filter((name) => name !== 'implies' && claimFor({ claim: name }, shape).ending);
  expect(Object.keys(ENDINGS)).toEqual(certifiable);
});

describe.each(Object.keys(ENDINGS).flatMap((claim) => ['goods', 'chores'].map((kind) => [claim, kind])))(
  'the certified statement is the one answered: %s, %s',
  (claim, kind) => {
    const [holds, fails] = ENDINGS[claim][kind];
    const forAll = `For all non-negative real values of 2 agents for 3 ${kind} (batches 1,1,1; 3 rounds, cumulative model)`;

    test('where it holds', async () => {
      expect(await statementOf(prove, { claim, kind, batches: '1x3' }, 'yes')).toBe(
        `${forAll}, some allocation is EF1 at every round${holds}.`,
      );
      if (claim === 'fair-exists') return;
      expect(await statementOf(prove, { claim, kind, batches: '1x3', notion: 'efx' }, 'yes')).toBe(
        `${forAll}, if some allocation is EFX at every round, then some allocation is so${holds}.`,
      );
    });

    test('where it fails', async () => {
      const question = { claim, kind, batches: '1x4', notion: 'efx' };
      const [some, are] = claim === 'fair-exists' ? ['No allocation', 'is'] : ['Some allocations', 'are'];
      const statement = RegExp(
        `^${some} of this instance \\(2 agents, 4 ${kind}, .*\\) ${are} EFX at every round${fails}\\.$`,
      );
      expect(await statementOf(prove, question, 'no')).toMatch(statement);
      expect(await statementOf(search, { ...question, seed: 1, shrink: false }, 'yes')).toMatch(statement);
    });
  },
);

test('chores that force a cycle need not end blocked', async () => {
  const values = [
    [2, 2, 2, 2, 1],
    [1, 1, 1, 2, 2],
    [1, 1, 3, 2, 3],
  ];
  const { certificate } = await cycles(
    { model: 'cumulative', kind: 'chores', values },
    { notion: 'efx', certificate: true },
  );
  expect(certificate.claim).toBe('cycle-forced');
  expect(await verify({ ...certificate, claim: 'everyone-envious' })).toMatchObject({
    verdict: 'no',
    reason: 'some agent envies nobody',
  });
});

test('a counterexample within a class is certified to be in it', async () => {
  const question = { claim: 'fair-exists', batches: '1x3', notion: 'efx', assume: 'identical' };
  const inClass = 'The instance is in the class "all agents have the same values".';
  expect(await statementOf(prove, question, 'no')).toContain(inClass);
  expect(await statementOf(search, { ...question, seed: 1 }, 'yes')).toContain(inClass);
});

test('definitions that share a title are told apart by their names', async () => {
  const define = `notion a "Mine": all i in agents: size(bundle(i)) >= 0
    notion b "Mine": all i in agents: v(i, bundle(i)) >= 0
    class c "Mine": n = 2`;
  const question = { claim: 'fair-exists', batches: '1x2', define, require: ['a', 'b'], assume: 'c' };
  expect(await statementOf(prove, question, 'yes')).toContain(
    'in the class "Mine (c)", some allocation is "Mine (a)" at every round and "Mine (b)" at every round.',
  );
});
