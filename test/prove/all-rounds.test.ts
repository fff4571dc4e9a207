import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exhaust, prove, search, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { requireStateRules } from '../../src/prove/all-rounds/comparisons.js';
import { Exploration } from '../../src/prove/all-rounds/explore.js';
import { interleave } from '../../src/prove/all-rounds/interleave.js';
import { instanceOf, parseItemTypes } from '../../src/prove/all-rounds/item-types.js';
import { Successors } from '../../src/prove/all-rounds/position.js';
import { PositionIndex } from '../../src/prove/all-rounds/position-index.js';
import { EXACT, StateSpace } from '../../src/prove/all-rounds/state-space.js';
import { Budget, finish } from '../../src/support/budget.js';
import { Undecided } from '../../src/support/errors.js';
import { runs } from '../support/arbitraries.js';
import { fairAllocations, survivorLists } from '../support/brute.js';
import { cli, scratch } from '../support/cli.js';
import { columnsOf, instanceOfColumns, questions, sequencesOf } from '../support/item-types.js';

const ALL = { claim: 'fair-exists', rounds: 'all' };

function spaceFor(options, precision) {
  const types = parseItemTypes(options);
  return { types, space: new StateSpace(types, requireStateRules(parseCriterion(options), types), precision) };
}

describe('known answers', () => {
  test.each([
    [3, 'goods', '1', '0,1'],
    [4, 'goods', '1', '0,1'],
    [3, 'goods', '1/2', '0,1'],
    [3, 'goods', '3/4', '0,1'],
    [3, 'goods', '9/10', '0,1'],
    [2, 'goods', '1', '0..6'],
    [3, 'goods', '1', '1,2'],
    [3, 'goods', '1', '1,3'],
    [3, 'goods', '1', '2,3'],
    [3, 'goods', '1', '1,10'],
    [3, 'goods', '1', '0,1,2'],
    [3, 'chores', '1', '1,2'],
    [3, 'chores', '1', '1,3'],
    [3, 'chores', '1', '0,1,2'],
    [3, 'goods', '1/2', '1,2'],
    [2, 'mixed', '1', '-2,-1,0,1,2'],
  ])('%i agents, %s, δ = %s, values %s: always', async (agents, kind, delta, values) => {
    const result = await prove({ ...ALL, agents, kind, delta, values, certificate: true });
    const covers = delta === '1' ? 'any-batches' : 'one-item-a-round';
    expect(result).toMatchObject({ verdict: 'yes', basis: 'verifier', covers });
    expect(result.certificate.statement).toContain(delta === '1' ? 'any batches' : 'one item a round');
  });

  test.each(['goods', 'chores'])('one certificate covers any two values of %s for three agents', async (kind) => {
    const { certificate } = await prove({
      ...ALL,
      agents: 3,
      kind,
      values: '1,2',
      require: 'sd-ef1',
      certificate: true,
    });
    expect((await verify(JSON.stringify(certificate))).statement).toContain(
      'each agent may have any 2 values of its own, and the allocation is then also EF1',
    );
  });

  test('the values 1 and 2 fail at δ = 3/4', async () => {
    const result = await prove({ ...ALL, agents: 3, delta: '3/4', values: '1,2', certificate: true });
    expect(result).toMatchObject({
      verdict: 'no',
      certificate: { claim: 'no-fair-allocation' },
      instance: { delta: '3/4' },
    });
    expect(new Set(result.instance.values.flat())).toEqual(new Set([1, 2]));
    expect(result.instance.items.length).toBeLessThanOrEqual(14);
    expect(fairAllocations(instanceFromData(result.instance))).toEqual([]);
  });
});

test('exact states survive just when some allocation is fair, for every notion', () => {
  fc.assert(
    fc.property(questions(), fc.array(fc.nat(), { minLength: 5, maxLength: 5 }), (question, picks) => {
      const { types, space } = spaceFor({ ...question, model: 'cumulative' }, EXACT);
      const sequence = picks.map((pick) => pick % types.columns.length);
      let states = [space.start];
      const counts = sequence.map((type) => {
        states = states.flatMap((state) => space.replies(state, type).map((reply) => reply.state));
        return states.length;
      });
      expect(counts).toEqual(
        survivorLists(instanceOf(types, sequence), parseCriterion(question)).map(({ length }) => length),
      );
    }),
    runs(150),
  );
});

