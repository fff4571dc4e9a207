import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { changesIn } from '../algorithms/literal.js';
import { allAllocations, fairAt } from './brute.js';
import { casePath } from './cli.js';

export function countingAt(instance, owners, round) {
  const arrivals = instance.batches.flatMap((size, index) => Array(size).fill(index + 1));
  const counts = (arrival) => (instance.model === 'future' ? arrival >= round : arrival <= round);
  return owners.map((owner, item) => (counts(arrivals[item]) ? owner : -1));
}

/** The cheapest way through every round's fair allocations. */
export function fewestByTable(instance, criterion) {
  let layer = [{ owners: instance.items.map(() => -1), cost: 0 }];
  for (let round = 1; round <= instance.batches.length; round++) {
    const all = allAllocations(instance).map((owners) => countingAt(instance, owners, round));
    layer = [...new Map(all.map((owners) => [owners.join(), owners])).values()]
      .filter((owners) => fairAt(instance, owners, round, criterion))
      .map((owners) => ({
        owners,
        cost: Math.min(...layer.map((last) => last.cost + changesIn([last.owners, owners]))),
      }));
  }
  return Math.min(...layer.map(({ cost }) => cost));
}

/** Two agents, a strict notion, and values that jump as the window grows. Such instances need several adjustments. */
export const growing = fc
  .record({
    steps: fc.array(fc.tuple(fc.constantFrom(1, 1, 3, 20), fc.nat(3), fc.nat(3)), { minLength: 6, maxLength: 7 }),
    model: fc.constantFrom('future', 'cumulative'),
    kind: fc.constantFrom('goods', 'goods', 'chores'),
    pairAt: fc.nat(9),
    notion: fc.constantFrom('efx', 'efx0'),
    alpha: fc.constantFrom(1, 1, '9/10'),
    eachBatch: fc.constantFrom(false, false, true),
  })
  .map(({ steps, model, kind, pairAt, ...fairness }) => {
    let scale = 1;
    const columns = steps.map(([jump, ...extras]) => {
      scale *= jump;
      return extras.map((extra) => scale * (2 + extra));
    });
    if (model === 'future') columns.reverse();
    const singles = columns.map(() => 1);
    const batches = pairAt < singles.length - 1 ? singles.toSpliced(pairAt, 2, 2) : singles;
    const values = [0, 1].map((agent) => columns.map((column) => column[agent]));
    return [instanceFromData({ model, kind, batches, values }), parseCriterion(fairness)];
  });

/** Copies of eight-goods in a row, each 1,000 times the last. */
export function scaledCopies(count) {
  const { values } = JSON.parse(readFileSync(casePath('eight-goods'), 'utf8'));
  const copiesOf = (row) => Array.from({ length: count }, (_, copy) => row.map((value) => value * 1000 ** copy));
  return { model: 'cumulative', values: values.map((row) => copiesOf(row).flat()) };
}
