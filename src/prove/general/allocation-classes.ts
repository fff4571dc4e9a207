import type { Owners } from '../../model/allocation.js';
import type { Shape } from '../../model/shape.js';
import { Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';

const MOST_CLASSES = 50_000;

/**
 * One allocation of each class, under renaming agents of equal weight and renaming the items within each of these
 * groups of neighbouring items.
 */
export function allocationClasses({ agents, weights }: Shape, groups: readonly number[]): Owners[] {
  const types = range(agents).map((agent) => weights?.findIndex((weight) => weight.equals(weights[agent])) ?? 0);
  const groupOf = groups.flatMap((size, group) => new Array<number>(size).fill(group));
  const keyOf = (owners: Owners): string =>
    types
      .map((type, agent) => `${type}:${groupOf.filter((_, item) => owners[item] === agent)}`)
      .sort()
      .join(' ');
  let allocations: Owners[] = [[]];
  for (const _ of groupOf) {
    const longer = allocations.flatMap((owners) => range(agents).map((agent) => [...owners, agent]));
    allocations = [...new Map(longer.reverse().map((owners) => [keyOf(owners), owners])).values()].reverse();
    if (allocations.length > MOST_CLASSES) throw new Undecided('this shape has too many allocations to try each in turn');
  }
  return allocations;
}
