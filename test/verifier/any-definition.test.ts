import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { prove } from '../../src/index.js';
import { parseShape } from '../../src/model/shape.js';
import { Random } from '../../src/support/random.js';
import { runs } from '../support/arbitraries.js';
import { counterexampleAmong } from '../support/shape-questions.js';
import { judge, mutate, resigned } from './mutants.js';
import { conceptOf, criterionOf } from './truth.js';

const certificateOf = async (question) =>
  (await prove({ claim: 'fair-exists', agents: 2, model: 'cumulative', jobs: 1, certificate: true, ...question }))
    .certificate;

/** What a certificate claims, whatever its proof. */
function targetOf({ claim, fairness, shape: { restrictions = {}, ...shape } }) {
  const ending = claim.match(/acyclic|unblocked/)?.[0] ?? 'any';
  return {
    claim: fairness.given?.length
      ? { given: criterionOf(fairness.given) }
      : { ending, always: claim.startsWith('always') },
    criterion: criterionOf(fairness.requirements),
    shape: parseShape(shape),
    restrictions: {
      ...restrictions,
      values: restrictions.values?.map((value) => new Fraction(value)),
      classes: fairness.assumed?.map(conceptOf),
    },
  };
}

// Each is true only just: without its restriction, or with a slightly stronger formula, it is false.
const QUESTIONS = [
  { batches: '1x3', require: 'efx0', values: '1' },
  { batches: '1x3', require: 'efx0', itemTypes: 1 },
  { batches: '1,1', require: 'ef@overall', identicalBatches: true },
  { batches: '1x3', require: 'mms:1/2' },
  { batches: '1x3', kind: 'mixed' },
  { batches: '3', require: 'wef1', weights: '1,2' },
  { batches: '2', claim: 'implies', given: 'ef1', require: 'po', assume: 'identical' },
  { batches: '3', claim: 'implies', given: 'ef1', require: 'mms:1/2' },
  { batches: '3', claim: 'cycle-avoidable', require: 'ef' },
  { batches: '1,2', claim: 'blocking-avoidable', require: 'prop1@overall', kind: 'chores' },
];

test.each(QUESTIONS)('no mutant of the certificate for %o proves something false', async (question) => {
  const certificate = await certificateOf(question);
  expect(certificate.proof.blocks).toBeGreaterThan(0);
  const random = new Random(1);
  const statements = new Set([certificate.statement]);
  let rejected = 0;
  for (let count = 0; count < runs(100).numRuns; count++) {
    const mutant = mutate(certificate, random);
    const outcome = judge(mutant);
    if (typeof outcome !== 'string') rejected++;
    else if (!statements.has(outcome)) expect(counterexampleAmong(targetOf(mutant)), outcome).toBeUndefined();
    statements.add(outcome);
  }
  expect(rejected).toBeGreaterThan(50);
});

test.each([
  ['its list of values', QUESTIONS[0], ({ shape }) => shape.restrictions.values.push('3')],
  ['its types', QUESTIONS[1], ({ shape }) => delete shape.restrictions],
  ['its identical batches', QUESTIONS[2], ({ shape }) => delete shape.restrictions],
  ['its factor', QUESTIONS[3], ({ fairness }) => Object.assign(fairness.requirements[0], { factor: '3/5' })],
  ['its class', QUESTIONS[6], ({ fairness }) => delete fairness.assumed],
  ['a case', QUESTIONS[7], ({ proof }) => proof.cases.pop()],
  ['its premise', QUESTIONS[8], (certificate) => Object.assign(certificate, { claim: 'always-acyclic' })],
])('a proof is rejected without %s', async (_, question, change) => {
  const certificate = structuredClone(await certificateOf(question));
  expect(judge(certificate)).toBe(certificate.statement);
  change(certificate);
  expect(judge(resigned(certificate)).step).toMatch(/^proof\.cases/);
});
