import { describe, expect, test } from 'vitest';
import { planSearch } from '../../src/api/search.js';
import { exhaust, prove, search, shrink, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { searchSpec } from '../../src/search/plan-search.js';
import { Budget } from '../../src/support/budget.js';
import * as brute from '../support/brute.js';

/** Every way to cut so many items into batches. */
const shapesOf = (items) =>
  items === 0
    ? [[]]
    : Array.from({ length: items }, (_, index) =>
        shapesOf(items - index - 1).map((rest) => [index + 1, ...rest]),
      ).flat();
const upTo = (items) => Array.from({ length: items }, (_, index) => shapesOf(index + 1)).flat();
const verdictOf = async (command, options) => (await command({ jobs: 1, ...options })).verdict;

test.each([
  [
    'fair-exists',
    '1x7',
    'yes',
    /^For all non-negative real values of 3 agents for 7 goods .* is EF1 at every round\. EF1 means/,
  ],
  ['fair-exists', '1x8', 'no', /^No allocation of this instance \(3 agents, 8 goods/],
  ['cycle-avoidable', '1x6', 'yes', /^For all .* 6 goods .* and ends with no envy cycle\. EF1 means/],
  ['cycle-avoidable', '1x7', 'no', /7 goods.* each of them ends in an envy cycle\. EF1 means/],
])('%s for three agents and %s is certified: %s', async (claim, batches, verdict, statement) => {
  const result = await prove({ claim, agents: 3, batches, certificate: true, jobs: 1 });
  expect(result.verdict).toBe(verdict);
  expect((await verify(result.certificate)).statement).toMatch(statement);
});

test.each([
  ['fair-exists', 2, 'ef1'],
  ['fair-exists', 3, 'ef1'],
  ['cycle-avoidable', 3, 'ef1'],
  ['fair-exists', 2, 'efx0'],
])(
  'prove agrees with exhaust and search on %s, %i agents, %s, in all shapes of up to 5 goods',
  async (claim, agents, notion) => {
    for (const batches of upTo(5)) {
      const question = { claim, agents, batches, notion };
      const { verdict, instance } = await prove({ ...question, jobs: 1 });
      const grid = instance ? [...new Set(instance.values.flat())].join() : '0,1,2';
      expect(await verdictOf(exhaust, { ...question, values: grid }), `${batches}`).toBe(verdict);
      if (instance) {
        const maxValue = Math.max(...instance.values.flat());
        const found = await search({ ...question, seed: 1, shrink: false, maxValue, jobs: 1 });
        expect(found.verdict, `${batches}`).toBe('yes');
        expect(Math.max(...found.instance.values.flat())).toBeLessThanOrEqual(maxValue);
      } else {
        // One whole annealing run tries many instances, and finds nothing.
        const job = await planSearch(searchSpec(question, 1));
        const { work, counterexample } = await job.runUnit(0, new Budget());
        expect([Number(work) > 100, counterexample], `${batches}`).toEqual([true, undefined]);
      }
    }
  },
);

describe.each(REMOVAL_NOTIONS)('$name', ({ name: notion }) => {
  test.each(['goods', 'chores'])(
    'verdicts on %s are the same on both engines, and with the shortcuts off',
    async (kind) => {
      for (const more of [
        { agents: 2, batches: '1x3' },
        { agents: 2, batches: '1,3', delta: '1/2', eachBatch: true },
        { agents: 2, batches: '2,1,1', alpha: '2/3', claim: 'cycle-avoidable' },
        { agents: 3, batches: '1x4', claim: 'blocking-avoidable' },
        { agents: 3, batches: '1,1,2', alpha: '1/2' },
      ]) {
        const question = { claim: 'fair-exists', notion, kind, ...more };
        const plain = await verdictOf(prove, { ...question, shortcuts: false });
        expect(plain).not.toBe('unknown');
        expect(
          [await verdictOf(prove, question), await verdictOf(prove, { ...question, engine: 'z3' })],
          JSON.stringify(more),
        ).toEqual([plain, plain]);
      }
    },
  );
});

test('a claim about fair allocations need not survive merging batches', async () => {
  const question = { claim: 'cycle-avoidable', agents: 3, notion: 'efx', eachBatch: true, model: 'cumulative' };
  expect(await verdictOf(prove, { ...question, batches: '1,1,2' })).toBe('yes');
  expect(await verdictOf(prove, { ...question, batches: '1,3' })).toBe('no');
});

test('a yes says what it rests on', async () => {
  const question = { claim: 'fair-exists', agents: 2, batches: '1x4', jobs: 1 };
  expect((await prove(question)).basis).toBe('verifier');
  expect((await prove({ ...question, engine: 'z3' })).basis).toBe('z3');
  expect((await prove({ ...question, claim: 'envy-balancing' })).basis).toBe('z3');
});

test.each([
  [{ values: '0,1' }],
  [{ values: '1,2' }],
  [{ values: '0,1', delta: '1/2' }],
  [{ values: '1,4', delta: '1/2', kind: 'chores' }],
  [{ values: '1/2,1,3', alpha: '1/2' }],
])('search by Z3 agrees with exhaust on the grid %o', async (options) => {
  for (const [batches, notion] of [
    ['1x3', 'efx'],
    ['1,2', 'efx0'],
    ['1x4', 'efx'],
    ['2,2', 'ef1'],
  ]) {
    const question = { claim: 'fair-exists', agents: 2, batches, notion, ...options };
    const holds = await verdictOf(exhaust, question);
    expect(await verdictOf(search, { ...question, engine: 'z3' }), `${batches} ${notion}`).toBe(
      holds === 'yes' ? 'no' : 'yes',
    );
  }
});

test.each(['goods', 'chores'])(
  'with zeros among the values of %s, Z3 tries each order of the first items',
  async (kind) => {
    for (const [agents, batches, values] of [
      [2, '1x4', '0,1'],
      [2, '1x4', '0,1,2'],
      [2, '1,1,2', '0,1,3'],
      [3, '1x4', '0,1,2'],
    ]) {
      for (const notion of ['efx', 'efx0']) {
        const question = { claim: 'fair-exists', agents, batches, values, notion, kind };
        const holds = await verdictOf(exhaust, question);
        expect(await verdictOf(search, { ...question, engine: 'z3', shrink: false }), JSON.stringify(question)).toBe(
          holds === 'yes' ? 'no' : 'yes',
        );
      }
    }
  },
);

test('Z3 finds a forced envy cycle by itself', async () => {
  const fairness = { notion: 'efx', eachBatch: true };
  const shape = { agents: 3, batches: '1,3', model: 'cumulative' };
  const { instance } = await search({
    claim: 'cycle-avoidable',
    ...shape,
    ...fairness,
    engine: 'z3',
    seed: 1,
    jobs: 1,
  });
  const found = instanceFromData(instance);
  const fair = brute.fairAllocations(found, parseCriterion(fairness));
  expect(fair.length).toBeGreaterThan(0);
  expect(fair.every((owners) => brute.endsInCycle(found, owners))).toBe(true);
});

test('a least maximum is the first at which the grid fails', async () => {
  const question = { claim: 'fair-exists', notion: 'efx', alpha: '3/5', positive: true };
  const shape = { agents: 2, batches: '1x3', model: 'cumulative' };
  const given = {
    model: 'cumulative',
    values: [
      [100, 100, 900],
      [100, 100, 900],
    ],
  };
  const { maxValue, minimal } = await shrink(given, { ...question, keepShape: true, minimize: true });
  expect(minimal).toBe(true);
  const onGrid = (most) => verdictOf(exhaust, { ...question, ...shape, values: `1..${most}` });
  expect([await onGrid(maxValue - 1), await onGrid(maxValue)]).toEqual(['yes', 'no']);
});
