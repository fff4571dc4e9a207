import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SERIES_COMMANDS } from '../../src/api/best-factor.js';
import { exhaust, prove, solve, threshold, verify } from '../../src/index.js';
import { ProofSeries } from '../../src/series/proof-series.js';
import { Budget } from '../../src/support/budget.js';
import { cli, scratch, start } from '../support/cli.js';

const FAIR = { claim: 'fair-exists', jobs: 1, seed: 1 };
const EFX = { ...FAIR, agents: 2, require: 'efx' };
const bounds = ({ rows }) => rows.map(({ agents, holdsUpTo, failsFrom }) => [agents, holdsUpTo, failsFrom]);

describe('the numbers', () => {
  test.each([
    { require: 'efx0' },
    { require: 'efx0', kind: 'chores', delta: '1/2' },
    { require: 'efx0', batchSize: 2, model: 'cumulative' },
    { require: 'mms', assume: 'identical' },
    { require: 'wpropx', kind: 'chores', weights: '1,3' },
    { claim: 'cycle-avoidable', require: 'efx0' },
    { claim: 'implies', given: 'ef1@overall', require: 'mms@overall' },
  ])('are those of a sweep over the grid, for %j', async ({ batchSize = 1, ...asked }) => {
    const question = { ...FAIR, agents: 2, values: '0,1,3', ...asked };
    const maxRounds = 4 / batchSize;
    let holdsUpTo = 0;
    while (holdsUpTo < maxRounds) {
      const { verdict } = await exhaust({ ...question, batches: `${batchSize}x${holdsUpTo + 1}` });
      if (verdict === 'no') break;
      expect(verdict).toBe('yes');
      holdsUpTo++;
    }
    const result = await threshold({ ...question, batchSize, maxRounds });
    const settled = holdsUpTo < maxRounds;
    expect(bounds(result)).toEqual([[2, holdsUpTo, settled ? holdsUpTo + 1 : null]]);
    expect(result.verdict).toBe(settled ? 'yes' : 'unknown');
    expect(result.rows[0].failsBasis).toBe(settled ? 'verifier' : undefined);
  });

  test('no size is skipped: a notion that fails with two items alone', async () => {
    const define = 'notion not-two "not two" for goods: size(items) != 2';
    const result = await threshold({ ...FAIR, agents: 2, define, require: 'not-two@overall' });
    expect(result).toMatchObject({ verdict: 'yes', failsForMoreRounds: false });
    expect(bounds(result)).toEqual([[2, 1, 2]]);
  });

  test('failing for more rounds is claimed only where it is so', async () => {
    const repeated = { ...FAIR, agents: 2, identicalBatches: true, require: 'ef@overall' };
    const result = await threshold(repeated);
    expect(result).toMatchObject({ failsForMoreRounds: false, rows: [{ holdsUpTo: 0, failsFrom: 1 }] });
    expect((await prove({ ...repeated, batches: '1x2' })).verdict).toBe('yes');
    expect((await threshold(EFX)).failsForMoreRounds).toBe(true);
    expect((await threshold({ ...EFX, assume: 'identical' })).failsForMoreRounds).toBe(false);
  });

  test("an algorithm's cells are not called certified", async () => {
    const result = await threshold({ ...EFX, claim: 'round-robin', require: 'efx0', certificate: true });
    expect(result).toMatchObject({ verdict: 'yes', rows: [{ holdsBasis: 'z3', failsBasis: 'exact' }] });
    expect(result.certificates).toEqual({});
    expect(result.certificateError).toContain('no certificates');
  });

  test("a user's function is proved and refuted like any claim", async () => {
    const module = ({ agents, items }) => agents.map((agent) => (agent === 0 ? items : []));
    const result = await threshold({ module, agents: 2, require: 'ef2', seed: 1 });
    expect(bounds(result)).toEqual([[2, 2, 3]]);
    expect(result.rows[0].allocation).toEqual({ a1: ['g1', 'g2', 'g3'], a2: [] });
  });

  test('a size at which the class is empty is said to be', async () => {
    const warnings = [];
    const define = 'class several "several items": size(items) > 1';
    const result = await threshold({ ...EFX, define, assume: 'several', onWarning: (line) => warnings.push(line) });
    expect(bounds(result)).toEqual([[2, 2, 3]]);
    expect(warnings).toEqual([expect.stringContaining('With 2 agents, 1 round, no instance')]);
  });

  test('every size has its certificate', async () => {
    const { rows, certificates } = await threshold({ ...EFX, certificate: true });
    expect(Object.keys(certificates)).toEqual(['2-agents-1-rounds', '2-agents-2-rounds', '2-agents-3-rounds']);
    expect((await verify(certificates['2-agents-2-rounds'])).statement).toMatch(/^For all .* 2 agents for 2 goods/);
    const [{ instance }] = rows;
    expect((await verify(certificates['2-agents-3-rounds'], { instance })).statement).toMatch(/^No allocation/);
    expect((await solve(instance, { require: 'efx' })).verdict).toBe('no');
  });
});

