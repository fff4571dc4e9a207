import type { Owners } from '../../model/allocation.js';
import type { Target } from '../../question/target.js';
import { Undecided } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import type { Group } from './groups.js';

const MOST_CLASSES = 50_000;

/**
 * One allocation of each class, under renaming the items of a group and, if asked, agents of equal weight. Identical
 * batches tie each item to its place.
 */
export function allocationClasses(
  { shape, restrictions }: Target,
  groups: readonly Group[],
  renameAgents: boolean,
): Owners[] {
  const { agents, batches, weights } = shape;
  const typeOf = (agent: number): number => weights?.findIndex((weight) => weight.equals(weights[agent])) ?? 0;
  const types = renameAgents ? range(agents).map(typeOf) : range(agents);
  const renamed = restrictions.identicalBatches && batches.length > 1 ? [] : groups;
  const groupOf = range(sum(batches)).map((item) => renamed.find((group) => group.includes(item))?.[0] ?? item);
  const keyOf = (owners: Owners): string =>
    types
      .map((type, agent) => `${type}:${groupOf.filter((_, item) => owners[item] === agent).sort()}`)
      .sort()
      .join(' ');
  let allocations: Owners[] = [[]];
  for (const _ of groupOf) {
    const longer = new Map<string, Owners>();
    for (const owners of allocations.flatMap((shorter) => range(agents).map((agent) => [...shorter, agent]))) {
      const key = keyOf(owners);
      if (!longer.has(key)) longer.set(key, owners);
    }
    allocations = [...longer.values()];
    if (allocations.length > MOST_CLASSES)
      throw new Undecided('this shape has too many allocations to try each in turn');
  }
  return allocations;
}
