import { windowRounds } from '../../model/instance.js';
import { commonDenominator, formatRational } from '../../model/rational.js';
import { rowKeys } from '../../question/restrictions.js';
import { range, sum } from '../../support/lists.js';
import { Random } from '../../support/random.js';
import { Annealer } from '../anneal/annealer.js';
import { type Plan, planFor } from '../anneal/plan.js';
import { libraryClassesIn, tiesOf } from '../anneal/ties.js';
import { largestValue, type SmallestCounterexample } from './smallest.js';

const LONGEST = 60;
/** In a batch of more, equal items stay equal, which leaves far fewer allocations. */
const FEW_ITEMS = 9;
/** About ten seconds. */
const MOST_WORK = 2e8;
/** How often in a row an agent's cap may fail to come down. */
const PATIENCE = 7;

/** A candidate of the instance, leaving out the worthless items at the end of a batch or of the horizon. */
function planOf({ target, instance }: SmallestCounterexample): Plan | undefined {
  const rounds = windowRounds(instance);
  const worthless = (item: number): boolean => !target.family && instance.values.every((row) => row[item].n === 0n);
  const used = rounds.map(
    ({ start, end }) => range(end - start).findLastIndex((place) => !worthless(start + place)) + 1,
  );
  while (!target.tight && used.at(-1) === 0) used.pop();
  const sizes = used.map((size) => Math.max(size, 1));
  if (sizes.length === 0 || sum(sizes) > LONGEST) return undefined;
  const items = sizes.flatMap((size, round) => range(size).map((place) => rounds[round].start + place));
  const { itemTypes, identicalBatches, values: listed } = target.restrictions;
  const numbered = (keys: string[]): number[] => keys.map((key) => [...new Set(keys)].indexOf(key));
  const tied = (position: number): boolean =>
    itemTypes !== undefined ||
    identicalBatches === true ||
    (sizes.length === 1 && items.length > FEW_ITEMS) ||
    (position < instance.agents.length && instance.agents.length > 3);
  const columnOf = numbered(
    items.map((item, position) =>
      tied(position) ? instance.values.map((row) => formatRational(row[item])).join() : `#${item}`,
    ),
  );
  const rowOf = numbered(rowKeys(instance));
  const shape = {
    ...target.shape,
    agents: instance.agents.length,
    batches: instance.batches,
    weights: instance.weights,
    data: instance.data,
  };
  const plan = planFor(
    { ...target, shape },
    sizes,
    { rowOf, columnOf, columnsMove: false },
    {
      userUnits: true,
      ties: tiesOf(libraryClassesIn(target.restrictions)),
    },
  );
  if (!plan) return undefined;
  const { table, rows, domain } = plan.candidate;
  for (const [agent, row] of instance.values.entries()) {
    const largest = largestValue({ ...instance, values: [row] });
    const scaled = (item: number): number =>
      !listed && largest.gt(domain.most)
        ? row[item].mul(domain.most).div(largest).round().valueOf()
        : row[item]
            .mul(commonDenominator(listed ?? []))
            .round()
            .valueOf();
    for (const [position, item] of items.entries())
      table[columnOf[position] * rows + rowOf[agent]] = domain.snap(scaled(item), domain.most);
  }
  return plan;
}

/**
 * Squeezes the agent with the largest value under a lower cap, and lets the annealer repair the damage.
 * That reaches far smaller numbers than lowering one value at a time, because the whole instance may change.
 */
export async function lowerCaps(best: SmallestCounterexample, seed: number): Promise<void> {
  const plan = planOf(best);
  if (!plan) return;
  const { candidate, scorer, objective } = plan;
  const { table, rows, columns, caps, domain } = candidate;
  const random = new Random(seed, -1);
  const annealer = new Annealer(candidate, scorer, random, best.budget);
  const maxOf = (row: number): number =>
    Math.max(...range(columns).map((column) => Math.abs(table[column * rows + row])));
  const lowest = Math.abs(domain.smallest);
  const failures = range(rows).map(() => 0);
  const ratios = range(rows).map(() => 0.1);
  const moves = 12 * columns * columns;
  while (scorer.work < MOST_WORK) {
    const open = range(rows).filter((row) => failures[row] < PATIENCE && maxOf(row) > lowest);
    if (open.length === 0) return;
    const row = open.reduce((top, other) => (maxOf(other) > maxOf(top) ? other : top));
    const [kept, largest] = [candidate.snapshot(), maxOf(row)];
    const cap = Math.max(lowest, Math.min(largest - 1, Math.ceil(largest * ratios[row])));
    for (const other of range(rows)) caps[other] = other === row ? cap : Math.max(cap, maxOf(other));
    const clampOnly = failures[row] % 3 === 2;
    for (let cell = row; cell < table.length; cell += rows)
      table[cell] = domain.snap(clampOnly ? table[cell] : (table[cell] * cap) / largest, cap);
    const repaired = await annealer.run(objective, 0.03, moves, 3000 * moves);
    const lowered = repaired ? plan.instance() : undefined;
    const noWorse = lowered && largestValue(lowered).lte(largestValue(best.instance));
    if (noWorse && (await best.offer({ values: lowered.values }))) failures[row] = Math.max(0, failures[row] - 1);
    else {
      candidate.restore(kept);
      failures[row]++;
      ratios[row] = Math.sqrt(ratios[row]);
    }
  }
}