test('the search finds a counterexample at a later size while a proof is under way', async () => {
  const stop = new AbortController();
  const stepOf = (options) => ({ name: 'step', title: 'step', options: { ...FAIR, ...options } });
  const [endless, later] = [stepOf({ agents: 2, batches: '1x40' }), stepOf({ ...EFX, batches: '1x4' })];
  const found = [];
  const decision = await new ProofSeries(SERIES_COMMANDS, new Budget({ signal: stop.signal }), 1).decide(endless, {
    stepAt: () => later,
    async onCounterexample(_step, instance) {
      found.push(instance.batches);
      stop.abort();
    },
  });
  expect(decision).toEqual({ verdict: 'unknown', reason: 'interrupted' });
  expect(found).toEqual([[1, 1, 1, 1]]);
});

describe('a checkpoint', () => {
  test('is resumed, and what is taken from it is not called certified', async () => {
    const checkpoint = scratch().file('run');
    expect(bounds(await threshold({ ...EFX, checkpoint, maxRounds: 1 }))).toEqual([[2, 1, null]]);
    const resumed = await threshold({ ...EFX, checkpoint });
    expect(resumed.rows).toMatchObject([
      { holdsUpTo: 2, holdsBasis: 'recorded', failsFrom: 3, failsBasis: 'verifier' },
    ]);
    expect(await threshold({ ...EFX, checkpoint })).toEqual({ ...resumed, notices: expect.any(Array) });
  });

  test('with its proofs in it is verified again', async () => {
    const options = { ...EFX, checkpoint: scratch().file('run'), certificate: true };
    const first = await threshold(options);
    const warnings = [];
    expect(await threshold({ ...options, onWarning: (sentence) => warnings.push(sentence) })).toEqual({
      ...first,
      notices: warnings,
    });
    expect(first.rows[0].holdsBasis).toBe('verifier');
    expect(warnings).toHaveLength(2);
  });

  test('of another question is refused, and so is a false counterexample', async () => {
    const { folder: checkpoint, file } = scratch();
    await threshold({ ...EFX, checkpoint });
    await expect(threshold({ ...EFX, require: 'efx0', checkpoint })).rejects.toThrow('another');
    file('2-agents-2-rounds.counterexample.json', {
      values: [
        [1, 1],
        [1, 1],
      ],
    });
    await expect(threshold({ ...EFX, checkpoint })).rejects.toThrow('this is no counterexample');
  });
});

describe('the command', () => {
  const ASKED = ['threshold', '--claim', 'fair-exists', '--require', 'efx', '--jobs', '1'];

  test('prints each size, and saves certificates and LaTeX', async () => {
    const { file } = scratch();
    const { code, stdout } = await cli([...ASKED, '--agents', '2..3', '--out', file('out'), '--latex', file('t.tex')]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/ 3 +3 +holds \(certified\)\n/);
    expect(stdout).toMatch(/ 3 +3 \(certified\) +4 \(certified\)\n/);
    expect(readdirSync(file('out')).filter((name) => name.endsWith('.cert.json')).length).toBeGreaterThanOrEqual(7);
    expect(existsSync(file('out/3-agents-4-rounds.json'))).toBe(true);
    expect(readFileSync(file('t.tex'), 'utf8')).toContain('  2 & 2 & 3 \\\\\n  3 & 3 & 4 \\\\\n');
  });

  test('settles one row while another never ends, and gives the bounds when it is stopped', async () => {
    const question = ['threshold', '--claim', 'fair-exists', '--require', 'ef', '--agents', '1..2', '--jobs', '1'];
    const { child, output, done } = start(question);
    await expect.poll(() => output.stdout, { timeout: 60_000 }).toMatch(/ 2 +1 +fails/);
    child.kill('SIGINT');
    const { code, stdout } = await done;
    expect(code).toBe(3);
    expect(stdout).toContain('Unknown: interrupted.');
  });
});

test.each([
  [{ agents: '3..2' }, 'is empty'],
  [{ agents: 'all' }, 'a range such as 3..5'],
  [{ agents: '1..40' }, 'at most 20 numbers'],
  [{ agents: '2..3', weights: '1,2' }, '3 agents, but 2 weights'],
  [{ batchSize: 0 }, 'batch-size must be'],
  [{ checkpoint: 'package.json' }, 'is a folder'],
  [{ batches: '1x3' }, 'does not take the option "batches"'],
  [{ rounds: 3 }, 'does not take the option "rounds"'],
])('%j is refused', async (change, cause) => {
  await expect(threshold({ ...EFX, ...change })).rejects.toThrow(cause);
});

test('LaTeX marks what is not certified', async () => {
  const checkpoint = scratch().folder;
  await threshold({ ...EFX, checkpoint, maxRounds: 2 });
  const { latex } = await threshold({ ...EFX, checkpoint, maxRounds: 2, latex: true });
  expect(latex).toContain('2 & 2$^\\dagger$ & -- \\\\');
  expect(latex).toContain('Not certified');
});

test('a spent budget gives the rows as they stand', async () => {
  expect(await threshold({ ...EFX, signal: AbortSignal.abort() })).toMatchObject({
    verdict: 'unknown',
    reason: 'interrupted',
    rows: [{ agents: 2, holdsUpTo: null, failsFrom: null }],
  });
});
