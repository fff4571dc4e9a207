import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { planJob } from '../../src/api/job-kinds.js';
import { exhaustSpec, planExhaust } from '../../src/prove/grid/exhaust.js';
import { proveSpec } from '../../src/prove/prove.js';
import { inequalityOf, obligationOf } from '../../src/prove/reals/obligation.js';
import { orderIn, rankedCasesOf } from '../../src/prove/reals/ranked-cases.js';
import { firstCases, orderOn } from '../../src/prove/reals/split-cases.js';
import { parseTarget } from '../../src/question/target.js';
import { searchSpec } from '../../src/search/plan-search.js';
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

test('the cases of a proof are those of its revision', async () => {
  const obligations = [
    { agents: 3, batches: '1x7' },
    { agents: 4, batches: '1x8' },
    { agents: 3, batches: '2,3,2', notion: 'ef2', kind: 'chores' },
    { agents: 3, batches: '1x6', claim: 'cycle-avoidable', maxValue: 9, delta: '1/2' },
  ].map((shape) => obligationOf(parseTarget({ claim: 'fair-exists', ...shape }), true));
  const ranked = obligations.map((obligation) => [
    obligation.ending,
    obligation.distinct,
    rankedCasesOf(obligation).map((rankings) =>
      orderIn(obligation, rankings).map((order) => inequalityOf(obligation, order)),
    ),
  ]);
  const specs = [{ ...proveSpec(SMALL, false), splits: undefined }, searchSpec({ ...SMALL, engine: 'z3' }, 0)];
  expect([...(await Promise.all(specs.map(revisionOf))), digest(ranked)]).toEqual([1, 1, '3266e79f54f8']);
  const split = obligations.map((obligation) => firstCases(obligation).map((path) => orderOn(obligation, path)));
  const { units } = await planJob(proveSpec({ ...SMALL, agents: 3, batches: '1x8' }, false));
  expect([await revisionOf(proveSpec(SMALL, false)), units, digest(split)]).toEqual([2, 5, '5cef17724890']);
});

test('the slices of a grid are those of its revision', async () => {
  const slices = [];
  for (const claim of ['fair-exists', 'cycle-avoidable', 'envy-balancing']) {
    const job = planExhaust(exhaustSpec({ claim, agents: 2, items: 4, values: '0..3' }));
    slices.push(job.units, await job.runUnit(0, new Budget()), await job.runUnit(job.units - 1, new Budget()));
  }
  expect([await revisionOf(exhaustSpec({ ...SMALL, values: '0,1' })), digest(slices)]).toEqual([1, 'dbd6b6d581d9']);
});
