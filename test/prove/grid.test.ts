import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exhaust } from '../../src/api/exhaust.js';
import { criterionToData } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { sweepByClass } from '../../src/prove/grid/by-class.js';
import { sweepByInstance } from '../../src/prove/grid/by-instance.js';
import { concludeExhaust, exhaustSpec, planExhaust } from '../../src/prove/grid/exhaust.js';
import { parseGrid, shapeAt } from '../../src/prove/grid/grid.js';
import { classifyRows, layoutOf, seating } from '../../src/prove/grid/row-classes.js';
import { Budget, finish } from '../../src/support/budget.js';
import { failingRoundsOf, LITERAL } from '../algorithms/literal.js';
import { criteria, runs } from '../support/arbitraries.js';
import { allAllocations, endsInCycle, fairAllocations } from '../support/brute.js';
import { cli, scratch } from '../support/cli.js';

const lists = (choices, length) =>
  length === 0 ? [[]] : lists(choices, length - 1).flatMap((list) => choices.map((choice) => [...list, choice]));

function holdsByDefinition(claim, instance, criterion) {
  if (claim in LITERAL) return failingRoundsOf(instance, LITERAL[claim](instance), criterion).length === 0;
  const fair = fairAllocations(instance, criterion);
  if (claim === 'fair-exists') return fair.length > 0;
  return fair.length === 0 || fair.some((owners) => !endsInCycle(instance, owners));
}

const settings = fc.constantFrom({ model: 'cumulative' }, {}, { delta: '1/3' });
const kinds = fc.constantFrom('goods', 'chores');

test('verdicts and counts are those of the definition on every instance in turn', async () => {
  const claims = fc.constantFrom(
    'fair-exists',
    'cycle-avoidable',
    'round-robin',
    'envy-balancing',
    'double-round-robin',
  );
  const values = fc.constantFrom([0, 1], [1, 3], ['1/2', 1]);
  const batches = fc.constantFrom([1, 1, 1], [1, 2], [2, 1], [3]);
  await fc.assert(
    fc.asyncProperty(claims, batches, values, settings, kinds, criteria(), async (...drawn) => {
      const [claim, batches, values, time, kind, criterion] = drawn;
      const form = { ...time, batches, kind: claim === 'double-round-robin' ? 'goods' : kind };
      const all = lists(lists(values, 3), 2).map((rows) => instanceFromData({ ...form, values: rows }));
      const failing = all.findIndex((instance) => !holdsByDefinition(claim, instance, criterion));
      const result = await exhaust({ claim, agents: 2, values, ...form, ...criterionToData(criterion) });
      if (failing < 0)
        return void expect(result).toMatchObject({
          verdict: 'yes',
          basis: 'computed',
          instances: '64',
          gridSize: '64',
        });
      expect(holdsByDefinition(claim, instanceFromData(result.instance), criterion)).toBe(false);
      if (claim in LITERAL) expect(result.instances).toBe(String(failing));
    }),
    runs(40),
  );
});

test("each seat's sets hold what the definition accepts, and a class's first type is its hardest", () =>
  fc.assert(
    fc.property(settings, kinds, criteria(), fc.nat(2), (time, kind, criterion, seat) => {
      const form = { ...time, kind, batches: [1, 2, 1] };
      const grid = parseGrid({
        claim: 'fair-exists',
        agents: 3,
        values: '0..2',
        ...form,
        ...criterionToData(criterion),
      });
      const classes = finish(classifyRows(grid, grid.shape, () => {}));
      const inWindowOrder = (owners) => (time.model ? owners : [owners[3], owners[1], owners[2], owners[0]]);
      const indexOf = (owners) => Number.parseInt(inWindowOrder(owners).join(''), 3);
      const accepted = ({ row }) => {
        const values = [0, 1, 2].map((agent) => lists([0, 1, 2], 4)[agent === seat ? row : 0]);
        return fairAllocations(instanceFromData({ ...form, values }), criterion).map(indexOf);
      };
      const { types } = classes[0];
      const planes = seating(layoutOf(grid))(types[0], seat);
      const held = [...allAllocations({ agents: [0, 1, 2], items: [0, 1, 2, 3] }).keys()].filter(
        (index) => planes[index >> 5] & (1 << (index & 31)),
      );
      expect(new Set(held)).toEqual(new Set(accepted(types[0])));
      expect(accepted(types.at(-1))).toEqual(expect.arrayContaining(held));
    }),
    runs(15),
  ));

async function sweepAll(sweep, shape) {
  const run = sweep.forShape(shape);
  let total = 0n;
  for (let slice = 0; slice < sweep.slices; slice++) {
    const { covered, counterexample } = await run(slice, new Budget());
    if (counterexample) return 'fails';
    total += covered;
  }
  return total;
}

