import type { Instance } from '../../model/instance.js';
import { commonDenominator, gcd, type Rational, rational, ZERO } from '../../model/rational.js';
import { columnKeys, rowKeys } from '../../question/restrictions.js';
import { bigMax, range } from '../../support/lists.js';
import type { BestFind } from './best-find.js';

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
export async function makeWhole(best: BestFind): Promise<void> {
  const { values } = best.instance;
  const factorOf = (all: readonly Rational[]): Rational => {
    const common = commonDenominator(all);
    return rational(common, all.reduce((divisor, { n, d }) => gcd(divisor, (n * common) / d), 0n) || common);
  };
  const shared = best.target.claim.symmetries.scalingOneAgent ? undefined : factorOf(values.flat());
  await best.offer({
    values: values.map((row) => {
      const factor = shared ?? factorOf(row);
      return row.map((value) => value.mul(factor));
    }),
  });
}

/** Lowers whole rows, then single values, keeping each change that leaves a counterexample. */
export async function lowerValues(best: BestFind): Promise<void> {
  const { agentTypes, itemTypes, identicalBatches, values: listed } = best.target.restrictions;
  const size = best.instance.agents.length * best.instance.items.length;
  let tries = Math.min(MOST_VALUES_TRIED / size, 3000);
  const offer = async (changes: Partial<Instance>): Promise<boolean> => tries-- > 0 && best.offer(changes);
  for (let before: Instance | undefined; before !== best.instance && tries > 0; ) {
    before = best.instance;
    // Equal agents stay equal: the instance reads better, and is quicker to decide.
    const agentGroups = groups(rowKeys(before), agentTypes !== undefined || before.agents.length > 3);
    for (const rows of listed ? [] : [agentGroups.flat(), ...agentGroups]) {
      const largest = bigMax(rows.flatMap((agent) => best.instance.values[agent].map((value) => value.ceil().n)));
      for (let wanted = 1n; wanted < largest; wanted += 1n + (wanted < 1000n ? wanted / 2n : wanted * 9n)) {
        if (await offer(changed(best.instance, rows, (value) => value.mul(rational(wanted, largest)).round()))) break;
      }
    }
    for (const items of groups(columnKeys(best.instance), itemTypes !== undefined || identicalBatches === true)) {
      for (const rows of tries > 0 ? agentGroups : []) {
        const current = best.instance.values[rows[0]][items[0]];
        const set = (lower: Rational): Promise<boolean> =>
          offer(changed(best.instance, rows, (value, item) => (items.includes(item) ? lower : value)));
        for (const lower of listed?.filter((value) => value.lt(current)).slice(0, 8) ?? lowerThan(current))
          if (await set(lower)) break;
      }
    }
  }
}

/** Whole numbers below `value`, the smallest first. */
function lowerThan(value: Rational): Rational[] {
  const top = value.ceil().n;
  const candidates = new Set(
    [1n, top / 2n, top - top / 4n, top - top / 16n, top - 1n].filter((lower) => lower > 0n && lower < top),
  );
  return [...(top > 0n ? [ZERO] : []), ...[...candidates].map((lower) => rational(lower))];
}
