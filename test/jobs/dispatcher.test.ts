import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runBatch } from '../../src/jobs/batch.js';
import { CompletedUnits, outcomeOf } from '../../src/jobs/completed-units.js';
import { Dispatcher } from '../../src/jobs/dispatcher.js';
import { runInThread, thisThread } from '../../src/jobs/in-thread.js';
import { Budget } from '../../src/support/budget.js';
import { Undecided } from '../../src/support/errors.js';
import { range } from '../../src/support/lists.js';
import { runs } from '../support/arbitraries.js';

const jobOf = (results, overrides = {}) => ({
  spec: { kind: 'test' },
  units: results.length,
  runUnit: async (index) => results[index],
  confirm: async () => true,
  describeWork: String,
  ...overrides,
});

/** What the outcome is defined to be. */
function byDefinition(results) {
  const found = results.findIndex(({ counterexample }) => counterexample);
  const counted = found < 0 ? results : results.slice(0, found + 1);
  return {
    status: found < 0 ? 'complete' : 'found',
    recorded: false,
    units: counted.length,
    work: counted.reduce((total, { work }) => total + BigInt(work), 0n),
    payloads: counted.flatMap(({ payload }, unit) => (payload === undefined ? [] : [{ unit, payload }])),
    ...(found >= 0 && { counterexample: results[found].counterexample }),
  };
}

const unitResults = fc
  .array(fc.tuple(fc.bigInt(0n, 10n ** 20n), fc.nat(60), fc.boolean()), { maxLength: 120, size: 'max' })
  .map((units) =>
    units.map(([work, luck, hasPayload], unit) => ({
      work: String(work),
      ...(luck === 30 && { counterexample: { values: [[unit]] } }),
      ...(hasPayload && { payload: `from ${unit}` }),
    })),
  );

/** Workers that finish in the order that fast-check picks, and leave some batches half done. */
const unruly = (order, workers, cuts) => async (dispatcher) => {
  const execute = async (batch) => {
    const count = Math.min(batch.count, cuts.pop() ?? batch.count);
    return order.schedule(runBatch(dispatcher.job, { ...batch, count }, new Budget()));
  };
  await order.waitFor(Promise.all(range(workers).map(() => dispatcher.keepBusy(1, execute))));
};

describe('the outcome', () => {
  it('does not depend on workers, order, cut batches or shards', async () => {
    const counts = fc.integer({ min: 1, max: 5 });
    const property = fc.asyncProperty(
      unitResults,
      fc.scheduler(),
      counts,
      counts,
      fc.array(fc.nat(3)),
      async (results, order, workers, count, cuts) => {
        const job = jobOf(results);
        const expected = byDefinition(results);
        const parts = range(count).map((index) => new CompletedUnits(job.units, { index: index + 1, count }));
        for (const completed of parts)
          await new Dispatcher(job, completed, new Budget()).run(unruly(order, workers, [...cuts]));
        if (count > 1) expect(outcomeOf(parts.slice(1), '').status).not.toBe('complete');
        for (const completed of count > 1 && expected.counterexample ? parts : []) {
          await new Dispatcher(job, completed, new Budget(), completed.forgetAfter(expected.units - 1)).run(thisThread);
        }
        expect(outcomeOf(parts, '', false)).toEqual(expected);
        expect(await runInThread(job, new Budget())).toEqual(expected);
      },
    );
    await fc.assert(property, runs(100));
  });

  it('is never made from a repeated shard or a repeated unit', () => {
    const half = new CompletedUnits(2, { index: 1, count: 2 });
    const result = { done: 1, work: '1', payloads: [], seconds: 0 };
    half.add(0, result);
    expect(() => outcomeOf([half, half], '')).toThrow('self-check');
    expect(() => half.add(0, result)).toThrow('self-check');
  });

  it('is a later find when time runs out on an earlier unit', async () => {
    const counterexample = { values: [[1]] };
    const stopping = new AbortController();
    const job = jobOf([], {
      units: Number.POSITIVE_INFINITY,
      runUnit: async (index, budget) => {
        while (index === 0) await budget.pause();
        return { work: '5', counterexample };
      },
    });
    const completed = new CompletedUnits(job.units);
    const dispatcher = new Dispatcher(job, completed, new Budget({ signal: stopping.signal }));
    dispatcher.onRecord = () => stopping.abort();
    const reason = await dispatcher.run(
      async () => void (await Promise.all([thisThread(dispatcher), thisThread(dispatcher)])),
    );
    expect(reason).toBe('interrupted');
    expect(outcomeOf([completed], reason, false)).toEqual({
      recorded: false,
      status: 'found',
      units: 1,
      work: 5n,
      payloads: [],
      counterexample,
    });
  });

  it('is an error when a find fails its re-check', async () => {
    const job = jobOf([{ work: '1', counterexample: { values: [[1]] } }], { confirm: async () => false });
    await expect(runInThread(job, new Budget())).rejects.toThrow('self-check');
  });

  it.each([
    [1, { status: 'complete', units: 3, work: 3n }],
    [2, { status: 'stopped', units: 1, work: 1n, reason: 'Z3 gave up' }],
  ])('counts a unit that is left undecided %i time(s) only if it is then done', async (failures, expected) => {
    let left = failures;
    const runUnit = async (index) => {
      if (index === 1 && left-- > 0) throw new Undecided('Z3 gave up');
      return { work: '1' };
    };
    expect(await runInThread(jobOf([], { units: 3, runUnit }), new Budget())).toMatchObject(expected);
  });
});

describe('a unit in parts', () => {
  it.each([
    [1, 'complete'],
    [2, 'stopped'],
  ])('of which each is left undecided %i times ends as %s', async (times, status) => {
    const left = [times, times];
    const runUnit = async (_index, _budget, part) => {
      if (part === undefined) return { work: '1', parts: [0, 1] };
      if (left[part]-- > 0) throw new Undecided('memory ran out');
      return { work: '1' };
    };
    expect(await runInThread(jobOf([], { units: 1, runUnit }), new Budget())).toMatchObject({ status });
  });
});

describe('a large job', () => {
  it('sends tiny units in batches, and reports the share done and the time left', async () => {
    const reports = [];
    const job = jobOf([], { units: 100_000, runUnit: async () => ({ work: '1' }) });
    const outcome = await runInThread(job, new Budget({ onProgress: (progress) => reports.push(progress) }));
    expect(outcome.work).toBe(100_000n);
    expect(reports.length).toBeLessThan(1000);
    expect(reports[0]).toEqual({ message: '0', fraction: 0 });
    expect(reports[1].secondsLeft).toBeGreaterThan(0);
    expect(reports.at(-1)).toEqual({ message: '100000', fraction: 1, secondsLeft: 0 });
  });

  it.each([
    [1, 1],
    [7, 4000],
  ])('split in %i keeps millions of units in at most %i spans', (count, most) => {
    const completed = new CompletedUnits(Number.POSITIVE_INFINITY, { index: 1, count });
    for (const batch of range(10_000)) completed.add(batch * 500, { done: 500, work: '3', payloads: [], seconds: 0 });
    expect(completed.spans.length).toBeLessThanOrEqual(most);
    expect([completed.done, completed.work]).toEqual([5_000_000, 30_000n]);
  });
});
