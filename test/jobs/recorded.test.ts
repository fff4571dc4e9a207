import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exhaust, InputError, merge, prove, search, verify } from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';
import { flags, readJson, rewrite, SMALL_GRID } from './support.js';

const RECORDED = { basis: 'recorded', howToCheck: expect.stringContaining('without --checkpoint') };
const TRUE_CLAIM = { claim: 'fair-exists', agents: 3, batches: '1x6', jobs: 1 };
const FINISHED = [expect.stringContaining('holds the finished run')];
const FALSE_CLAIM = { claim: 'fair-exists', agents: 3, batches: '1x8', model: 'cumulative', jobs: 1 };

/** The checkpoint of a run that did nothing, changed as the test wants. */
async function forged(command, options, change) {
  const checkpoint = scratch().file('run.json');
  const { cubes, gridSize } = await command({ ...options, checkpoint, signal: AbortSignal.abort() });
  rewrite(checkpoint, (data) => change(data, cubes ?? gridSize));
  return checkpoint;
}
const allDone = (data, work = '1') => Object.assign(data, { done: [[0, data.units, work]] });

describe.each([
  ['prove', prove, TRUE_CLAIM, 'yes', 'verifier'],
  ['prove by Z3', prove, { ...TRUE_CLAIM, agents: 2, batches: '1x3', engine: 'z3' }, 'yes', 'z3'],
  ['exhaust', exhaust, { ...SMALL_GRID, jobs: 1 }, 'yes', 'computed'],
  ['search', search, { ...TRUE_CLAIM, agents: 2, batches: '1x3', engine: 'z3', seed: 1 }, 'no', 'z3'],
])('%s', (_, command, question, verdict, basis) => {
  it('has its own basis when it does the work, and none but "recorded" when it reads it', async () => {
    const checkpoint = scratch().file('run.json');
    const first = await command({ ...question, checkpoint });
    expect([first.verdict, first.basis, first.howToCheck]).toEqual([verdict, basis, undefined]);
    expect(await command({ ...question, checkpoint })).toEqual({ ...first, ...RECORDED, notices: FINISHED });
    expect(await merge([checkpoint])).toMatchObject({ verdict, ...RECORDED });
    const { stdout } = await cli(['merge', checkpoint]);
    expect(stdout).toMatch(/: as recorded.*this run has not checked\. To have it checked/s);
    expect(stdout).not.toMatch(/verifier has checked/);
  });
});

it('a forged checkpoint of a false theorem is never said to be verified', async () => {
  const checkpoint = await forged(prove, FALSE_CLAIM, allDone);
  expect(await prove({ ...FALSE_CLAIM, checkpoint })).toMatchObject({ verdict: 'yes', ...RECORDED });
  expect((await cli(['prove', ...flags({ ...FALSE_CLAIM, checkpoint })])).stdout).toMatch(/^Yes: as recorded/m);
});

it('one recorded unit is enough to make a proof or a count recorded', async () => {
  const firstDone = (work) => (data) => Object.assign(data, { done: [[0, 1, work]] });
  const checkpoint = await forged(prove, TRUE_CLAIM, firstDone('1'));
  expect(await prove({ ...TRUE_CLAIM, checkpoint })).toMatchObject({ verdict: 'yes', ...RECORDED });
  expect(await merge([await forged(exhaust, SMALL_GRID, firstDone('256'))])).toMatchObject({
    verdict: 'unknown',
    instances: '256',
    ...RECORDED,
  });
});

it.each([
  ['prove', prove, TRUE_CLAIM],
  ['exhaust', exhaust, SMALL_GRID],
])('recorded work of %s that does not add up gives no answer', async (_, command, question) => {
  const checkpoint = await forged(command, question, (data) => allDone(data, '3'));
  expect(await merge([checkpoint])).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('add up') });
});

