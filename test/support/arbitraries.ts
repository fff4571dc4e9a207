import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { REMOVAL_NOTIONS } from '../../src/model/removal-rule.js';
import { parseWeights } from '../../src/model/shape.js';
import { casePath } from './cli.js';

/** Seeded settings for `fc.assert`. FUZZ=20 runs twenty times as many cases. */
export const runs = (count) => ({ seed: 20261220, numRuns: count * Number(process.env.FUZZ ?? 1) });

const palettes = [
  fc.integer({ min: 0, max: 1 }),
  fc.integer({ min: 0, max: 3 }),
  fc.integer({ min: 1, max: 20 }),
  fc.constantFrom(0, 1, 2, 5, 11, 30, 100),
  fc.constantFrom(0, '0.1', '0.2', '0.3', '1/3', '2/3', 1),
  fc.constantFrom(1, '9007199254740992', '9007199254740993', '18014398509481985', '1e-30'),
];

/** Small instances with ties, zeros, fractions, huge values, equal agents and equal items. */
export function instances({ agents = [1, 4], items = [1, 6], fixed = {} } = {}) {
  const sizes = fc.record({
    n: fc.integer({ min: agents[0], max: agents[1] }),
    m: fc.integer({ min: items[0], max: items[1] }),
    palette: fc.constantFrom(...palettes),
  });
  return fc.noBias(sizes).chain(({ n, m, palette }) => {
    const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
    const sometimes = fc.constantFrom(false, false, false, true);
    return fc
      .record({
        values: list(list(palette, m), n),
        copyAgent: list(sometimes, n),
        copyItem: list(sometimes, m),
        cuts: list(fc.constantFrom(true, true, false), m),
        time: fc.constantFrom({ model: 'cumulative' }, {}, { delta: '1/2' }, { delta: '9/10' }),
        kind: fc.constantFrom('goods', 'chores'),
      })
      .map(({ values, copyAgent, copyItem, cuts, time, kind }) => {
        const rows = [];
        for (const [agent, row] of values.entries()) {
          const repeated = row.map((value, item) => (copyItem[item] ? row[Math.max(item - 1, 0)] : value));
          rows.push(agent > 0 && copyAgent[agent] ? rows[agent - 1] : repeated);
        }
        const batches = [];
        for (const [item, cut] of cuts.entries()) batches.push(item === 0 || cut ? 1 : batches.pop() + 1);
        return instanceFromData({ ...time, kind, batches, values: rows, ...fixed });
      });
  });
}

/** Like `instances`, with mixed items and weights too. */
export function generalInstances(sizes = {}) {
  return instances(sizes).chain((instance) => {
    const list = (entry, length) => fc.array(entry, { minLength: length, maxLength: length });
    const signs = list(list(fc.constantFrom(1, 1, -1), instance.items.length), instance.agents.length);
    const weights = list(fc.constantFrom(1, 2, 3, '1/2'), instance.agents.length);
    return fc
      .tuple(fc.option(signs, { freq: 3 }), fc.boolean(), weights, fc.boolean())
      .map(([signed, mixed, given, weighted]) => ({
        ...instance,
        ...(weighted && parseWeights(given, given.length)),
        ...(mixed &&
          signed && {
            kind: 'mixed',
            values: instance.values.map((row, i) => row.map((value, g) => value.mul(signed[i][g]))),
          }),
      }));
  });
}

export function criteria(notions = REMOVAL_NOTIONS) {
  return fc
    .record({
      notion: fc.constantFrom(...notions.map(({ name }) => name)),
      alpha: fc.constantFrom('1', '1', '1', '1/2', '9/10'),
      eachBatch: fc.constantFrom(false, false, false, true),
    })
    .map(parseCriterion);
}

export function ownersFor(instance) {
  const length = instance.items.length;
  return fc.array(fc.nat(instance.agents.length - 1), { minLength: length, maxLength: length });
}

const OBSTRUCTIONS = ['eight-goods', 'nine-chores', 'seven-goods-cycle', 'eight-goods-merged'].map((name) =>
  JSON.parse(readFileSync(casePath(name), 'utf8')),
);

/** Known obstructions, slightly changed. Random instances are almost never close to having no EF1 allocation. */
export const nearMisses = fc
  .record({
    base: fc.constantFrom(...OBSTRUCTIONS),
    scale: fc.constantFrom(1n, 3n, 10n ** 17n),
    nudges: fc.array(fc.tuple(fc.nat(2), fc.nat(8), fc.bigInt(-3n, 3n)), { maxLength: 4 }),
    free: fc.option(fc.tuple(fc.nat(4), fc.array(fc.bigInt(0n, 2n), { minLength: 3, maxLength: 3 })), { freq: 2 }),
  })
  .map(({ base, scale, nudges, free }) => {
    const values = base.values.map((row) => row.map((value) => BigInt(value) * scale));
    for (const [agent, item, change] of nudges)
      if (item < values[agent].length && values[agent][item] + change >= 0n) values[agent][item] += change;
    const batches = base.batches ?? values[0].map(() => 1);
    if (!free) return instanceFromData({ ...base, values });
    const [place, extra] = free;
    return instanceFromData({
      ...base,
      batches: [1, ...batches],
      values: values.map((row, agent) => row.toSpliced(place, 0, extra[agent])),
    });
  });
