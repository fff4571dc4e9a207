import { expect, test } from 'vitest';
import { unverified } from '../../src/certificate/certificate.js';
import { readFairpyx } from '../../src/formats/fairpyx.js';
import {
  allocate,
  check,
  convert,
  exhaust,
  exportCertificates,
  notions,
  play,
  prove,
  search,
  shrink,
  solve,
  threshold,
  verify,
} from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceToData } from '../../src/model/instance.js';

const values = [
  [1, 1, 1],
  [1, 1, 1],
];
const one = { values, batches: [3] };
const APART = 'data edge(item, item) notion apart "Apart": all i in agents, g, h in bundle(i): edge(g, h) = 0';
const COST = 'data cost(item) notion cheap "Cheap": all i in agents: sum g in bundle(i): cost(g) <= 2';

test('sum, data and unallocated still serve as names', async () => {
  const define = `notion data "Data": all sum in agents, data in bundle(sum): some unallocated in items: unallocated = data
    notion sum "Sum": meets("data") notion charity "Mine": n = 3`;
  expect(await solve(one, { define, require: 'sum', count: true, certificate: true })).toMatchObject({
    count: '8',
    certificate: {},
  });
  expect((await solve(one, { define, require: 'charity' })).verdict).toBe('no');
});

test('what notions prints reads back the same', async () => {
  const define = `${COST} and unallocated = {} and (sum i in agents: 1 + 1) - 1 = 3`;
  const textOf = async (source) => (await notions({ name: 'cheap', define: source }))[0].text;
  const text = await textOf(define);
  expect(text).toContain('(sum g in bundle(i): cost(g)) <= 2 and unallocated = {}');
  expect(await textOf(text)).toBe(text);
});

test.each([
  ['notion x "X": all g in items: cost(g) > 0', 'declare it first, as in data cost(item)'],
  ['data cost(item) notion x "X": all i in agents: cost(i) > 0', 'an item is expected, but this is an agent'],
  ['data cost(good)', '"agent" or "item" is expected'],
  ['data size(item)', 'cannot name data'],
  ['data cost(item) data cost(agent)', 'already declared as cost(item)'],
  ['notion x "X": (sum S in subsets(items): 1) > 0', 'a set of items or the range of all agents is expected'],
  ['notion x "X": (sum i in agents: v(i, items)) > 1', 'only against values or 0'],
  ['notion x "X": (sum i in agents: size({g in items: v(i, g) > 0})) > 1', 'no set in its terms'],
])('%s is refused', async (define, cause) => {
  await expect(solve(one, { define })).rejects.toThrow(cause);
});

test.each([
  [[['g1', 'g2']]],
  [{ pairs: [['g2', 'g1']] }],
  [{ items: [['g1', 'g2']] }],
  [[[1, 2]]],
  [
    {
      items: [
        [0, 1, 0],
        [1, 0, 0],
        [0, 0, 0],
      ],
    },
  ],
])('the graph %j keeps g1 and g2 apart', async (edge) => {
  const options = { define: APART, feasible: 'apart' };
  expect((await solve({ ...one, data: { edge } }, { ...options, count: true })).count).toBe('4');
  expect((await check(one, { a1: ['g1', 'g2'], a2: ['g3'] }, { ...options, data: { edge } })).verdict).toBe('no');
});

test.each([
  [undefined, 'reads the data cost(item), but it is not given'],
  [{ cost: { agents: [1, 1] } }, 'the data given is cost(agent)'],
  [{ cost: { items: [1, 1] } }, 'data, "cost": it has 2 numbers for 3 items'],
  [{ cost: { items: { g1: 1, g2: 1 } } }, 'item "g3": a number is expected'],
  [{ cost: [['g1', 'g4']] }, 'pair 1: no agent or item is called "g4"'],
  [{ cost: [[0, 1]] }, 'they count from 1 to 3'],
])('the data %j is refused', async (data, cause) => {
  await expect(solve({ ...one, data }, { define: COST, feasible: 'cheap' })).rejects.toThrow(cause);
});

