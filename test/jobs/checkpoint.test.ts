import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exhaust } from '../../src/api/exhaust.js';
import { merge } from '../../src/api/merge.js';
import { prove } from '../../src/api/prove.js';
import { runnerFor, seedFor } from '../../src/jobs/options.js';
import { Budget } from '../../src/support/budget.js';
import { InputError } from '../../src/support/errors.js';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { readJson, rewrite, SMALL_GRID, SMALL_GRID_SIZE, smallGridJob, until } from './support.js';

/** Runs the small grid, calling `before` ahead of each unit. */
async function run(options, before = () => {}) {
  const job = smallGridJob();
  const stopping = new AbortController();
  const ran = [];
  const warnings = [];
  const runUnit = async (index, budget) => {
    await before(index, { stop: () => stopping.abort(), warnings });
    await budget.pause();
    ran.push(index);
    return job.runUnit(index, budget);
  };
  const runner = runnerFor({ jobs: 1, ...options, onWarning: (sentence) => warnings.push(sentence) });
  return { ...(await runner({ ...job, runUnit }, new Budget({ signal: stopping.signal }))), ran, warnings };
}

const COMPLETE = { status: 'complete', work: BigInt(SMALL_GRID_SIZE) };
const stopAtUnit3 = (index, { stop }) => index === 3 && stop();

