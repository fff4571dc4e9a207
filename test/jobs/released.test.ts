import { copyFileSync, cpSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exhaust, merge, prove, search, threshold, verify } from '../../src/index.js';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';

const released = (name) => packageFile(`test/fixtures/checkpoints/0.2.0-${name}`);
const define = readFileSync(packageFile('examples/definitions/2-transfer.fair'), 'utf8');

/** The options that go on from a copy of the released checkpoint, and what the run says of it. */
function resuming(name) {
  const checkpoint = scratch().file('run.json');
  copyFileSync(released(`${name}.json`), checkpoint);
  const said = [];
  return { said, options: { checkpoint, jobs: 1, onWarning: (sentence) => said.push(sentence) } };
}

const SIX_GOODS = { claim: 'fair-exists', agents: 3, batches: '1x6' };
const MAXIMIN = { claim: 'fair-exists', agents: 2, batches: '5', require: 'mms' };

test.each([
  ['prove-split', SIX_GOODS],
  ['prove-split-proofs', SIX_GOODS],
  ['prove-z3', { ...SIX_GOODS, engine: 'z3' }],
  ['prove-blocks-split', MAXIMIN],
  ['prove-blocks-split-proofs', MAXIMIN],
  ['prove-if-fair-proofs', { claim: 'cycle-avoidable', agents: 2, batches: '4', require: 'ef' }],
  [
    'prove-implication-proofs',
    { claim: 'implies', given: 'ef1', require: 'transfer', define, agents: 2, batches: '4' },
  ],
])('the unfinished %s of 0.2.0 resumes', async (name, question) => {
  const { said, options } = resuming(name);
  const certificate = name.endsWith('proofs');
  const result = await prove({ ...question, ...options, certificate });
  expect(said[0]).toMatch(/^Resuming/);
  expect(result).toMatchObject({ verdict: 'yes', basis: certificate ? 'verifier' : 'recorded' });
  if (certificate) expect(await verify(result.certificate)).toMatchObject({ verdict: 'yes' });
});

test('the shards of a proof of 0.2.0 merge, and the verifier checks their proofs', async () => {
  const result = await merge([released('prove-1.json'), released('prove-2.json')]);
  expect(result).toMatchObject({ verdict: 'yes', basis: 'verifier' });
});

test("a grid's shard of 0.2.0 merges with one of today", async () => {
  const grid = { claim: 'fair-exists', agents: 3, batches: '1x4', values: '0..2', define, require: 'transfer' };
  const checkpoint = scratch().file('second.json');
  await exhaust({ ...grid, shard: '2/2', checkpoint, jobs: 1 });
  expect(await merge([released('exhaust-1.json'), checkpoint])).toMatchObject({ verdict: 'yes', instances: '531441' });
});

test('a search of 0.2.0 gives its seed and counterexample', async () => {
  const { said, options } = resuming('search');
  const result = await search({ claim: 'fair-exists', agents: 3, batches: '1x8', ...options });
  expect(said[0]).toMatch(/holds the finished run/);
  expect(result).toMatchObject({ verdict: 'yes', seed: '7' });
});

test('the folder of a threshold of 0.2.0 resumes', async () => {
  const checkpoint = scratch().file('series');
  cpSync(released('threshold'), checkpoint, { recursive: true });
  const result = await threshold({ claim: 'fair-exists', agents: 2, require: 'efx', seed: 1, checkpoint, jobs: 1 });
  expect(result).toMatchObject({ verdict: 'yes', rows: [{ holdsUpTo: 2, failsFrom: 3 }] });
});