describe('recorded proofs', () => {
  const question = { ...TRUE_CLAIM, certificate: true };
  const finished = async () => {
    const checkpoint = scratch().file('run.json');
    await prove({ ...question, checkpoint });
    return checkpoint;
  };

  it('are verified again, whether or not a certificate is asked for', async () => {
    const checkpoint = await finished();
    const { certificate, ...resumed } = await prove({ ...question, checkpoint });
    expect(resumed).toEqual({ ...(await prove(TRUE_CLAIM)), notices: FINISHED });
    expect((await verify(certificate)).verdict).toBe('yes');
    expect(await merge([checkpoint])).toEqual({ ...resumed, basis: 'verifier', command: 'prove', notices: [] });
  });

  it.each([
    ['one missing', ({ payloads }) => payloads.pop()],
    ['one cut short', ({ payloads }) => payloads[0].payload.cases[0].steps.pop()],
    ['one in place of another', ({ payloads }) => Object.assign(payloads[0], { payload: payloads[1].payload })],
    ['one that is a number', ({ payloads }) => Object.assign(payloads[0], { payload: 5 })],
    ['one that is empty', ({ payloads }) => Object.assign(payloads[0], { payload: {} })],
    ['one that claims the whole', ({ payloads }) => Object.assign(payloads[0], { payload: { ifFair: [] } })],
  ])('with %s give no answer', async (_, damage) => {
    const checkpoint = await finished();
    rewrite(checkpoint, damage);
    const result = await prove({ ...question, checkpoint });
    expect(result).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('the verifier rejects') });
    expect([result.basis, result.certificate]).toEqual([undefined, undefined]);
  });

  it('stay recorded where a part has no proof', async () => {
    const checkpoint = await finished();
    rewrite(checkpoint, ({ payloads }) => Object.assign(payloads[0], { payload: { restsOnZ3: true } }));
    const certificateError = 'a part of the proof rests on Z3 alone';
    expect(await prove({ ...question, checkpoint })).toMatchObject({ verdict: 'yes', ...RECORDED, certificateError });
  });

  it('of a true theorem do not pass for those of a false one', async () => {
    const { payloads } = readJson(await finished());
    const other = { ...question, notion: 'efx' };
    const checkpoint = await forged(prove, other, (data, cubes) => Object.assign(allDone(data, cubes), { payloads }));
    expect((await merge([checkpoint])).reason).toContain('the verifier rejects');
  });
});

it('the recorded proof that fair allocations exist does not pass for one that an algorithm finds them', async () => {
  const checkpoint = scratch().file('run.json');
  await prove({ claim: 'fair-exists', agents: 2, batches: '1x3', jobs: 1, certificate: true, checkpoint });
  rewrite(checkpoint, ({ spec }) => Object.assign(spec.target, { claim: 'round-robin' }));
  await expect(merge([checkpoint])).rejects.toThrow('no certificate can be made for round-robin');
});

it('a recorded lowest factor is checked and worked out again', async () => {
  const question = { claim: 'fair-exists', agents: 2, batches: '1x3', notion: 'efx', bestAlpha: true, seed: 1 };
  const merged = async (payload) => {
    const recorded = { done: [[0, 1, '1']], payloads: [{ unit: 0, payload }] };
    return merge([await forged(search, { ...question, shrink: false }, (data) => Object.assign(data, recorded))]);
  };
  const claimed = (row) => ({ alpha: '1/100', instance: { values: [row, row] } });
  expect(await merged(claimed([2, 1, 1]))).toMatchObject({ verdict: 'yes', alpha: '1/2' });
  for (const payload of [claimed([1, 1, 1]), { alpha: '1/2', instance: 5 }]) {
    expect((await merged(payload)).reason).toContain('does not refute the claim');
  }
  expect((await merged(null)).verdict).toBe('unknown');
});

it.each([
  ['prove', prove, TRUE_CLAIM, { tight: true }, 'restrictions that prove does not take'],
  ['search', search, { ...FALSE_CLAIM, minimize: true }, { claim: 'round-robin' }, 'minimize is for claims'],
])('merge refuses a job that %s would not have made', async (_, command, question, change, complaint) => {
  const checkpoint = await forged(command, question, ({ spec }) => Object.assign(spec.target, change));
  await expect(merge([checkpoint])).rejects.toThrow(complaint);
});

it('a deeply nested checkpoint is refused by the limit, resumed or merged', async () => {
  const nested = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
  const checkpoint = await forged(exhaust, SMALL_GRID, () => {});
  const text = readFileSync(checkpoint, 'utf8');
  for (const content of [nested, text.replace('"payloads":[]', `"payloads":[{"unit":0,"payload":${nested}}]`)]) {
    writeFileSync(checkpoint, content);
    const refusal = expect.objectContaining({
      name: InputError.name,
      message: `${checkpoint}: nesting goes past the limit of 100 levels`,
    });
    await expect(merge([checkpoint])).rejects.toThrow(refusal);
    await expect(exhaust({ ...SMALL_GRID, checkpoint })).rejects.toThrow(refusal);
    await expect(search({ ...FALSE_CLAIM, checkpoint })).rejects.toThrow(refusal);
  }
});
