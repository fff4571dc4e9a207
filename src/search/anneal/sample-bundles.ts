import { makeBundleInstance } from '../../model/bundle-values.js';
import { itemsIn } from '../../model/bundles.js';
import type { BundleInstance } from '../../model/instance.js';
import { type Rational, rational } from '../../model/rational.js';
import { bundlesRead, separateUnknowns } from '../../question/bundle-unknowns.js';
import type { Target } from '../../question/target.js';
import { range } from '../../support/lists.js';
import type { Random } from '../../support/random.js';

/** Random bundle values, for a user's algorithm. Each entry is some steps above the largest of those that it must not be below. */
export function sampleBundles({ shape, restrictions }: Target, random: Random): BundleInstance {
  const { values, positive, maxValue = 2 ** (1 + random.below(7)), agentTypes = shape.agents } = restrictions;
  const least = positive ? 1 : shape.kind === 'mixed' ? -maxValue : 0;
  const top = values ? values.length - 1 : maxValue - least;
  const [monotone, unknowns] = [
    shape.valuations === 'monotone',
    separateUnknowns(shape, !!restrictions.identicalBatches),
  ];
  const step = monotone ? 1 + random.below(top + 1) : top;
  const levels = new Array<number>(unknowns.count);
  for (const agent of range(shape.agents)) {
    for (const bundle of bundlesRead(shape)) {
      const smaller = monotone
        ? itemsIn(bundle)
            .map((item) => bundle ^ (1 << item))
            .filter(Boolean)
        : [];
      const floor = Math.max(0, ...smaller.map((each) => levels[unknowns.unknownOf(agent, each)]));
      levels[unknowns.unknownOf(agent, bundle)] ??= Math.min(top, floor + random.below(step + 1));
    }
  }
  const valueAt = (level: number): Rational => values?.[level] ?? rational(least + level);
  return makeBundleInstance(shape, (agent, bundle) => valueAt(levels[unknowns.unknownOf(agent % agentTypes, bundle)]));
}
