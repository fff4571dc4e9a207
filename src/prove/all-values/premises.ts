import { holdersOf } from '../../language/outcomes.js';
import type { Owners } from '../../model/allocation.js';
import { twinsByData } from '../../model/data.js';
import type { Target } from '../../question/target.js';
import { Undecided } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import type { Group } from './groups.js';

const MOST_CLASSES = 50_000;

/**
 * One allocation of each class, under renaming the items of a group and, if asked, agents of equal weight and data. Identical
 * batches tie each item to its place.
 */
export function allocationClasses(
  { shape, criterion, restrictions }: Target,
  groups: readonly Group[],
  renameAgents: boolean,
): Owners[] {
  const { agents, batches, weights } = shape;
  const twins = twinsByData(shape.data, 'agent', agents);
  const typeOf = (agent: number): number =>
    twins.findIndex((twin, other) => twin === twins[agent] && (weights?.[other].equals(weights[agent]) ?? true));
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
    for (const owners of allocations.flatMap((shorter) =>
      range(holdersOf(criterion, agents)).map((agent) => [...shorter, agent]),
    )) {
      const key = keyOf(owners);
      if (!longer.has(key)) longer.set(key, owners);
    }
    allocations = [...longer.values()];
    if (allocations.length > MOST_CLASSES)
      throw new Undecided('this shape has too many allocations to try each in turn');
  }
  return allocations;
}
