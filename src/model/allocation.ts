import type { Instance } from './instance.js';

/** The agent who holds each item, by index, with items in calendar order. */
export type Owners = readonly number[];

/** An allocation as it stands in a file: each agent's name, with the names of its items. */
export type AllocationData = Record<string, readonly string[]>;

export function allocationToData(instance: Pick<Instance, 'agents' | 'items'>, owners: Owners): AllocationData {
  const bundles = instance.agents.map((): string[] => []);
  for (const [item, owner] of owners.entries()) bundles[owner].push(instance.items[item]);
  // fromEntries defines own keys, so an agent may be called __proto__.
  return Object.fromEntries(instance.agents.map((name, agent) => [name, bundles[agent]]));
}
