import { describe, expect, test } from 'vitest';
import { catalogue, solve, verify } from '../../src/index.js';
import { cli } from '../support/cli.js';

describe.each(['native', 'z3'])('published results on the %s engine', (engine) => {
  const certified = async (instance, options) => {
    const result = await solve({ model: 'cumulative', ...instance }, { engine, certificate: true, ...options });
    return { ...result, statement: (await verify(result.certificate)).statement };
  };
  const threeDays = (day) => ({ batches: [3, 3, 3], values: [0, 1].map(() => [...day, ...day, ...day]) });

  test('Choi and Li (arXiv:2601.12835): three days of (0, 1, 3) have no EFX0 allocation', async () => {
    const result = await certified(threeDays([0, 1, 3]), { notion: 'efx0' });
    expect(result).toMatchObject({
      verdict: 'no',
      statement: expect.stringMatching(/^No allocation .* is EFX0 at every round/),
    });
  });

  test('with (0, 1, 5) the best factor is 5/7', async () => {
    const result = await certified(threeDays([0, 1, 5]), { notion: 'efx0', bestAlpha: true });
    expect(result).toMatchObject({
      alpha: '5/7',
      statement: expect.stringMatching(/is 5\/7-EFX0 .* none reaches a factor above 5\/7/),
    });
  });

  test('after Elkind et al. (arXiv:2410.14593): fairness can exclude Pareto-optimality', async () => {
    const instance = {
      values: [
        ['1.1', '1.1', 2, 2],
        [2, 2, '1.1', '1.1'],
      ],
    };
    expect((await certified(instance, {})).verdict).toBe('yes');
    expect(await certified(instance, { pareto: true })).toMatchObject({
      verdict: 'no',
      statement: expect.stringMatching(/both EF1 .* and Pareto-optimal/),
    });
  });

  test('arXiv:2609.03846: the best Nash product is 35 when fair, and 36 otherwise', async () => {
    const { welfare, statement } = await certified({ values: [0, 1].map(() => [3, 3, 2, 2, 2]) }, { maximize: 'nash' });
    expect(welfare).toMatchObject({ fair: '35', overall: '36', price: '36/35' });
    expect(statement).toMatch(/Nash product is 35 among .* and 36 among all/);
  });
});

describe('published results beyond the EF1 family', () => {
  const entry = async (name, changes) => ({ ...(await catalogue(name))[0].instance, ...changes });
  const bestShare = { require: 'mms', bestAlpha: true };

  // The catalogue's test certifies and verifies each of these as it stands there.
  test.each([
    ['repeated-four-days', { require: ['ef1@each-batch', 'ef@overall', 'po@overall'] }],
    ['sd-ef1-four-goods', { require: 'sd-ef1' }],
    ['temporal-mms', bestShare, '1/2'],
  ])('both engines answer %s alike', async (name, options, alpha) => {
    for (const engine of ['native', 'z3']) {
      const result = await solve(await entry(name), { ...options, engine });
      expect([result.verdict, result.alpha], engine).toEqual(['no', alpha]);
    }
  });

  test('as chores, temporal-mms has the best factor 2/3, which papers quote as 3/2', async () => {
    const { alpha, certificate } = await solve(await entry('temporal-mms', { kind: 'chores' }), {
      ...bestShare,
      certificate: true,
    });
    expect([alpha, (await verify(certificate)).statement]).toEqual(['2/3', expect.stringContaining('above 2/3')]);
    const { stdout } = await cli(['solve', 'temporal-mms', '--kind', 'chores', '--require', 'mms', '--best-alpha']);
    expect(stdout).toContain('The best factor is 2/3 (1/α = 3/2).');
  });

  test('the best factor of mms-nine-goods is 39/40', async () => {
    expect((await solve(await entry('mms-nine-goods'), bestShare)).alpha).toBe('39/40');
  });

  test('pmms-nine-goods has 78 EFX allocations', async () => {
    expect((await solve(await entry('pmms-nine-goods'), { require: 'efx', count: true })).count).toBe('78');
  });
});
