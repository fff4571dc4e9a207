import { describe, expect, test } from 'vitest';
import { solve, verify } from '../../src/index.js';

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
