import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exhaust, merge } from '../../src/index.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { runs } from '../support/arbitraries.js';
import { claimHolds, counterAllocations, isAssumed, ownersOf, randomClaims } from '../support/brute-claims.js';
import { cli, scratch } from '../support/cli.js';
import { classTexts } from '../support/random-definitions.js';

const CLASSES = ['identical', 'binary', 'bi-valued', 'generalized-binary', 'same-order', 'equal-totals'];

const lists = (choices, length) =>
  length === 0 ? [[]] : lists(choices, length - 1).flatMap((list) => choices.map((choice) => [...list, choice]));

function instancesOf({ agents, values, batches, model, delta, kind, weights, ...options }) {
  const items = batches.reduce((total, size) => total + size);
  return lists(lists(values, items), agents)
    .map((rows) => instanceFromData({ batches, model, delta, kind, weights, values: rows }))
    .filter((instance) => isAssumed(instance, options));
}

const grids = fc.constantFrom('goods', 'chores', 'mixed').chain((kind) =>
  fc
    .tuple(
      randomClaims(kind),
      fc.constantFrom({ model: 'cumulative' }, {}, { delta: '1/3' }),
      fc.constantFrom(
        { agents: 2, batches: [1, 2] },
        { agents: 2, batches: [1, 1, 1] },
        { agents: 2, batches: [2, 1], weights: [1, 2] },
        { agents: 3, batches: [1, 1] },
      ),
      fc.constantFrom([0, 1], [1, 3], kind === 'mixed' ? [-2, 1] : ['1/2', 1]),
      fc.constantFrom(undefined, undefined, undefined, 'ours', 'ours', 'same-order', 'identical'),
      classTexts,
    )
    .map(([claim, time, shape, values, assume, ours]) => {
      const define = [claim.define ?? [], ours].flat();
      return { ...claim, ...time, ...shape, kind, values, assume, define };
    }),
);

test('on random definitions, verdicts and counts are those of every instance in turn', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(grids, async (options) => {
    const result = await exhaust({ ...options, jobs: 1 });
    seen.add(`${options.claim} ${result.verdict}`);
    if (result.verdict === 'yes') {
      const all = instancesOf(options);
      expect(all.filter((instance) => !claimHolds(instance, options))).toEqual([]);
      return void expect(result.instances).toBe(String(all.length));
    }
    const instance = instanceFromData(result.instance);
    expect([isAssumed(instance, options), claimHolds(instance, options)]).toEqual([true, false]);
    if (options.given)
      expect(counterAllocations(instance, options)).toContainEqual(ownersOf(instance, result.allocation));
  });
  await fc.assert(property, runs(40));
  expect([...seen]).toEqual(expect.arrayContaining(['fair-exists yes', 'fair-exists no', 'implies yes', 'implies no']));
});

const ALWAYS = { claim: 'fair-exists', require: 'always', define: 'notion always "Always": n > 0', jobs: 1 };

test.each([...CLASSES, ['same-order', 'equal-totals']].map((assume) => [assume]))(
  'every instance in %s is visited, and no other',
  async (assume) => {
    for (const grid of [
      { agents: 3, batches: [2], values: [-1, 0, 1], kind: 'mixed' },
      { agents: 2, batches: [3], values: ['1/2', 1, '3/2'] },
    ]) {
      const options = { ...ALWAYS, ...grid, assume };
      expect((await exhaust(options)).instances).toBe(String(instancesOf(options).length));
    }
  },
);

test('a class is covered without going through the rest of the grid', async () => {
  const grid = { ...ALWAYS, agents: 6, batches: '1x4', values: '0..5' };
  expect(await exhaust({ ...grid, assume: 'identical' })).toMatchObject({
    verdict: 'yes',
    basis: 'computed',
    instances: String(6 ** 4),
    gridSize: String(6n ** 24n),
  });
  expect((await exhaust({ ...grid, agents: 3, assume: 'binary' })).instances).toBe(String(2 ** 12));
});

test('weights break the symmetry of agents', async () => {
  const define = 'notion heavy "Heavy": all i in agents: weight(i) > 0.5 or v(i, items) > 0';
  const grid = { claim: 'fair-exists', require: 'heavy', define, agents: 2, batches: '1', values: '0,1' };
  const assumed = {
    ...grid,
    define: [define, 'class some-value "s": some i in agents: v(i, items) > 0'],
    assume: 'some-value',
  };
  expect((await exhaust({ ...assumed, weights: '2,1' })).instance.values).toEqual([[1], [0]]);
  expect((await exhaust({ ...assumed, weights: '1,2' })).instance.values).toEqual([[0], [1]]);
});

test('shards carry the definitions, and a changed one is noticed', async () => {
  const { file } = scratch();
  const define = (factor) => `notion mine "Mine": all i in agents: ${factor} * v(i, bundle(i)) >= v(i, items)`;
  const grid = {
    claim: 'implies',
    given: 'ef',
    require: 'mine',
    agents: 2,
    items: 3,
    values: '0..2',
    assume: 'same-order',
    weights: '1,2',
    jobs: 1,
  };
  const run = (part, factor) =>
    exhaust({ ...grid, define: define(factor), shard: `${part}/2`, checkpoint: file(`${part}.json`) });
  for (const part of [1, 2]) await run(part, 2);
  const { instances } = await exhaust({ ...grid, define: define(2) });
  expect(await merge([file('1.json'), file('2.json')])).toMatchObject({ verdict: 'yes', basis: 'recorded', instances });
  await expect(run(1, 3)).rejects.toThrow(
    /another job: the notion mine for goods has changed.\n.*was: .*2 \* v.*\n.*is: .*3 \* v/,
  );
});

test('a failed implication is shown by the command that it names', async () => {
  const path = scratch().file('failure.json');
  const args = 'exhaust --claim implies --given ef1 --require efx --agents 2 --batches 3 --values 1,2'.split(' ');
  const [text, { json }] = await Promise.all([cli(args), cli([...args, '--json'])]);
  writeFileSync(path, JSON.stringify(json));
  const [, command] = /run: envyproof (.*)/.exec(text.stdout);
  expect((await cli(command.split(' ').map((word) => (word === 'FILE' ? path : word)))).code).toBe(1);
});