test('classes of rows and single instances agree', async () => {
  const seen = new Set();
  for (const claim of ['fair-exists', 'cycle-avoidable']) {
    for (const [agents, batches, values, notion, kind] of [
      [3, '1x4', '1,3', 'efx', 'goods'],
      [3, '1x4', '1,3', 'efx', 'chores'],
      [3, '1,3', '0,1', 'efx0', 'goods'],
      [3, '1x4', '1,2', 'ef1', 'chores'],
      [2, '1x4', '1,2,5', 'efx', 'goods'],
      [2, '1x3', '0,1,3', 'efx0', 'chores'],
      [4, '1x3', '0,1', 'efx0', 'goods'],
    ]) {
      const grid = parseGrid({ claim, agents, batches, values, notion, kind });
      const expected = await sweepAll(sweepByInstance(grid), grid.shape);
      expect(await sweepAll(sweepByClass(grid), grid.shape)).toBe(expected);
      seen.add(`${claim} ${expected === 'fails'}`);
    }
  }
  expect(seen.size).toBe(4);
});

test.each([
  ['fair-exists', 3, 5, '0..2'],
  ['fair-exists', 5, 3, '0..4'],
  ['fair-exists', 1, 3, '0..2'],
  ['cycle-avoidable', 3, 4, '0..3'],
  ['envy-balancing', 2, 4, '0..2'],
  ['balanced-like', 3, 4, '0..1'],
  ['double-round-robin', 3, 3, '0..2'],
])('%s holds for %i agents on every shape of %i goods over %s', async (claim, agents, items, values) => {
  const size = String(BigInt(Number(values.at(-1)) + 1) ** BigInt(agents * items) * 2n ** BigInt(items - 1));
  for (const delta of claim in LITERAL ? [1, '1/2'] : [1]) {
    expect(await exhaust({ claim, agents, items, values, delta })).toMatchObject({
      verdict: 'yes',
      basis: 'computed',
      instances: size,
      gridSize: size,
    });
  }
});

test('--items runs each shape once', () => {
  const grid = parseGrid({ claim: 'fair-exists', agents: 2, items: 3, values: '0' });
  expect([0, 1, 2, 3].map((index) => shapeAt(grid, index).batches)).toEqual([[1, 1, 1], [2, 1], [1, 2], [3]]);
});

test('a unit depends on the spec and its index alone', async () => {
  const spec = exhaustSpec({ claim: 'fair-exists', agents: 4, items: 3, values: '0..6' });
  const job = planExhaust(spec);
  const results = [];
  for (let unit = 0; unit < job.units; unit++) results.push(await job.runUnit(unit, new Budget()));
  expect(job.units).toBeGreaterThan(4);
  const copy = planExhaust(JSON.parse(JSON.stringify(spec)));
  for (const unit of [job.units - 1, 1]) expect(await copy.runUnit(unit, new Budget())).toEqual(results[unit]);
});

test('nothing but the whole grid is a yes, and nothing off the grid a no', async () => {
  const spec = exhaustSpec({ claim: 'round-robin', agents: 2, batches: '1x2', values: '1,0,1' });
  const outcome = { status: 'complete', units: 1, work: 15n, payloads: [] };
  expect(() => concludeExhaust(spec, outcome)).toThrow(/add up to the size/);
  expect(concludeExhaust(spec, { ...outcome, status: 'stopped' })).toMatchObject({
    verdict: 'unknown',
    instances: '15',
  });
  const confirms = (row, more = {}) => planExhaust(spec).confirm({ values: [row, row], ...more }, new Budget());
  const finds = [confirms([1, 1]), confirms([1, 0]), confirms([2, 2]), confirms([1, 1], { delta: '1/2' })];
  expect(await Promise.all(finds)).toEqual([true, false, false, false]);
  expect(() => planExhaust({ kind: 'exhaust', grid: null })).toThrow(/not a job of exhaust/);
});

test('an astronomical grid starts, and stops as unknown', async () => {
  const controller = new AbortController();
  const run = { signal: controller.signal, onProgress: ({ message }) => /^[1-9]/.test(message) && controller.abort() };
  const result = await exhaust({ claim: 'envy-balancing', agents: 2, items: 5000, values: '0..999', ...run });
  expect(result).toMatchObject({
    verdict: 'unknown',
    reason: 'interrupted',
    instances: expect.stringMatching(/^[1-9]/),
  });
});

test.each([
  [{ values: '3..1' }, /values: .*3\.\.1/],
  [{ values: '0,-1' }, /values: .*negative/],
  [{ values: '0..99999999999' }, /values: .*100000/],
  [{ values: [] }, /values: /],
  [{ items: 2 }, /batches does not go with items/],
  [{ claim: 'envy-balancing' }, /for 2 agents, not 3/],
])('%j is refused', (change, message) =>
  expect(exhaust({ claim: 'fair-exists', agents: 3, batches: '2', values: '0,1', ...change })).rejects.toThrow(message),
);