test('data follows its items when they are reordered, dropped or carried to another model', async () => {
  const instance = { values, batches: [['g3'], ['g1', 'g2']], data: { cost: { items: [1, 2, 3] } } };
  const costs = async (options) => (await convert(instance, options)).instance.data.cost.items;
  expect(await costs({})).toEqual([3, 1, 2]);
  expect(await costs({ drop: 'g1' })).toEqual([3, 2]);
  expect(await costs({ toModel: 'cumulative' })).toEqual([1, 2, 3]);
});

test("fairpyx's capacities and conflicts are honoured, and written back", async () => {
  const valuations = { Ann: { x: 5, y: 3, z: 1 }, Bo: { x: 1, y: 4, z: 7 } };
  const constraints = {
    agent_capacities: { Ann: 2, Bo: 1 },
    agent_conflicts: { Bo: ['z'] },
    item_conflicts: { x: ['z'] },
  };
  const instance = instanceToData(readFairpyx({ valuations, ...constraints, item_capacities: 1 }, { static: true }));
  expect(await solve(instance, { require: 'po', count: true, certificate: true })).toMatchObject({
    allocation: { Ann: ['y', 'z'], Bo: ['x'] },
    count: '1',
    question: { feasible: ['agent-capacities', 'agent-conflicts', 'item-conflicts'] },
  });
  const { text } = await convert(instance, { to: 'fairpyx' });
  expect(instanceToData(readFairpyx(JSON.parse(text), {}))).toEqual(instance);
  expect((await convert(instance, { to: 'csv' })).warnings.join()).toContain('data and constraints');
  expect(() => readFairpyx({ valuations, item_capacities: 2 }, {})).toThrow('item_capacities');
});

test('an allocator who may leave an item lasts longer', async () => {
  const game = { agents: 2, values: '1,5', require: 'ef', certificate: true };
  const left = { partial: true, feasible: 'one-left' };
  const answers = [
    await play({ ...game, rounds: 1 }),
    await play({ ...game, ...left, rounds: 1 }),
    await play({ ...game, ...left, rounds: 2 }),
  ];
  expect(answers.map(({ verdict }) => verdict)).toEqual(['no', 'yes', 'no']);
  for (const { certificate } of answers) expect((await verify(certificate)).verdict).toBe('yes');
  expect(answers[2].tree[0].replies.map(({ to }) => to)).toEqual(['a1', 'a2', '(nobody)']);
});

test('the best factor, and adjustments, go with sums and data', async () => {
  const define =
    'data cost(item) notion dear "Dear": all i in agents: v(i, bundle(i)) >= alpha * sum g in items: v(i, g) / cost(g)';
  const instance = { ...one, data: { cost: { items: [1, '3/2', 7] } } };
  expect(await solve(instance, { define, require: 'dear', bestAlpha: true, certificate: true })).toMatchObject({
    alpha: '21/38',
    certificate: {},
  });
  const rounds = { ...instance, batches: [2, 1], model: 'cumulative' };
  expect(await solve(rounds, { define, require: 'dear:1/2', adjustments: 1, certificate: true })).toMatchObject({
    verdict: 'yes',
    certificate: {},
  });
});

test('your own algorithm sees the data', async () => {
  const instance = { ...one, data: { cost: { items: [1, 2, 1] } } };
  const options = { define: COST, feasible: 'cheap' };
  const module = ({ items, data }) =>
    [1, 2].map((cost) => items.filter((item) => data('cost', item).compare(cost) === 0));
  const reply = 'JSON.parse(line).data.cost.items[1] === 2 ? {a1: ["g1", "g3"], a2: ["g2"]} : null';
  const program = `node -e 'readline.createInterface(process.stdin).on("line", (line) => console.log(JSON.stringify(${reply})))'`;
  for (const algorithm of [{ module }, { program }]) {
    expect(await allocate(instance, { ...options, ...algorithm })).toMatchObject({
      verdict: 'yes',
      allocation: { a2: ['g2'] },
    });
  }
});

