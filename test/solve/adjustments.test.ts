import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readInstance } from '../../src/formats/read.js';
import { check, solve } from '../../src/index.js';
import { criterionToData, parseCriterion } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';
import { changingAllocation } from '../../src/solve/schedules/changing-allocation.js';
import { ScheduleSearch } from '../../src/solve/schedules/search.js';
import { findStretches, neededBy } from '../../src/solve/schedules/stretches.js';
import { finish } from '../../src/support/budget.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import { fewestByTable, growing, scaledCopies } from '../support/brute-schedules.js';
import { casePath } from '../support/cli.js';
import { anyRequirements } from '../support/random-definitions.js';

/** Asks for the fewest, and for one bound on either side, with certificates that the verifier has accepted. */
async function compareWithTable(instance, criterion) {
  const [data, options] = [instanceToData(instance), { ...criterionToData(criterion), certificate: true }];
  const fewest = fewestByTable(instance, criterion);
  const answer = await solve(data, { ...options, minAdjustments: true });
  expect([Number(answer.adjustments ?? Number.POSITIVE_INFINITY), answer.certificate.claim]).toEqual([
    fewest,
    fewest === 0 ? 'fair-allocation' : Number.isFinite(fewest) ? 'fewest-adjustments' : 'never-fair',
  ]);
  for (const adjustments of Number.isFinite(fewest) ? [fewest - 1, fewest].filter((most) => most > 0) : [1, 99]) {
    const { verdict, certificate } = await solve(data, { ...options, adjustments });
    expect([verdict, certificate.statement.split(' ')[0]]).toEqual(
      adjustments >= fewest ? ['yes', 'Some'] : ['no', 'No'],
    );
  }
  return fewest;
}

test('the adjustments needed in the EF1 family, and its stretches, agree with a table of all allocations', async () => {
  const [seen, stretchCounts] = [new Set(), new Set()];
  for (const [instance, criterion] of fc.sample(growing, runs(25))) {
    const fewest = await compareWithTable(instance, criterion);
    const stretches = finish(findStretches(instance, criterion, 1e5));
    const search = (allowed) =>
      finish(
        new ScheduleSearch(instance, changingAllocation(instance, criterion), { allowed, stretches }).advance(1e9),
      );
    expect(neededBy(stretches)).toBeLessThanOrEqual(fewest);
    if (Number.isFinite(fewest)) expect([search(fewest - 1), search(fewest)]).toEqual(['none', expect.any(Array)]);
    seen.add(fewest);
    stretchCounts.add(stretches.length);
  }
  expect([...seen]).toEqual(expect.arrayContaining([0, 1, 2, 3]));
  expect([...stretchCounts]).toContain(2);
});

test('the same holds for any criterion', async () => {
  const asked = generalInstances({ agents: [2, 2], items: [3, 5] }).chain((instance) =>
    fc.tuple(fc.constant(instance), anyRequirements(instance.kind).map(parseCriterion)),
  );
  const seen = new Set();
  for (const [instance, criterion] of fc.sample(asked, runs(70))) seen.add(await compareWithTable(instance, criterion));
  expect([...seen]).toEqual(expect.arrayContaining([0, 1, Number.POSITIVE_INFINITY]));
});

test.each(['eight-goods-future', 'seventeen-large-values', 'family-5-agents', 'nine-chores'])(
  '%s needs one adjustment',
  async (name) => {
    const data = instanceToData(await readInstance(casePath(name)));
    const { adjustments, schedule } = await solve(data, { minAdjustments: true });
    expect([adjustments, await check(data, schedule)]).toMatchObject(['1', { verdict: 'yes', adjustments: '1' }]);
  },
);

test('eight-goods needs one adjustment with a value for each bundle too', async () => {
  const { values } = scaledCopies(1);
  const sums = (row) =>
    Array.from({ length: 256 }, (_, set) => row.reduce((sum, value, item) => sum + value * ((set >> item) & 1), 0));
  const data = { model: 'cumulative', bundleValues: values.map(sums) };
  const { adjustments, certificate } = await solve(data, { minAdjustments: true, certificate: true });
  expect([adjustments, certificate.claim]).toEqual(['1', 'fewest-adjustments']);
});

test('a late round that is never fair is seen without trying every adjustment', async () => {
  const row = [...Array(24).fill(1), 100];
  const data = { model: 'cumulative', batches: [...Array(12).fill(2), 1], values: [row, row] };
  const answer = await solve(data, { require: 'ef', minAdjustments: true });
  expect([answer.verdict, answer.adjustments]).toEqual(['no', undefined]);
});

test('scaled copies of eight-goods need one adjustment each, and time that runs out leaves both bounds', async () => {
  const data = scaledCopies(4);
  const { adjustments, certificate } = await solve(data, { minAdjustments: true, certificate: true });
  expect([adjustments, certificate.proof.stretches.length]).toEqual(['4', 4]);

  const stopping = new AbortController();
  const onProgress = ({ message }) => message.includes('at most') && stopping.abort();
  const stopped = await solve(data, { minAdjustments: true, signal: stopping.signal, onProgress });
  expect(stopped).toMatchObject({ verdict: 'unknown', adjustmentsAtLeast: '1' });
  expect(await check(data, stopped.schedule)).toMatchObject({ verdict: 'yes', adjustments: stopped.adjustmentsAtMost });
});

test.each([{ count: true }, { bestAlpha: true }, { pareto: true }, { minAdjustments: true }, { engine: 'z3' }])(
  'solve refuses adjustments with %j',
  (other) =>
    expect(solve(scaledCopies(1), { adjustments: 1, ...other })).rejects.toThrow(/does not go with adjustments/),
);

test.each([-1, 1.5, 'all'])('%j is no number of adjustments', (adjustments) =>
  expect(solve(scaledCopies(1), { adjustments })).rejects.toThrow(/adjustments must be a whole number/),
);
