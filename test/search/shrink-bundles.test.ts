import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shrink } from '../../src/index.js';
import { bundleInstances, classesOf, fairOwners } from '../support/brute-bundles.js';

/** The same order of bundles in large numbers, strictly monotone, and with steps that shrink or grow. */
function inClass(data, name) {
  const respaced = (row) => {
    const order = [...row.keys()].sort((left, right) => row[left] - row[right] || left - right);
    const rankOf = (bundle) => order.indexOf(bundle);
    return row.map(
      (_, bundle) => 1001 * (name.startsWith('sub') ? 3 ** 16 - 3 ** (16 - rankOf(bundle)) : 3 ** rankOf(bundle) - 1),
    );
  };
  return { ...data, bundleValues: data.bundleValues.map(respaced) };
}

test('a shrunk counterexample is still one, in small whole numbers and in the assumed class', async () => {
  let shrunk = 0;
  const classes = fc.constantFrom('submodular', 'supermodular', 'subadditive', 'superadditive');
  const property = fc.asyncProperty(bundleInstances(), classes, fc.boolean(), async (drawn, assume, keepShape) => {
    const data = inClass(drawn, assume);
    const { verdict, instance, maxValue } = await shrink(data, {
      claim: 'fair-exists',
      require: 'ef',
      assume,
      keepShape,
    });
    expect(verdict).toBe(fairOwners(data, ['ef']).length === 0 ? 'yes' : 'no');
    if (!instance) return;
    shrunk++;
    expect(fairOwners(instance, ['ef'])).toEqual([]);
    expect(classesOf(instance)).toEqual(expect.arrayContaining(['monotone', assume]));
    expect(instance.bundleValues.flat().every(Number.isInteger)).toBe(true);
    expect(Number(maxValue)).toBeLessThan(100);
    if (keepShape) expect(instance.batches).toEqual(data.batches);
  });
  await fc.assert(property, { seed: 21, numRuns: 12 * Number(process.env.FUZZ ?? 1) });
  expect(shrunk).toBeGreaterThan(3);
});

test('what cannot be done for bundle values is refused by name', async () => {
  const data = {
    bundleValues: [
      [0, 1],
      [0, 1],
    ],
  };
  await expect(shrink(data, { claim: 'fair-exists', minimize: true })).rejects.toThrow('--minimize needs additive');
  await expect(shrink(data, { claim: 'round-robin' })).rejects.toThrow('round-robin needs additive');
  await expect(shrink(data, { claim: 'fair-exists', assume: 'same-order' })).rejects.toThrow('no standard meaning');
});
