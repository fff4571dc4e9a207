import type { Owners } from '../../model/allocation.js';
import type { Target } from '../../question/target.js';
import { Undecided } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';

const MOST_CLASSES = 50_000;

/**
 * One allocation of each class, under renaming agents of equal weight and the items of a batch. Identical batches tie
 * each item to its place. Without `symmetry`, every allocation is a class of its own.
 */
export function allocationClasses({ shape, restrictions }: Target, symmetry: boolean): Owners[] {
  const { agents, batches, weights } = shape;
  const typeOf = (agent: number): number => weights?.findIndex((weight) => weight.equals(weights[agent])) ?? 0;
  const types = symmetry ? range(agents).map(typeOf) : range(agents);
  const groupOf =
    symmetry && !(restrictions.identicalBatches && batches.length > 1)
      ? batches.flatMap((size, batch) => new Array<number>(size).fill(batch))
      : range(sum(batches));
  const keyOf = (owners: Owners): string =>
    types
      .map((type, agent) => `${type}:${groupOf.filter((_, item) => owners[item] === agent)}`)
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
