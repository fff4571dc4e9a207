import type { Instance } from './instance.js';

/** The agent who holds each item, by index, with items in calendar order. An unallocated item has the number of agents. */
export type Owners = readonly number[];

/** An allocation as it stands in a file: each agent's name, with the names of its items. */
export type AllocationData = Record<string, readonly string[]>;

export function allocationToData(instance: Pick<Instance, 'agents' | 'items'>, owners: Owners): AllocationData {
  const bundles = instance.agents.map((): string[] => []);
  for (const [item, owner] of owners.entries()) if (owner !== bundles.length) bundles[owner].push(instance.items[item]);
  // fromEntries defines own keys, so an agent may be called __proto__.
  return Object.fromEntries(instance.agents.map((name, agent) => [name, bundles[agent]]));
}

/** What stands for the holder of an unallocated item, among the agents' names. */
export const NO_HOLDER = '(nobody)';

export interface Allocated {
  allocation: AllocationData;
  /** With `partial`: the items that nobody holds. */
  unallocated?: string[];
}

export const unallocatedIn = ({ agents, items }: Pick<Instance, 'agents' | 'items'>, owners: Owners): string[] =>
  items.filter((_, item) => owners[item] === agents.length);

/** The allocation as an answer states it. */
export function allocated(
  instance: Pick<Instance, 'agents' | 'items'>,
  owners: Owners,
  { partial }: { partial?: true },
): Allocated {
  return {
    allocation: allocationToData(instance, owners),
    ...(partial && { unallocated: unallocatedIn(instance, owners) }),
  };
}
