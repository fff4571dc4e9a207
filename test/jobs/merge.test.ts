import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { exhaust } from '../../src/api/exhaust.js';
import { merge } from '../../src/api/merge.js';
import { prove } from '../../src/api/prove.js';
import { planSearch, search } from '../../src/api/search.js';
import { runInThread } from '../../src/jobs/in-thread.js';
import { searchSpec } from '../../src/search/plan-search.js';
import { Budget } from '../../src/support/budget.js';
import { range } from '../../src/support/lists.js';
import { cli, scratch } from '../support/cli.js';
import { readJson, rewrite, SMALL_GRID, SMALL_GRID_SIZE } from './support.js';

/** Runs each shard into a file of its own. */
async function shards(count, run) {
  const { file } = scratch();
  const files = range(count).map((index) => file(`part-${index + 1}.json`));
  const results = [];
  for (const [index, checkpoint] of files.entries()) {
    results.push(await run({ jobs: 1, shard: `${index + 1}/${count}`, checkpoint }));
  }
  return { files, results, file };
}

const gridShards = (count, grid = SMALL_GRID) => shards(count, (options) => exhaust({ ...grid, ...options }));

it.each([1, 3, 11])('gives the answer from all of %i shards, in any order', async (count) => {
  const { files, results } = await gridShards(count);
  expect(results.map(({ verdict }) => verdict)).toEqual(Array(count).fill(count === 1 ? 'yes' : 'unknown'));
  expect(await merge(files.reverse())).toMatchObject({ verdict: 'yes', instances: SMALL_GRID_SIZE });
});

it('never says yes with a shard missing, unfinished, repeated or foreign', async () => {
  const { files, results, file } = await gridShards(3);
  const [one, two, three] = files;
  expect(results[1].reason).toMatch(/^shard 2\/3 is done.*envyproof merge/);
  expect(await merge([two])).toMatchObject({ verdict: 'unknown', reason: 'shards 1, 3 of 3 are missing' });
  copyFileSync(two, file('copy.json'));
  await expect(merge([one, two, two])).rejects.toThrow('each shard of one split once');
  await expect(merge([one, two, file('copy.json')])).rejects.toThrow('each shard of one split once');
  await expect(merge([one, two, (await gridShards(4)).files[2]])).rejects.toThrow('holds shard 3/4');
  const foreign = await gridShards(3, { ...SMALL_GRID, delta: '1/2' });
  await expect(merge([one, two, foreign.files[2]])).rejects.toThrow('its delta is "1/2", not "1"');
  await expect(merge([])).rejects.toThrow('needs a list');
  rewrite(three, (data) => data.done.pop());
  expect(await merge(files)).toMatchObject({ verdict: 'unknown', reason: 'shard 3 of 3 is not finished' });
  rewrite(one, (data) => delete data.spec.grid);
  await expect(merge(files)).rejects.toThrow(`${one}: its job is not valid`);
});

it('gives the first counterexample and the count of a single run', async () => {
  const grid = { claim: 'round-robin', agents: 2, items: 4, values: '0..2' };
  const single = await exhaust({ ...grid, jobs: 1 });
  expect(single.verdict).toBe('no');
  const { files } = await gridShards(3, grid);
  expect(await merge(files)).toEqual({ ...single, command: 'exhaust' });
});

it('counts again the work that a shard added up across the find', async () => {
  const question = { claim: 'cycle-avoidable', agents: 3, batches: '1x7', shrink: false };
  let [seed, single] = [0, { units: 0 }];
  while (single.units < 2) single = await runInThread(await planSearch(searchSpec(question, ++seed)), new Budget());
  const { files, file } = await shards(2, (options) => search({ ...question, seed, ...options }));
  const [winner, other] = single.units % 2 === 1 ? files : files.toReversed();
  rewrite(other, (data) => Object.assign(data, { done: [[0, 1000, '123456789']], find: undefined }));
  const merged = await cli(['merge', ...files, '--json', '--out', file('found.json')]);
  expect(merged.stderr).toBe('');
  expect(merged.json).toMatchObject({ verdict: 'yes', evaluations: String(single.work) });
  expect(readJson(file('found.json')).values).toEqual(single.counterexample.values);

  const warnings = [];
  expect((await merge([winner], { onWarning: (sentence) => warnings.push(sentence) })).verdict).toBe('yes');
  expect(warnings).toEqual([expect.stringContaining('not all the work before it was counted')]);
});

it('makes one certificate of a proof in shards', async () => {
  const question = { claim: 'fair-exists', agents: 3, batches: '1x6', certificate: true };
  const { files, file } = await shards(2, (options) => prove({ ...question, ...options }));
  const merged = await cli(['merge', ...files, '--certificate', file('proof.json')]);
  expect(merged.stdout).toMatch(/Merged 2 of 2 shards of a run of prove.*Yes: .*Saved the certificate/s);
  expect((await cli(['verify', file('proof.json')])).code).toBe(0);
});