const shape = { claim: 'fair-exists', agents: 2, batches: '2', jobs: 1 };
const data = { cost: { items: [1, 2] } };

test.each([
  ['--adjustments does not go with --partial', () => solve(one, { partial: true, adjustments: 1 })],
  ['--adjustments does not go with --feasible', () => search({ ...shape, feasible: 'ef', adjustments: 1 })],
  [
    '--partial is not available',
    () => prove({ ...shape, batches: undefined, rounds: 'all', values: '1,2', partial: true }),
  ],
  ['--data', () => play({ agents: 2, values: '1,2', rounds: 2, data })],
  ['data about items', () => threshold({ ...shape, batches: undefined, data })],
  ['such as edge', () => threshold({ ...shape, batches: undefined, batchSize: 2, data: { edge: [['g1', 'g2']] } })],
  ['such as may', () => threshold({ ...shape, batches: undefined, data: { may: { pairs: [['a1', 1]] } } })],
  ['has a scope', () => solve(one, { feasible: 'ef@each-batch' })],
  ['--partial allows that', () => check(one, { a1: ['g1'] })],
  [
    'partial allocations',
    async () => exportCertificates((await solve(one, { partial: true, certificate: true })).certificate, { to: 'coq' }),
  ],
])('refused: %s', async (cause, run) => {
  await expect(run()).rejects.toThrow(cause);
});

test('a notion about what is left warns without --partial', async () => {
  expect((await solve(one, { feasible: 'one-left' })).notices).toEqual([expect.stringContaining('without --partial')]);
});

const capped = (...agents) => ({ feasible: 'agent-capacities', data: { agent_capacities: { agents } } });

test('an answer that rests on nothing being feasible says so', async () => {
  const ofShape = (options) => ({ ...shape, batches: '3', values: '1', ...options });
  const runs = [
    (options) => solve(one, options),
    (options) => search(ofShape({ ...options, seed: 1 })),
    (options) => exhaust(ofShape(options)),
    (options) => prove(ofShape(options)),
  ];
  for (const run of runs) {
    expect((await run(capped(1, 1))).notices).toEqual([expect.stringContaining('feasible at all')]);
    expect((await run(capped(0, 3))).notices).toEqual([]);
  }
});

test.each([{ values }, { bundleValues: values.map(() => [0, 1, 1, 2, 1, 2, 2, 3]) }])(
  'shrinking keeps some allocation feasible',
  async (rows) => {
    const { instance } = await shrink({ ...rows, batches: [3] }, { claim: 'fair-exists', ...capped(0, 3) });
    expect(instance.agents).toHaveLength(2);
    expect(instance.items).toHaveLength(2);
  },
);

/** With the statement that it would then make. */
const restated = ({ claim, instance, shape: form, proof }, options, changes) =>
  unverified(
    claim,
    parseCriterion(options),
    instance ? { instance: { ...instance, ...changes } } : { shape: { ...form, ...changes } },
    proof,
  );

test('the verifier allows no symmetry that the data breaks, and misses no partial allocation', async () => {
  const options = { define: COST, feasible: 'cheap' };
  const costing = (...items) => ({ data: { cost: { items } } });
  const none = (await solve({ ...one, ...costing(2, 2, 2) }, { ...options, certificate: true })).certificate;
  expect((await verify(restated(none, options, {}))).verdict).toBe('yes');
  expect((await verify(restated(none, options, costing(2, 2, 3)))).verdict).toBe('no');
  expect((await verify(restated(none, { ...options, partial: true }, {}))).verdict).toBe('no');
  const always = (await prove({ ...shape, ...options, ...costing(1, 1), certificate: true })).certificate;
  expect(() => restated(always, options, costing(1, 2))).toThrow('the data tells these items apart');
});
