import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { planJob } from '../../src/api/job-kinds.js';
import { exhaustSpec, planExhaust } from '../../src/prove/grid/exhaust.js';
import { proveSpec } from '../../src/prove/prove.js';
import { Budget } from '../../src/support/budget.js';

// A checkpoint records units by number. If a number came to mean another part of the work, old and new results would
// merge into a "yes" with parts never run. So when a digest changes, its kind's revision must change too.

const digest = (data) =>
  createHash('sha256')
    .update(JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? `${value}` : value)))
    .digest('hex')
    .slice(0, 12);
const revisionOf = async (spec) => (await planJob(spec)).revision;
const SMALL = { claim: 'fair-exists', agents: 2, batches: '1x3' };

const SHAPES = [
  { agents: 3, batches: '1x6' },
  { agents: 3, batches: '2,3', notion: 'ef2', kind: 'chores' },
  { agents: 3, batches: '1x5', claim: 'cycle-avoidable', delta: '1/2' },
  { agents: 2, batches: '3,1', notion: 'prop1', alpha: '2/3' },
  { agents: 2, batches: '4', require: 'mms' },
];

// The first two digests are also those of release 0.2.0.
test.each([
  [1, { revision: undefined }, '00d3dbf42fe2'],
  [2, { revision: undefined, splits: true }, 'c9794836762b'],
  [3, {}, '6788719d2717'],
])('the cases of a proof are those of revision %i', async (revision, keys, expected) => {
  const jobOf = (shape) => planJob({ ...proveSpec({ claim: 'fair-exists', ...shape }, true), ...keys });
  const outlines = [];
  for (const shape of SHAPES) {
    const job = await jobOf(shape);
    for (let unit = 0; unit < job.units; unit++) {
      const { payload } = await job.runUnit(unit, new Budget());
      const { path, rankings } = payload.proof ?? payload.cases[0];
      outlines.push(rankings ?? path ?? []);
    }
  }
  for (const agents of [3, 4, 5]) outlines.push((await jobOf({ agents, batches: '1x9' })).units);
  expect([(await jobOf(SMALL)).revision, digest(outlines)]).toEqual([revision, expected]);
});

test('the slices of a grid are those of its revision', async () => {
  const slices = [];
  for (const claim of ['fair-exists', 'cycle-avoidable', 'envy-balancing']) {
    const job = planExhaust(exhaustSpec({ claim, agents: 2, items: 4, values: '0..3' }));
    slices.push(job.units, await job.runUnit(0, new Budget()), await job.runUnit(job.units - 1, new Budget()));
  }
  expect([await revisionOf(exhaustSpec({ ...SMALL, values: '0,1' })), digest(slices)]).toEqual([1, 'dbd6b6d581d9']);
});