test('the index finds a harder position just when a plain comparison does', () => {
  const { space } = spaceFor({ agents: 4, values: '1,2' }, { floor: 3, grid: 1 });
  const successors = new Successors(space);
  const starts = (position) => Array.from({ length: position.length / space.width }, (_, state) => state * space.width);
  const harder = (first, second) =>
    starts(first).every((at) =>
      starts(second).some((other) => first.subarray(at, at + space.width).every((x, k) => second[other + k] <= x)),
    );
  const positions = fc
    .sample(fc.array(fc.nat(15), { minLength: 1, maxLength: 9 }), runs(120))
    .map((sequence) => sequence.reduce((position, type) => successors.after(position, type), space.start));
  expect(positions.some((position) => starts(position).length > 32)).toBe(true);
  const index = new PositionIndex(space);
  const listed = [];
  for (const position of positions) {
    const found = index.findHarder(position);
    if (found) expect(harder(listed[found.position][found.renaming], position)).toBe(true);
    else {
      expect(listed.flat().some((renamed) => harder(renamed, position))).toBe(false);
      index.add(position, listed.push(space.renamings.map((_, renaming) => space.renamed(position, renaming))) - 1);
    }
  }
  expect(listed.length).toBeGreaterThan(10);
  expect(listed.length).toBeLessThan(positions.length - 10);
});

test('a verdict agrees with brute force on short sequences, and a counterexample is made of the types', async () => {
  const verdicts = { yes: 0, no: 0, unknown: 0 };
  await fc.assert(
    fc.asyncProperty(questions({ most: 2 }), fc.constantFrom('1', '1', '1/2', '2/3'), async (question, discount) => {
      const setting = { model: 'future', delta: String(question.require).includes('sd-ef1') ? '1' : discount };
      const result = await prove({ ...ALL, ...question, ...setting, timeout: 1 });
      verdicts[result.verdict]++;
      const criterion = parseCriterion(question);
      const columns = columnsOf(question.types);
      for (const sequence of sequencesOf(columns, Math.min(result.holdsUpTo ?? 4, 4))) {
        if (sequence.length === 0) continue;
        expect(fairAllocations(instanceOfColumns(question.types, sequence, setting), criterion)).not.toEqual([]);
      }
      if (result.verdict !== 'no') return;
      expect(columns.map(String)).toEqual(expect.arrayContaining(columnsOf(result.instance).map(String)));
      expect(result.instance.items.length).toBeGreaterThan(result.holdsUpTo);
      if (result.instance.items.length <= 8)
        expect(fairAllocations(instanceFromData(result.instance), criterion)).toEqual([]);
    }),
    runs(60),
  );
  expect(Math.min(verdicts.yes, verdicts.no)).toBeGreaterThan(5);
});

test('a "yes" never contradicts exhaust or the annealer, and a short "no" is found by exhaust too', async () => {
  const question = fc.record({
    agents: fc.integer({ min: 2, max: 3 }),
    values: fc.uniqueArray(fc.integer({ min: 0, max: 4 }), { minLength: 2, maxLength: 2 }),
    kind: fc.constantFrom('goods', 'chores'),
    notion: fc.constantFrom('ef1', 'efx', 'efx0', 'prop1'),
    alpha: fc.constantFrom('1', '1', '1/2'),
  });
  await fc.assert(
    fc.asyncProperty(question, async (asked) => {
      const { verdict, instance } = await prove({ ...ALL, ...asked, timeout: 1 });
      const finite = { ...asked, claim: 'fair-exists', jobs: 1 };
      if (verdict === 'no' && instance.items.length <= 5) {
        expect((await exhaust({ ...finite, batches: instance.batches })).verdict).toBe('no');
      }
      if (verdict !== 'yes') return;
      for (const batches of ['1x5', '2,1,2']) expect((await exhaust({ ...finite, batches })).verdict).toBe('yes');
      expect((await search({ ...finite, batches: '1x10', seed: 1, timeout: 0.1 })).verdict).not.toBe('yes');
    }),
    runs(12),
  );
});

