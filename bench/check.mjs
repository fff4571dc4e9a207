// `check` of other notions against the library's EF1, with one good a round. Each figure is a ratio of whole-process times.
import { uniform } from './instances.mjs';
import { duration, envyproof, figure, file, table } from './measure.mjs';

const PAIRS = 'all i, j in agents:';
const OWN = 'v(i, bundle(i))';
export const DEFINITIONS = `
notion own-ef1 "own EF1": ${PAIRS} bundle(j) = {} or some g in bundle(j): ${OWN} + v(i, g) >= v(i, bundle(j))
notion transfer "transfer": ${PAIRS} size(bundle(j)) = 0
  or some g in bundle(j): v(i, bundle(i) + {g}) >= v(i, bundle(j) - {g})
notion efl "EFL": ${PAIRS} size({g in bundle(j): v(i, g) > 0}) <= 1
  or some g in bundle(j): ${OWN} >= v(i, bundle(j) - {g}) and ${OWN} >= v(i, g)
notion wprop1 "weighted PROP1": all i in agents: bundle(i) = items
  or some g in items - bundle(i): v(i, bundle(i) + {g}) >= weight(i) * v(i, items)`;
export const NOTIONS = ['own-ef1', 'eq1', 'wef1', 'sd-ef1', 'transfer', 'efl', 'wprop1'];

/**
 * The goods go round in turn, and each three are worth the same to all. Those at each end are worth most, since EFL
 * minds a good that outweighs a bundle. Or the goods are random, and the first agent gets half.
 */
export function question(items, isFair, time) {
  const data = uniform(3, items, time);
  const even = data.values[0].map((_, item, row) => (item < 3 || item >= items - 3 ? 1000 : row[item - (item % 3)]));
  const allocation = { a1: [], a2: [], a3: [] };
  for (let item = 0; item < items; item++)
    allocation[`a${1 + (isFair ? item % 3 : (item % 4) % 3)}`].push(`g${item + 1}`);
  return { instance: isFair ? { ...data, values: [even, even, even] } : data, allocation };
}

const ROWS = [
  ...[2400, 24_000, 240_000].flatMap((items) => [
    [items, 'future', true, { model: 'future' }],
    [items, 'future', false, { model: 'future' }],
    [items, 'cumulative', true, { model: 'cumulative' }],
    [items, 'cumulative', false, { model: 'cumulative' }],
  ]),
  ...[2400, 24_000].map((items) => [items, 'δ = 9/10', false, { model: 'future', delta: '9/10' }]),
];

export default function check() {
  const row = table('`check` with 3 agents, as multiples of the time for `ef1`', 'goods', '`ef1`', ...NOTIONS);
  const define = file('notions.fair', DEFINITIONS);
  for (const [items, model, isFair, time] of ROWS) {
    const { instance, allocation } = question(items, isFair, time);
    const files = [file('instance.json', instance), file('allocation.json', allocation)];
    const seconds = (notion) =>
      envyproof(['check', ...files, '--define', define, '--require', notion], isFair ? 0 : 1).seconds;
    const base = seconds('ef1');
    const name = `${items.toLocaleString('en')}, ${model}, ${isFair ? 'fair' : 'unfair'}`;
    row(name, duration(base), ...NOTIONS.map((notion) => figure(seconds(notion) / base)));
  }
}
