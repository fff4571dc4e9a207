import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unverified } from '../../src/certificate/certificate.js';
import { solve, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceToData, windowRounds } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { packageFile } from '../../src/support/paths.js';
import { runs } from '../support/arbitraries.js';
import { fewestByTable, growing, scaledCopies } from '../support/brute-schedules.js';

/** A certificate with the statement that its claim would have, so that only its proof can be at fault. */
const forged = (claim, data, proof, options = {}) =>
  unverified(claim, parseCriterion(options), { instance: instanceToData(instanceFromData(data)) }, proof);

const TWO = scaledCopies(2);
const stretch = (from, to, needs = 1) => ({ from, to, needs });
const honest = solve(TWO, { minAdjustments: true, certificate: true });

test('a certificate of the fewest adjustments has the form of the schema, and says both halves', async () => {
  const { certificate } = await honest;
  const schema = JSON.parse(readFileSync(packageFile('schemas/certificate.schema.json'), 'utf8'));
  expect(new Ajv2020({ strict: false }).validate(schema, certificate)).toBe(true);
  expect(certificate.statement).toContain('with at most 2 adjustments is EF1 at every round, and none with fewer is.');
});

test.each([
  ['too few stretches', 1, [stretch(1, 8)], 'they need only 1'],
  ['one stretch twice', 1, [stretch(1, 8), stretch(1, 8)], 'follow each other'],
  ['stretches that overlap', 1, [stretch(1, 10), stretch(9, 16)], 'follow each other'],
  ['a stretch that is cut short', 1, [stretch(1, 7), stretch(9, 16)], 'may be fair with 0'],
  ['a stretch that starts late', 1, [stretch(1, 8), stretch(10, 16)], 'may be fair with 0'],
  ['a stretch that runs backwards', 0, [stretch(8, 1)], 'follow each other'],
  ['a need that is too high', 1, [stretch(1, 8, 2)], 'may be fair with 1'],
  ['a need of 0', 0, [stretch(1, 8, 0)], 'a whole number from 1'],
  ['a round that does not exist', 1, [stretch(1, 17, 2)], 'from 1 to 16'],
  ['no stretches', 1, undefined, 'they are missing'],
])('%s cannot show that no schedule is fair', async (_, adjustments, stretches, reason) => {
  const certificate = forged('no-fair-schedule', TWO, { adjustments, ...(stretches && { stretches }) });
  expect(await verify(certificate)).toMatchObject({ verdict: 'no', reason: expect.stringContaining(reason) });
});

test('under any other notion, a stretch cannot leave out earlier rounds', async () => {
  const proof = { adjustments: 0, stretches: [stretch(9, 16)] };
  expect((await verify(forged('no-fair-schedule', TWO, proof))).verdict).toBe('yes');
  expect((await verify(forged('no-fair-schedule', TWO, proof, { require: 'wef1' }))).reason).toContain('EF1 family');
});

test.each([
  ['more adjustments than stated', (schedule) => ({ schedule, adjustments: 1 }), 'it makes 2 adjustments'],
  ['a round too few', (schedule) => ({ schedule: schedule.slice(1) }), '16 entries'],
  ['an item with no owner', (schedule) => ({ schedule: schedule.with(15, {}) }), 'nobody holds'],
  ['an item before its round', (schedule) => ({ schedule: schedule.with(0, { a1: ['g1', 'g2'] }) }), 'count then'],
  ['an item with two owners', (schedule) => ({ schedule: schedule.with(0, { a1: ['g1'], a2: ['g1'] }) }), 'each once'],
  ['an unfair round', (schedule) => ({ schedule: schedule.with(1, { a3: ['g1', 'g2'] }) }), 'not fair'],
])('a schedule with %s is rejected', async (_, change, reason) => {
  const proof = { adjustments: 2, ...change((await honest).schedule) };
  expect((await verify(forged('fair-schedule', TWO, proof))).reason).toContain(reason);
});

test('the cases against one allocation do not show that two adjustments are needed', async () => {
  const { proof } = (await solve(scaledCopies(1), { minAdjustments: true, certificate: true })).certificate;
  const certificate = forged('fewest-adjustments', scaledCopies(1), { ...proof, adjustments: 2 });
  expect((await verify(certificate)).step).toBe('proof.stretches');
});

test('a round with a fair allocation does not show that no schedule is fair', async () =>
  expect((await verify(forged('never-fair', TWO, { round: 8 }))).step).toBe('proof.round'));

test('whatever stretches are accepted need no more than a table of all allocations does', async () => {
  let accepted = 0;
  for (const [instance, criterion] of fc.sample(growing, runs(8))) {
    const fewest = fewestByTable(instance, criterion);
    if (!Number.isFinite(fewest)) continue;
    const rounds = windowRounds(instance).map(({ number }) => number);
    const subject = { instance: instanceToData(instance) };
    const accepts = async (stretches) => {
      const adjustments = stretches.reduce((sum, { needs }) => sum + needs, -1);
      return (
        (await verify(unverified('no-fair-schedule', criterion, subject, { adjustments, stretches }))).verdict === 'yes'
      );
    };
    const whole = (needs) => [stretch(rounds[0], rounds.at(-1), needs)];
    expect([fewest === 0 || (await accepts(whole(fewest))), await accepts(whole(fewest + 1))]).toEqual([true, false]);
    for (const middle of rounds) {
      const halves = (first, second) => [stretch(rounds[0], middle, first), stretch(middle, rounds.at(-1), second)];
      for (let first = 1; first <= fewest; first++)
        expect(await accepts(halves(first, fewest + 1 - first))).toBe(false);
      accepted += await accepts(halves(1, 1));
    }
  }
  expect(accepted).toBeGreaterThan(0);
});
