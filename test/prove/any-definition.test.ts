import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prove, verify } from '../../src/index.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { parseTarget } from '../../src/question/target.js';
import { runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { counterexampleAmong, isCounterexample, questionsAboutShapes } from '../support/shape-questions.js';

const proved = (question) => prove({ jobs: 1, model: 'cumulative', ...question });

describe('prove, against brute force', () => {
  const agrees = (verdicts, more) => async (question) => {
    const result = await proved({ ...question, ...more });
    const target = parseTarget(question);
    verdicts.push(result.verdict);
    if (result.verdict === 'no') {
      expect(isCounterexample(target, instanceFromData(result.instance))).toBe(true);
    } else {
      expect(result.verdict).toBe('yes');
      expect(counterexampleAmong(target)).toBeUndefined();
    }
    if (more.certificate) expect((await verify(result.certificate)).verdict).toBe('yes');
  };

  test.each([
    ['with certificates', { certificate: true }, 60],
    ['on Z3', { engine: 'z3' }, 12],
    ['with no shortcuts', { shortcuts: false }, 8],
  ])('on random definitions, classes and restrictions, %s', async (_, more, count) => {
    const verdicts = [];
    await fc.assert(fc.asyncProperty(questionsAboutShapes, agrees(verdicts, more)), runs(count));
    expect(new Set(verdicts)).toEqual(new Set(['yes', 'no']));
  });
});

describe('published statements, on small shapes', () => {
  const sdEf1 = 'sd-ef1@each-batch';
  test.each([
    ['two agents: SD-EF1 in each batch, EF1 at every round', { agents: 2, batches: '2,1,2', require: [sdEf1, 'ef1'] }],
    ['SD-EF1 in each batch, PROP1 overall', { agents: 3, batches: '3,2', require: [sdEf1, 'prop1@overall'] }],
    ['two agents: EF1 at every round with mixed items', { agents: 2, batches: '1x5', kind: 'mixed' }],
    ['two item types: EF1 at every round', { agents: 3, batches: '1x6', itemTypes: 2 }],
    ['two agents: the maximin share', { agents: 2, batches: '5', require: 'mms' }],
    ['identical agents: EFX', { agents: 3, batches: '5', require: 'efx', assume: 'identical' }],
  ])('%s', async (_, question) => {
    const result = await proved({ claim: 'fair-exists', certificate: true, ...question });
    expect(result).toMatchObject({ verdict: 'yes', basis: 'verifier' });
    expect((await verify(result.certificate)).statement).toMatch(/^For all .*some allocation is/);
  });

  test('EF1 at every round can clash with Pareto-optimality', async () => {
    const question = { claim: 'fair-exists', agents: 2, batches: '1x4', require: ['ef1', 'po@overall'] };
    const result = await proved({ ...question, certificate: true });
    expect((await verify(result.certificate)).statement).toMatch(/^No allocation of this instance/);
    expect(isCounterexample(parseTarget({ ...question, model: 'cumulative' }), instanceFromData(result.instance))).toBe(
      true,
    );
  });

  const ef1ImpliesMms = (factor) => ({
    claim: 'implies',
    given: 'ef1',
    require: `mms:${factor}`,
    agents: 3,
    batches: '5',
  });

  test('EF1 implies a third of the maximin share', async () => {
    const { certificate } = await proved({ ...ef1ImpliesMms('1/3'), certificate: true });
    expect((await verify(certificate)).statement).toMatch(/every allocation that is EF1 at every round is 1\/3-"MMS"/);
  });

  test('and no more', async () => {
    const question = ef1ImpliesMms('1001/3000');
    const { instance, allocation, certificate } = await proved({ ...question, certificate: true });
    const owners = instance.items.map((item) => instance.agents.findIndex((agent) => allocation[agent].includes(item)));
    const { claim, criterion } = parseTarget(question);
    expect(brute.failingRounds(instanceFromData(instance), owners, claim.given)).toEqual([]);
    expect(brute.failingRounds(instanceFromData(instance), owners, criterion)).toEqual([1]);
    expect([certificate.claim, (await verify(certificate)).verdict]).toEqual(['implication-fails', 'yes']);
  });
});

test.each([
  [{ values: '0,1' }, 'with every value among 0, 1,'],
  [{ maxValue: 2, positive: true }, 'with every value among 1, 2 and every value above 0,'],
  [{ agentTypes: 1 }, 'with at most 1 type of agent,'],
  [{ itemTypes: 2 }, 'with at most 2 types of item,'],
  [{ identicalBatches: true }, 'with the same batch in every round,'],
  [{ assume: 'binary' }, 'in the class "every value is 0 or 1",'],
  [{ weights: '1,2' }, '2 agents weighted 1:2'],
])('the statement names the restriction %o', async (restriction, words) => {
  const { certificate } = await proved({
    claim: 'fair-exists',
    agents: 2,
    batches: '2,2',
    certificate: true,
    ...restriction,
  });
  expect(certificate.statement).toContain(words);
});

test('EFX, which can hinge on a value being 0, is certified', async () => {
  const result = await proved({ claim: 'fair-exists', notion: 'efx', agents: 2, batches: '4', certificate: true });
  expect((await verify(result.certificate)).statement).toMatch(/^For all .* is EFX at every round/);
});

test('where some values have no fair allocation, an ending is proved of those that have', async () => {
  const result = await proved({ claim: 'cycle-avoidable', require: 'ef', agents: 2, batches: '3', certificate: true });
  expect([result.verdict, result.certificate.claim]).toEqual(['yes', 'acyclic-if-fair']);
});

test('a definition that is too large to expand is refused at once, with its size', async () => {
  await expect(proved({ claim: 'fair-exists', require: 'po', agents: 4, batches: '20' })).rejects.toThrow(
    /po is too large to expand for 4 agents and 20 items: .* 1,099,511,627,776 comparisons/,
  );
});

test('a "yes" about no instance at all says so', async () => {
  const question = { claim: 'fair-exists', require: 'ef', agents: 2, batches: '2', assume: 'binary' };
  expect(await proved({ ...question, values: '2,3' })).toMatchObject({ verdict: 'yes', vacuous: true });
  expect(await proved({ ...question, values: '1,3' })).toEqual(expect.not.objectContaining({ vacuous: true }));
});

test('a question past a limit of the verifier is left open', async () => {
  const define = `notion fine "Fine":
    all i in agents, P in partitions(items, 3000): some S in P: v(i, bundle(i)) >= v(i, S)`;
  expect(await proved({ claim: 'fair-exists', agents: 2, batches: '1x2', define, require: 'fine' })).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringContaining('the limit of 2,000 parts'),
  });
  expect(await proved({ claim: 'implies', given: 'ef', agents: 1, batches: '101' })).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringContaining('at most 64 items'),
  });
});
