import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../src/api/check.js';
import { readInstance } from '../../src/formats/read.js';
import { criterionToData, PLAIN_EF1, parseCriterion } from '../../src/language/criterion.js';
import { checkFairness, checkSchedule } from '../../src/language/fairness.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { fixedSchedule, ownersAt, scheduleToData } from '../../src/model/schedule.js';
import { scheduleFromData } from '../../src/model/schedule-data.js';
import { minAdjustments } from '../../src/solve/min-adjustments.js';
import { Budget, finish } from '../../src/support/budget.js';
import { criteria, generalInstances, instances, ownersFor, runs } from '../support/arbitraries.js';
import { allAllocations, fairAt } from '../support/brute.js';
import { casePath } from '../support/cli.js';
import { anyRequirements } from '../support/random-definitions.js';
import { changesIn, failingRoundsOf } from './literal.js';

function countingAt(instance, owners, round) {
  const arrivals = instance.batches.flatMap((size, index) => Array(size).fill(index + 1));
  const counts = (arrival) => (instance.model === 'future' ? arrival >= round : arrival <= round);
  return owners.map((owner, item) => (counts(arrivals[item]) ? owner : -1));
}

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

/** The cheapest way through every round's fair allocations. */
function fewestByTable(instance, criterion) {
  let layer = [{ owners: instance.items.map(() => -1), cost: 0 }];
  for (let round = 1; round <= instance.batches.length; round++) {
    const all = allAllocations(instance).map((owners) => countingAt(instance, owners, round));
    layer = [...new Map(all.map((owners) => [owners.join(), owners])).values()]
      .filter((owners) => fairAt(instance, owners, round, criterion))
      .map((owners) => ({
        owners,
        cost: Math.min(...layer.map((last) => last.cost + changesIn([last.owners, owners]))),
      }));
  }
  return Math.min(...layer.map(({ cost }) => cost));
}

test('the fewest adjustments are those of a table of all allocations', async () => {
  // The strictest notions, since small instances need no adjustments under the others.
  const strict = fc.record({ notion: fc.constantFrom('efx', 'efx0'), eachBatch: fc.boolean() }).map(parseCriterion);
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(instances({ agents: [2, 2], items: [4, 7] }), instances({ agents: [3, 3], items: [4, 4] })),
      strict,
      async (instance, criterion) => {
        const fewest = await minAdjustments(instance, criterion, new Budget());
        expect(Number(fewest?.data.adjustments ?? Number.POSITIVE_INFINITY)).toBe(fewestByTable(instance, criterion));
        seen.add(fewest?.data.adjustments);
      },
    ),
    runs(120),
  );
  expect([...seen]).toEqual(expect.arrayContaining(['0', '1', '2']));
});

test('the same holds for any criterion', async () => {
  const asked = generalInstances({ agents: [2, 2], items: [2, 5] }).chain((instance) =>
    fc.tuple(fc.constant(instance), anyRequirements(instance.kind).map(parseCriterion)),
  );
  const seen = new Set();
  for (const [instance, criterion] of fc.sample(asked, runs(250))) {
    const fewest = await minAdjustments(instance, criterion, new Budget());
    expect(Number(fewest?.data.adjustments ?? Number.POSITIVE_INFINITY)).toBe(fewestByTable(instance, criterion));
    seen.add(fewest?.data.adjustments);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['0', '1', undefined]));
});

test('a late round that is never fair is seen without trying every adjustment', async () => {
  const row = [...Array(12).fill(1), 100];
  const instance = instanceFromData({ model: 'cumulative', batches: [...Array(6).fill(2), 1], values: [row, row] });
  const messages = [];
  const budget = new Budget({ onProgress: ({ message }) => messages.push(message) });
  expect(await minAdjustments(instance, parseCriterion({ require: 'ef' }), budget)).toBeUndefined();
  expect(messages).toEqual(['looking for a schedule with 1 adjustment']);
});

test.each(['eight-goods', 'eight-goods-future', 'seventeen-large-values', 'family-5-agents', 'nine-chores'])(
  '%s needs one adjustment',
  async (name) => {
    const instance = await readInstance(casePath(name));
    const { schedule, data } = await minAdjustments(instance, PLAIN_EF1, new Budget());
    const byRound = instance.batches.map((_, index) => ownersAt(instance, schedule, index + 1));
    expect([data.adjustments, changesIn(byRound), failingRoundsOf(instance, byRound)]).toEqual(['1', 1, []]);
  },
);

test('no schedule is found where a round cannot be fair at all', async () => {
  // EFX0 leaves the 9 on its own, but then one agent has both goods of the first batch.
  const row = [1, 1, 9];
  const instance = instanceFromData({ model: 'future', batches: [2, 1], values: [row, row] });
  expect(
    await minAdjustments(instance, parseCriterion({ notion: 'efx0', eachBatch: true }), new Budget()),
  ).toBeUndefined();
});
