import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prove, verify } from '../../src/index.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { runs } from '../support/arbitraries.js';

test('a claim that holds in places only because nothing is fair is certified too', async () => {
  const question = { agents: 2, batches: '1x3', notion: 'efx', jobs: 1 };
  expect((await prove({ claim: 'fair-exists', ...question })).verdict).toBe('no');
  const result = await prove({ claim: 'cycle-avoidable', ...question, certificate: true });
  expect(result).toMatchObject({ verdict: 'yes', basis: 'verifier' });
  expect((await verify(result.certificate)).statement).toMatch(
    /if some allocation is EFX at every round, then some allocation is so and ends with no envy cycle\. EFX means/,
  );
});

test('with ties and zeros, the native prover and Z3 agree', async () => {
  const seen = new Set();
  const questions = fc.record({
    claim: fc.constantFrom('cycle-avoidable', 'blocking-avoidable'),
    agents: fc.constantFrom(2, 2, 3),
    batches: fc.constantFrom('1x3', '1x4', '2,1', '1,2,1', '2,2', '2,1,1'),
    kind: fc.constantFrom('goods', 'chores'),
    notion: fc.constantFrom('efx', 'efx0', ...REMOVAL_NOTIONS.map(({ name }) => name)),
    alpha: fc.constantFrom('1', '1', '2/3'),
    eachBatch: fc.boolean(),
  });
  const property = fc.asyncProperty(questions, async (question) => {
    const asked = { ...question, model: 'cumulative', jobs: 1 };
    const { verdict } = await prove({ ...asked, shortcuts: false });
    expect((await prove(asked)).verdict).toBe(verdict);
    seen.add(verdict);
  });
  await fc.assert(property, runs(14));
  expect(seen.size).toBe(2);
});
