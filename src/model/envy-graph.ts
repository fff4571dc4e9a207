import { range } from '../support/lists.js';
import type { Owners } from './allocation.js';
import { type BundleWorth, wholeBundleValues } from './bundle-values.js';
import { heldBundles } from './bundles.js';
import type { AnyInstance, Kind } from './instance.js';
import { ef1 } from './removal-rule.js';
import type { Tally } from './tally.js';
import { isBetter } from './welfare.js';
import { windows } from './windows.js';

/** For each agent, the agents that it strictly envies. */
export type EnvyGraph = readonly (readonly number[])[];

function envyGraphOf(tally: Tally, agents: number, kind: Kind): EnvyGraph {
  return range(agents).map((agent) =>
    range(agents).filter((other) => {
      if (other === agent) return false;
      const { own, rival } = tally.compare(agent, other);
      return kind === 'chores' ? own > rival : own < rival;
    }),
  );
}

export function envyAmongBundles(worth: BundleWorth, bundles: readonly number[], kind: Kind): EnvyGraph {
  return worth.map((row, agent) =>
    range(bundles.length).filter((other) => isBetter(kind, row[bundles[other]], row[bundles[agent]])),
  );
}

/** Envy over all items: at round 1 in `future`, at the last round in `cumulative`. */
export function finalEnvyGraph(instance: AnyInstance, owners: Owners): EnvyGraph {
  if (instance.bundleValues) {
    return envyAmongBundles(
      wholeBundleValues(instance).worth,
      heldBundles(instance.agents.length, owners),
      instance.kind,
    );
  }
  let last: Tally | undefined;
  for (const { tally } of windows(instance, owners, ef1)) last = tally;
  return last ? envyGraphOf(last, instance.agents.length, instance.kind) : instance.agents.map(() => []);
}

/** A directed cycle, each agent envying the next, or undefined if there is none. */
export function findCycle(graph: EnvyGraph): number[] | undefined {
  // Peel off agents whose envy leads nowhere; any walk among the rest must repeat.
  const left = new Set(range(graph.length));
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    for (const agent of left) if (!graph[agent].some((other) => left.has(other))) left.delete(agent);
  }
  const walk: number[] = [];
  let agent: number | undefined = [...left][0];
  while (agent !== undefined && !walk.includes(agent)) {
    walk.push(agent);
    agent = graph[agent].find((other) => left.has(other));
  }
  return agent === undefined ? undefined : walk.slice(walk.indexOf(agent));
}

/** Whether nobody is sure to take one more item: each agent is envied (goods) or envies someone (chores). */
export function blocksNextItem(graph: EnvyGraph, kind: Kind): boolean {
  return kind === 'goods' ? new Set(graph.flat()).size === graph.length : graph.every((envied) => envied.length > 0);
}