test.each([
  ['floor', { delta: '1' }, { floor: 0, grid: 1 }],
  ['grid', { delta: '3/4' }, { floor: 3, grid: 1 }],
])('a sequence that defeats only the %s is no counterexample', async (_, setting, precision) => {
  const question = { agents: 3, values: '1,2', ...setting };
  const { types, space } = spaceFor(question, precision);
  const sequence = finish(new Exploration(space, 'hardest-first').run());
  expect(fairAllocations(instanceOf(types, sequence))).not.toEqual([]);
});

test('interleaving goes on without a method that gives up, unless only auxiliary ones are left', async () => {
  function* method(steps, answer) {
    for (let step = 0; step < steps; step++) yield 1;
    if (answer === undefined) throw new Undecided('too large');
    return answer;
  }
  const quitter = () => ({ work: method(1), share: 1 });
  expect(
    await interleave(
      [quitter(), { work: method(9, 'slow'), share: 1 }, { work: method(20, 'favoured'), share: 5 }],
      new Budget(),
    ),
  ).toBe('favoured');
  await expect(
    interleave([quitter(), { work: method(9, 'slow'), share: 1, auxiliary: true }], new Budget()),
  ).rejects.toThrow('too large');
});

test('an interrupted run is unknown, and says how far the claim holds', async () => {
  const stop = new AbortController();
  const onProgress = ({ message }) => message.includes('up to 2 rounds') && stop.abort();
  const result = await prove({ ...ALL, agents: 3, values: '0..3', signal: stop.signal, onProgress });
  expect(result).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
  expect(result.holdsUpTo).toBeGreaterThanOrEqual(2);
});

test.each([
  [{ require: 'mms' }, /mms is not available: only ef, ef1/],
  [{ require: 'ef1@overall' }, /ef1@overall is not available/],
  [{ eachBatch: true }, /ef1@each-batch is not available/],
  [{ require: 'sd-ef1', delta: '1/2' }, /needs δ = 1/],
  [{ claim: 'cycle-avoidable' }, /must be fair-exists/],
  [{ rounds: 7 }, /rounds can only be "all"/],
  [{ batches: '1x3' }, /batches does not go with rounds/],
  [{ assume: ['identical'] }, /assume does not go with/],
  [{ maxValue: 0 }, /max-value must be a whole number/],
  [{ shortcuts: false }, /shortcuts does not go with rounds/],
  [{ values: undefined }, /say which items may arrive/],
  [{ types: { values: [[1], [2]] } }, /either values or types/],
  [{ values: undefined, types: { values: [[1], [2]] } }, /the types are for 2 agents/],
  [{ values: '0..30' }, /more than 10000 types/],
])('%j is refused', async (options, message) => {
  await expect(prove({ ...ALL, agents: 3, values: '1,2', ...options })).rejects.toThrow(message);
});

test('the command line reads types from a file, and saves a shortest counterexample with its certificate', async () => {
  const { file } = scratch();
  const types = file('types.csv', 'agent,small,large\nAnn,1,3\nBob,1,3\n');
  const flags = ['--notion', 'efx', '--out', file('out.json'), '--certificate', file('c.json')];
  const { code, stdout } = await cli([
    'prove',
    '--claim',
    'fair-exists',
    '--rounds',
    'all',
    '--types',
    types,
    ...flags,
  ]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/of 3 rounds .* None is shorter.*Ann/s)]);
  expect((await cli(['solve', file('out.json'), '--notion', 'efx'])).code).toBe(1);
  expect((await cli(['verify', file('c.json')])).code).toBe(0);
});

test('asking for more threads than are used gets a warning', async () => {
  const warnings = [];
  for (const jobs of [1, 2])
    await prove({ ...ALL, agents: 2, values: '1,2', jobs, onWarning: () => warnings.push(jobs) });
  expect(warnings).toEqual([2]);
});
