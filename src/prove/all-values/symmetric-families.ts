// Bundle values with symmetry have far fewer unknowns, and counterexamples are often among them. Items come in types,
// and the agents may be one agent turned round: a rotation of the agents then permutes some of the types.

import { itemsIn } from '../../model/bundles.js';
import type { Shape } from '../../model/shape.js';
import { type BundleUnknowns, bundlesRead } from '../../question/bundle-unknowns.js';
import type { Restrictions } from '../../question/restrictions.js';
import { range, sum } from '../../support/lists.js';

/** Types of item, each of `size` items. Those that `rotate` stand for one such type for each agent. */
export type Family = readonly { size: number; rotates: boolean }[];

const MOST_FAMILIES = 2000;

/** The ways to write a number as a sum, in descending order. */
function sumsTo(total: number, largest = total): number[][] {
  if (total === 0) return [[]];
  return range(Math.min(total, largest)).flatMap((less) => {
    const first = Math.min(total, largest) - less;
    return sumsTo(total - first, first).map((rest) => [first, ...rest]);
  });
}

function familiesOfBatch(items: number, agents: number): Family[] {
  return range(agents > 1 ? Math.floor(items / agents) + 1 : 1).flatMap((rotating) =>
    sumsTo(rotating).flatMap((turned) =>
      sumsTo(items - agents * rotating).map((fixed) => [
        ...turned.map((size) => ({ size, rotates: true })),
        ...fixed.map((size) => ({ size, rotates: false })),
      ]),
    ),
  );
}

const isRotated = (family: Family): boolean => family.some(({ rotates }) => rotates);

/** Roughly how many unknowns it has. */
export function sizeOf(family: Family, agents: number): number {
  const bundles = family.reduce((count, { size, rotates }) => count * (size + 1) ** (rotates ? agents : 1), 1);
  return isRotated(family) ? bundles : agents * bundles;
}

/** Those that keep to the numbers of types, the smallest first. The family of all values is not among them. */
export function familiesOf({ agents, batches }: Shape, { agentTypes = agents, itemTypes }: Restrictions): Family[] {
  const smallest = (families: Family[]): Family[] =>
    families.sort((left, right) => sizeOf(left, agents) - sizeOf(right, agents)).slice(0, MOST_FAMILIES);
  const typesIn = (family: Family): number => sum(family.map(({ rotates }) => (rotates ? agents : 1)));
  return batches
    .map((size) => familiesOfBatch(size, agents))
    .reduce((earlier, last) => smallest(earlier.flatMap((family) => last.map((more) => [...family, ...more]))), [[]])
    .filter((family) => typesIn(family) <= (itemTypes ?? Number.POSITIVE_INFINITY))
    .filter((family) =>
      isRotated(family) ? agentTypes >= agents : agentTypes < agents || typesIn(family) < sum(batches),
    );
}

/** One unknown for all the entries that the family's symmetry makes equal. */
export function unknownsOf(family: Family, shape: Shape, agentTypes = shape.agents): BundleUnknowns {
  const { agents } = shape;
  const items = family.flatMap(({ size, rotates }, place) =>
    range(rotates ? agents : 1).flatMap((turn) => range(size).map(() => ({ place, turn, rotates }))),
  );
  const numbers = new Map<string, number>();
  const unknowns = range(agents).map((agent) => {
    const seenAs = items.map(({ place, turn, rotates }) => `${place}.${rotates ? (turn + agent) % agents : 0}`);
    const viewer = isRotated(family) ? 0 : agent % agentTypes;
    const numberOf = (bundle: number): number => {
      const key = `${viewer}:${itemsIn(bundle)
        .map((item) => seenAs[item])
        .sort()}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) as number;
    };
    return new Map(bundlesRead(shape).map((bundle) => [bundle, numberOf(bundle)]));
  });
  return { count: numbers.size, unknownOf: (agent, bundle) => unknowns[agent].get(bundle) as number };
}
