import { expect, test } from 'vitest';
import { search } from '../../src/index.js';

// No allocation of one good meets it, and with two goods each agent envies the other.
const define =
  'notion third "A third" for goods: all i in agents: v(i, items) > 0 and 3 * v(i, bundle(i)) = v(i, items)';

test.each(['cycle-avoidable', 'blocking-avoidable'])(
  'Z3 finds a tight counterexample to %s whose shorter horizon has no fair allocation',
  async (claim) => {
    const question = { claim, agents: 2, batches: '1x2', define, require: ['third@overall'], tight: true };
    const { verdict, instance } = await search({ ...question, engine: 'z3', seed: 1, jobs: 1 });
    expect(verdict).toBe('yes');
    expect(instance.values.map((row) => row.toSorted())).toEqual([
      [1, 2],
      [1, 2],
    ]);
  },
);
