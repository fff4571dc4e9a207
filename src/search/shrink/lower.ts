import { type Instance, windowRounds } from '../../model/instance.js';
import { commonDenominator, formatRational, gcd, type Rational, rational, ZERO } from '../../model/rational.js';
import { columnKeys, rowKeys } from '../../question/restrictions.js';
import { symmetriesOf } from '../../question/symmetries.js';
import { bigMax, range } from '../../support/lists.js';
import type { SmallestCounterexample } from './smallest.js';

/** Shrinking is a courtesy, so on large instances it stops after about this many values have been looked at. */
const MOST_VALUES_TRIED = 400_000;

/** Indices that must change together: equal ones if `tied`, else each alone. */
function groups(keys: readonly string[], tied: boolean): number[][] {
  if (!tied) return keys.map((_, index) => [index]);
  return [...new Set(keys)].map((key) => range(keys.length).filter((index) => keys[index] === key));
}

function changed(
  { values }: Instance,
  rows: readonly number[],
  change: (value: Rational, item: number) => Rational,
): Pick<Instance, 'values'> {
  return { values: values.map((row, agent) => (rows.includes(agent) ? row.map(change) : row)) };
}

/** Clears denominators and common factors: agent by agent where the claim allows that, else for all at once. */
export async function makeWhole(best: SmallestCounterexample): Promise<void> {
  const { values } = best.instance;
  const factorOf = (all: readonly Rational[]): Rational => {
    const common = commonDenominator(all);
    return rational(common, all.reduce((divisor, { n, d }) => gcd(divisor, (n * common) / d), 0n) || common);
  };
  const { claim, criterion, restrictions } = best.target;
  const { scalingOneAgent } = symmetriesOf(claim, criterion, best.instance, restrictions.classes);
  const shared = scalingOneAgent ? undefined : factorOf(values.flat());
  await best.offer({
    values: values.map((row) => {
      const factor = shared ?? factorOf(row);
      return row.map((value) => value.mul(factor));
    }),
  });
}

/** An instance that needs adjustments often has stages, each far larger than the last. This brings them closer. */
export async function lowerStages(best: SmallestCounterexample): Promise<void> {
  for (const { start, end } of windowRounds(best.instance)) {
    const isLater = (item: number): boolean => (best.instance.model === 'future' ? item < end : item >= start);
    for (const agent of best.instance.agents.keys()) {
      for (const divisor of [100, 10, 2]) {
        const lower = (value: Rational, item: number): Rational => (isLater(item) ? value.div(divisor).round() : value);
        const isLarge = (): boolean =>
          best.instance.values[agent].some((value, item) => isLater(item) && value.abs().gte(divisor));
        while (isLarge() && (await best.offer(changed(best.instance, [agent], lower))));
      }
    }
  }
}

/** Lowers whole rows, then single values, keeping each change that leaves a counterexample. */
export async function lowerValues(best: SmallestCounterexample): Promise<void> {
  const { agentTypes, itemTypes, identicalBatches, classes, values: listed } = best.target.restrictions;
  const size = best.instance.agents.length * best.instance.items.length;
  let tries = Math.min(MOST_VALUES_TRIED / size, best.target.claim.adjustments ? 600 : 3000);
  const offer = async (changes: Partial<Instance>): Promise<boolean> => tries-- > 0 && best.offer(changes);
  for (let before: Instance | undefined; before !== best.instance && tries > 0; ) {
    before = best.instance;
    // Equal agents stay equal: the instance reads better, and is quicker to decide.
    const agentGroups = groups(
      rowKeys(before),
      agentTypes !== undefined || classes !== undefined || before.agents.length > 3,
    );
    for (const rows of listed ? [] : [agentGroups.flat(), ...agentGroups]) {
      const largest = bigMax(rows.flatMap((agent) => best.instance.values[agent].map((value) => value.abs().ceil().n)));
      for (let wanted = 1n; wanted < largest; wanted += 1n + (wanted < 1000n ? wanted / 2n : wanted * 9n)) {
        if (await offer(changed(best.instance, rows, (value) => value.mul(rational(wanted, largest)).round()))) break;
      }
    }
    // A class may hold values equal that stand in different rows and columns.
    for (const current of classes ? distinctValues(best.instance) : []) {
      const everywhere = (lower: Rational): Partial<Instance> =>
        changed(best.instance, agentGroups.flat(), (value) => (value.equals(current) ? lower : value));
      for (const lower of nearerZero(current, listed)) if (await offer(everywhere(lower))) break;
    }
    for (const items of groups(columnKeys(best.instance), itemTypes !== undefined || identicalBatches === true)) {
      for (const rows of tries > 0 ? agentGroups : []) {
        const current = best.instance.values[rows[0]][items[0]];
        const set = (lower: Rational): Promise<boolean> =>
          offer(changed(best.instance, rows, (value, item) => (items.includes(item) ? lower : value)));
        for (const lower of nearerZero(current, listed)) if (await set(lower)) break;
      }
    }
  }
}

function distinctValues({ values }: Instance): Rational[] {
  return [...new Map(values.flat().map((value) => [formatRational(value), value])).values()];
}

/** A few listed or whole numbers that are nearer to 0 than `value`, the nearest first. */
function nearerZero(value: Rational, listed?: readonly Rational[]): Rational[] {
  if (listed) {
    const nearer = listed.filter((each) => each.abs().lt(value.abs()));
    return nearer.sort((left, right) => left.abs().compare(right.abs())).slice(0, 8);
  }
  const top = value.abs().ceil().n;
  const candidates = new Set(
    [1n, top / 2n, top - top / 4n, top - top / 16n, top - 1n].filter((lower) => lower > 0n && lower < top),
  );
  return [...(top > 0n ? [ZERO] : []), ...[...candidates].map((lower) => rational(value.s * lower))];
}
