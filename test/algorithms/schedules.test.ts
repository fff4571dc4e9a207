import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../src/api/check.js';
import { criterionToData } from '../../src/language/criterion.js';
import { checkFairness, checkSchedule } from '../../src/language/fairness.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { fixedSchedule, ownersAt, scheduleToData } from '../../src/model/schedule.js';
import { scheduleFromData } from '../../src/model/schedule-data.js';
import { finish } from '../../src/support/budget.js';
import { criteria, instances, ownersFor, runs } from '../support/arbitraries.js';
import { countingAt } from '../support/brute-schedules.js';
import { changesIn, failingRoundsOf } from './literal.js';

const spelledOut = ({ agents, items }, owners) =>
  Object.fromEntries(agents.map((name, agent) => [name, items.filter((_, item) => owners[item] === agent)]));

test('any schedule is read, written, counted and judged as the definition says', () => {
  const drawn = instances().chain((instance) =>
    fc.tuple(fc.constant(instance), fc.tuple(...instance.batches.map(() => ownersFor(instance))), criteria()),
  );
  return fc.assert(
    fc.asyncProperty(drawn, async ([instance, drawnOwners, criterion]) => {
      const byRound = drawnOwners.map((owners, index) => countingAt(instance, owners, index + 1));
      const verbose = byRound.map((owners) => spelledOut(instance, owners));
      const terse = scheduleToData(instance, scheduleFromData(instance, verbose));
      const schedule = scheduleFromData(instance, terse);
      expect(byRound.map((_, index) => ownersAt(instance, schedule, index + 1))).toEqual(byRound);
      expect(terse.flatMap(Object.values).flat()).toHaveLength(instance.items.length + changesIn(byRound));
      expect(await check(instanceToData(instance), terse, criterionToData(criterion))).toMatchObject({
        failingRounds: failingRoundsOf(instance, byRound, criterion),
        adjustments: String(changesIn(byRound)),
      });
    }),
    runs(250),
  );
});

test('a schedule that never adjusts has the violations of its allocation', () => {
  const drawn = instances().chain((instance) => fc.tuple(fc.constant(instance), ownersFor(instance), criteria()));
  fc.assert(
    fc.property(drawn, ([instance, owners, criterion]) => {
      const found = finish(checkSchedule(instance, fixedSchedule(instance, owners), criterion));
      expect(found).toEqual(finish(checkFairness(instance, owners, criterion)));
    }),
    runs(250),
  );
});

const twoGoods = {
  agents: ['schedule', '__proto__'],
  values: [
    [1, 1],
    [1, 1],
  ],
};

test.each([
  ['future', [{ schedule: ['g1', 'g2'] }], /has 1 entry for 2 rounds/],
  ['future', [{ schedule: ['g1'] }, { schedule: ['g2'] }], /round 1: the item "g2" is missing.*every item counts/],
  ['future', [{ schedule: ['g1', 'g2'] }, { schedule: ['g1'] }], /round 2: the item "g1" belongs to an earlier round/],
  ['cumulative', [{ schedule: ['g1', 'g2'] }, {}], /round 1: the item "g2" has not arrived/],
  ['cumulative', [{ schedule: ['g1'] }, {}], /round 2: the item "g2" is missing/],
  ['cumulative', [{ schedule: ['g1', 'g1'] }, {}], /"g1" is listed twice/],
  ['cumulative', [{ schedule: 'g1' }, {}], /give a list/],
  ['cumulative', [{ schedule: ['g1'] }, null], /round 2: an entry is an object/],
  ['cumulative', [{ shedule: ['g1'] }, {}], /unknown agent "shedule"/],
])('a faulty %s schedule %j is refused', (model, schedule, message) =>
  expect(check({ ...twoGoods, model }, schedule)).rejects.toThrow(message),
);

test('agents may be called schedule or __proto__', async () => {
  const allocation = JSON.parse('{"schedule": ["g1"], "__proto__": ["g2"]}');
  expect(await check(twoGoods, allocation)).not.toHaveProperty('adjustments');
  const instance = instanceFromData(twoGoods);
  expect(scheduleToData(instance, fixedSchedule(instance, [0, 1]))).toEqual([allocation, {}]);
});
