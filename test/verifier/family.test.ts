import { expect, test } from 'vitest';
import { familyPattern } from '../../src/catalogue/entries.js';
import { certifyFamily } from '../../src/certificate/family.js';
import { PLAIN_EF1 } from '../../src/language/criterion.js';
import { memberOf } from '../../src/model/family.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { findFair } from '../../src/solve/decide.js';
import { Budget } from '../../src/support/budget.js';
import { Random } from '../../src/support/random.js';
import { judge, resigned, restate } from './mutants.js';

const budget = new Budget();
const original = await certifyFamily(await familyPattern(), budget);
const forged = (change) => {
  const copy = structuredClone(original);
  change(copy);
  return resigned(copy);
};

test.each([
  ['too few members', (c) => c.proof.members.pop(), /^the cut-off: every n up to 10/],
  ['a skipped member', (c) => c.proof.members.splice(2, 1), /^proof.members, n = 5/],
  [
    'a worthless good in the repeated batch',
    (c) => c.instance.values[0].splice(0, 1, 0),
    /^the cut-off: a good .* is worth 0/,
  ],
  ['another notion', (c) => restate(c, { notion: 'ef2' }), /^the cut-off: it holds for goods under EF1/],
  ['a factor', (c) => restate(c, { alpha: '99/100' }), /^the cut-off/],
  ['chores', (c) => Object.assign(c.instance, { kind: 'chores' }) && restate(c, {}), /^the cut-off/],
  ['another notion, with no cut-off', (c) => restate(c, { notion: 'mms' }), /^fairness/],
  ['weights', (c) => Object.assign(c.instance, { weights: [1, 2, 3] }), /^instance.weights/],
  ['a start at two agents', (c) => Object.assign(c.proof, { from: 2 }), /^proof.from/],
])('%s is rejected', (_, change, message) => {
  expect(judge(forged(change)).message).toMatch(message);
});

test('a changed pattern is accepted only if members far past the cut-off fail too', async () => {
  const random = new Random(1);
  const outcomes = new Set();
  for (let count = 0; count < 25; count++) {
    const mutant = forged(({ instance }) => {
      instance.values[random.below(3)][random.below(9)] += random.below(9);
    });
    const accepted = typeof judge(mutant) === 'string';
    outcomes.add(accepted);
    for (const agents of accepted ? [3, 7, 11, 16] : []) {
      expect(await findFair(memberOf(instanceFromData(mutant.instance), agents), PLAIN_EF1, budget)).toBeUndefined();
    }
  }
  expect(outcomes.size).toBe(2);
});
