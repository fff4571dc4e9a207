import { execFile } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeEach, expect, it, vi } from 'vitest';
import { planSearch } from '../../src/api/search.js';
import { runInThread } from '../../src/jobs/in-thread.js';
import { runnerFor } from '../../src/jobs/options.js';
import { exhaustSpec } from '../../src/prove/grid/exhaust.js';
import { searchSpec } from '../../src/search/plan-search.js';
import { Budget } from '../../src/support/budget.js';
import { builtFile } from '../../src/support/paths.js';
import { SMALL_GRID_SIZE, smallGridJob, until } from './support.js';

const pools = vi.hoisted(() => ({ started: 0, options: {} }));
vi.mock('piscina', async (original) => ({
  Piscina: class extends (await original()).Piscina {
    constructor(options) {
      super({ ...options, ...pools.options });
      pools.started++;
    }
  },
}));
beforeEach(() => {
  Object.assign(pools, { started: 0, options: {} });
});

/** Holds this thread in its first unit until the others have done the rest, or something is warned of. */
async function runHeldUp(job, jobs) {
  const ranHere = [];
  const warnings = [];
  let fraction = 0;
  const runUnit = async (index, budget) => {
    ranHere.push(index);
    await until(() => (fraction > 0.8 && index === 0) || warnings.length > 0 || budget.stopReason);
    await budget.pause();
    return job.runUnit(index, budget);
  };
  const onProgress = (progress) => {
    // A search has a fraction once something is found.
    fraction = Number.isFinite(job.units) ? progress.fraction : progress.fraction + 1;
  };
  const runner = runnerFor({ jobs, onWarning: (sentence) => warnings.push(sentence) });
  return { outcome: await runner({ ...job, runUnit }, new Budget({ onProgress })), ranHere, warnings };
}

it('starts no thread for a job that ends at once', async () => {
  const job = { ...smallGridJob(), runUnit: async () => ({ work: '1' }) };
  expect((await runnerFor({ jobs: 4 })(job, new Budget())).status).toBe('complete');
  expect(pools.started).toBe(0);
});

it('has other threads cover a grid', async () => {
  const { outcome, ranHere } = await runHeldUp(smallGridJob(), 3);
  expect(ranHere).toEqual([0]);
  expect(outcome).toMatchObject({ status: 'complete', work: BigInt(SMALL_GRID_SIZE) });
});

it('finds what one thread finds, at the same count', async () => {
  const job = await planSearch(searchSpec({ claim: 'cycle-avoidable', agents: 3, batches: '1x7' }, 1));
  const { outcome } = await runHeldUp(job, 2);
  expect(outcome.status).toBe('found');
  expect(outcome).toEqual(await runInThread(job, new Budget()));
});

it('goes on alone when threads cannot start', async () => {
  pools.options = { resourceLimits: { maxOldGenerationSizeMb: 1, maxYoungGenerationSizeMb: 1 } };
  const { outcome, warnings } = await runHeldUp(smallGridJob(), 2);
  expect(warnings).toEqual([expect.stringContaining('A thread could not start')]);
  expect(outcome).toMatchObject({ status: 'complete', work: BigInt(SMALL_GRID_SIZE) });
});

it('is undecided when a thread runs out of memory', async () => {
  pools.options = { resourceLimits: { maxOldGenerationSizeMb: 16, maxYoungGenerationSizeMb: 2 } };
  const spec = searchSpec({ claim: 'round-robin', agents: 1000, batches: '1000' }, 1);
  const { outcome } = await runHeldUp(await planSearch(spec), 2);
  expect(outcome).toMatchObject({ status: 'stopped', reason: 'memory ran out', units: 0 });
});

it('lets a program end when its run has', async () => {
  const spec = exhaustSpec({ claim: 'fair-exists', agents: 3, batches: '1x7', values: '0..5' });
  const script = `
    const { exhaust } = await import(${JSON.stringify(pathToFileURL(builtFile('api/exhaust.js')))});
    const onWarning = console.log;
    console.log((await exhaust({ ...${JSON.stringify(spec.grid)}, jobs: 2, timeout: 1.5, onWarning })).reason);`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
  expect(stdout).toBe('the time limit was reached\n');
});