describe('a checkpoint', () => {
  it('is there from the start, resumes where it stopped, and then gives the answer without work', async () => {
    const checkpoint = scratch().file('run.json');
    const first = await run({ checkpoint }, (index, controls) => {
      if (index === 0) expect(readJson(checkpoint).done).toEqual([]);
      stopAtUnit3(index, controls);
    });
    expect(first).toMatchObject({ status: 'stopped', reason: 'interrupted', ran: [0, 1, 2] });
    expect(await run({ checkpoint })).toMatchObject({ ...COMPLETE, ran: [3, 4, 5, 6, 7] });
    expect(await run({ checkpoint })).toMatchObject({ ...COMPLETE, ran: [] });
  });

  it('survives failed writes, and catches up', async () => {
    const { file } = scratch();
    const [folder, checkpoint] = [file('disk'), file('disk/run.json')];
    mkdirSync(folder);
    const outcome = await run({ checkpoint }, async (index, { warnings }) => {
      if (index === 0) rmSync(folder, { recursive: true });
      if (index === 1) await until(() => warnings.length > 0).then(() => mkdirSync(folder));
    });
    expect(outcome).toMatchObject(COMPLETE);
    expect(outcome.warnings).toEqual([expect.stringContaining('not saved'), expect.stringContaining('saved again')]);
    expect(await run({ checkpoint })).toMatchObject({ ...COMPLETE, ran: [] });
  });

  it('that cannot be finished keeps the answer, but a shard does not call itself done', async () => {
    const lose = async (options) => {
      const { folder, file } = scratch();
      return run({ ...options, checkpoint: file('run.json') }, () => rmSync(folder, { recursive: true, force: true }));
    };
    expect(await lose({})).toMatchObject({ ...COMPLETE, warnings: [expect.stringContaining('no such file')] });
    expect((await lose({ shard: '1/2' })).reason).toContain('the results of shard 1/2 were not saved');
  });

  const edit = (from, to) => (path) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  const set = (keys) => (path) => rewrite(path, (data) => Object.assign(data, keys));
  it.each([
    ['is cut short', edit(/.{40}\n/, ''), 'cut short'],
    ['has a changed digit', edit('[0,3,', '[0,8,'), 'checksum'],
    ['is empty', edit(/.*/s, ''), 'an empty file'],
    ['is another file', edit(/.*/s, '{"values": [[1]]}'), 'not a checkpoint'],
    ['is from the future', set({ version: 2 }), 'needs a later envyproof'],
    ['is of another job', (path) => rewrite(path, (data) => data.spec.grid.items++), 'its items is "5", not "4"'],
    ['is of another shard', set({ shard: { index: 1, count: 2 } }), 'shard 1/2, not 1/1'],
    ['has another revision', set({ revision: 0 }), 'other units'],
    ['has another number of units', set({ units: 3 }), 'other units'],
    ['counts a unit twice', (path) => rewrite(path, (data) => data.done.push([2, 7, '1'])), 'do not add up'],
    ['counts units that do not exist', set({ done: [[1, 9, '1']] }), 'do not add up'],
    ['has work that is no number', set({ done: [[0, 3, 'many']] }), 'not valid'],
    ['has a false find', set({ find: { unit: 2, instance: { values: [[1], [1]] } } }), 'does not refute'],
    ['has a find that is no instance', set({ find: { unit: 2, instance: {} } }), 'does not refute'],
  ])('that %s is refused and left untouched', async (_, damage, complaint) => {
    const checkpoint = scratch().file('run.json');
    await run({ checkpoint }, stopAtUnit3);
    damage(checkpoint);
    const before = readFileSync(checkpoint);
    const error = await run({ checkpoint }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${checkpoint}: `);
    expect(error.message).toContain(complaint);
    expect(readFileSync(checkpoint)).toEqual(before);
  });

  it('from another release is accepted', async () => {
    const checkpoint = scratch().file('run.json');
    await run({ checkpoint }, stopAtUnit3);
    set({ envyproof: '0.0.1' })(checkpoint);
    expect(await run({ checkpoint })).toMatchObject(COMPLETE);
  });
});

// These files were written by the release in their name. Never write them again: add new ones beside them.
describe('the checkpoints of release 0.1.0', () => {
  const released = (name) => packageFile(`test/fixtures/checkpoints/0.1.0-${name}.json`);

  it('resume a grid', async () => {
    const checkpoint = scratch().file('run.json');
    copyFileSync(released('exhaust'), checkpoint);
    expect(await run({ checkpoint })).toMatchObject({ ...COMPLETE, ran: [3, 4, 5, 6, 7] });
  });

  it("give a search's seed and counterexample", async () => {
    expect(await seedFor({ checkpoint: released('search') })).toBe(7);
    expect(await merge([released('search')])).toMatchObject({ command: 'search', verdict: 'yes', seed: '7' });
  });

  it('merge into a proof', async () => {
    expect(await merge([released('prove-1'), released('prove-2')])).toMatchObject({ command: 'prove', verdict: 'yes' });
  });
});

it.each([
  [{ jobs: 0 }, 'jobs must be a whole number'],
  [{ shard: '0/4', checkpoint: 'x' }, 'shard must be I/N'],
  [{ shard: '5/4', checkpoint: 'x' }, 'shard must be I/N'],
  [{ shard: '1/4' }, 'needs a checkpoint'],
  [{ checkpoint: '' }, 'the name of a file'],
  [{ checkpoint: '-' }, 'an ordinary file'],
  [{ checkpoint: packageFile('test') }, 'an ordinary file'],
  [{ checkpoint: packageFile('test/no-such-folder/run.json') }, 'cannot be written'],
])('refuses the options %j', async (options, complaint) => {
  await expect(exhaust({ ...SMALL_GRID, ...options })).rejects.toThrow(complaint);
});

it('refuses shards of a search that would each draw a seed', async () => {
  const checkpoint = scratch().file('run.json');
  await expect(seedFor({ shard: '1/2', checkpoint })).rejects.toThrow('--seed');
  expect(await seedFor({ shard: '1/2', checkpoint, seed: 0 })).toBe(0);
});

it('says in words that a proof cannot start to keep its certificate midway', async () => {
  const question = { claim: 'fair-exists', agents: 2, batches: '1x3', jobs: 1, checkpoint: scratch().file('run.json') };
  await prove(question);
  await expect(prove({ ...question, certificate: true })).rejects.toThrow('started without saving certificates');
});