test('a failure is saved ready for the command that it names', async () => {
  const path = scratch().file('failure.json');
  const grid = '--claim balanced-like --agents 2 --batches 2 --values 0,1 --notion efx0';
  const { code, stdout } = await cli(['exhaust', ...grid.split(' '), '--out', path]);
  expect([code, stdout]).toEqual([1, expect.stringContaining('values 0,1: 16 instances.')]);
  const [, command] = /run: envyproof (.*)/.exec(stdout);
  const replay = await cli([...command.split(' ').map((word) => (word === 'FILE' ? path : word)), '--json']);
  expect(replay.json).toMatchObject({ verdict: 'no', failingRounds: [1] });
});

const distinct = (lines) => new Set(lines.map(String)).size;

function isAllowed(rows, batches, { positive, maxValue = 9, agentTypes = 9, itemTypes = 9, identicalBatches }) {
  const columns = rows[0].map((_, item) => rows.map((row) => row[item]));
  const rest = [...columns];
  return (
    rows.flat().every((value) => value <= maxValue && (value > 0 || !positive)) &&
    distinct(rows) <= agentTypes &&
    distinct(columns) <= itemTypes &&
    (!identicalBatches || distinct(batches.map((size) => rest.splice(0, size))) === 1)
  );
}

test('under restrictions, verdicts and counts are those of the instances that meet them', async () => {
  const restrictions = fc.record(
    {
      positive: fc.constant(true),
      maxValue: fc.constantFrom(1, 2),
      agentTypes: fc.constantFrom(1, 2),
      itemTypes: fc.constantFrom(1, 2),
      identicalBatches: fc.constant(true),
    },
    { requiredKeys: [] },
  );
  const shapes = fc.constantFrom(
    [{ agents: 2, batches: [1, 1, 1], values: [0, 1, 3] }, [[1, 1, 1]]],
    [{ agents: 2, batches: [2, 2], values: [0, 1] }, [[2, 2]]],
    [{ agents: 3, batches: [3], values: [1, 2] }, [[3]]],
    [{ agents: 2, items: 3, values: [0, 1] }, [[1, 1, 1], [1, 2], [2, 1], [3]]],
  );
  const claims = fc.constantFrom('fair-exists', 'round-robin');
  const seen = new Set();
  const property = fc.asyncProperty(
    claims,
    shapes,
    restrictions,
    criteria(),
    async (claim, [grid, cuts], limits, criterion) => {
      const items = cuts[0].reduce((total, size) => total + size);
      const allowed = cuts.flatMap((batches) =>
        lists(lists(grid.values, items), grid.agents)
          .filter((rows) => isAllowed(rows, batches, limits))
          .map((values) => instanceFromData({ batches, values })),
      );
      const result = await exhaust({ claim, ...grid, ...limits, ...criterionToData(criterion), jobs: 1 });
      seen.add(result.verdict);
      if (allowed.every((instance) => holdsByDefinition(claim, instance, criterion))) {
        return void expect(result).toMatchObject({ verdict: 'yes', instances: String(allowed.length) });
      }
      expect(result.verdict).toBe('no');
      expect(isAllowed(result.instance.values, result.instance.batches, limits)).toBe(true);
      expect(holdsByDefinition(claim, instanceFromData(result.instance), criterion)).toBe(false);
    },
  );
  await fc.assert(property, runs(50));
  expect([...seen].sort()).toEqual(['no', 'yes']);
});

test('a largest value alone gives the grid', async () => {
  const asked = { claim: 'fair-exists', agents: 2, batches: [2], maxValue: 2, jobs: 1 };
  expect((await exhaust(asked)).instances).toBe(String(3 ** 4));
  expect((await exhaust({ ...asked, kind: 'mixed' })).instances).toBe(String(5 ** 4));
  await expect(exhaust({ ...asked, maxValue: undefined })).rejects.toThrow(
    'values is missing (maxValue can take its place)',
  );
});

test.each([{}, { assume: 'same-order' }, { itemTypes: 2 }, { require: 'ef' }, { claim: 'round-robin' }])(
  'a slice that stops as often as it can, and goes on from there, ends as if it had not: %j',
  async (more) => {
    const grid = parseGrid({ claim: 'fair-exists', agents: 2, batches: '3', values: '0..2', ...more });
    const [whole, halting] = [Number.POSITIVE_INFINITY, 0].map((seconds) =>
      sweepByInstance(grid, seconds).forShape(grid.shape),
    );
    let swept = await halting(0, new Budget());
    expect(swept.rest).toBeDefined();
    while (swept.rest) swept = await halting(0, new Budget(), JSON.parse(JSON.stringify(swept.rest)));
    expect(swept).toEqual(await whole(0, new Budget()));
  },
);
