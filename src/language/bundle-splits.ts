// The splits that decide the library's maximin share and Pareto-optimality for bundle values. Each is found by trying
// them all, once for a window and not once for each allocation.

import { bundleNumber } from '../model/bundles.js';
import type { Kind } from '../model/instance.js';
import { isBetter } from '../model/welfare.js';
import type { NarrowedWindow } from './evaluate.js';
import { allocationsOf, type ItemSet, partitionsOf } from './item-sets.js';
import type { BundleWindow } from './window.js';

type Split = readonly ItemSet[];

export function withDecidingSplits(window: BundleWindow, name: string, kind: Kind): NarrowedWindow {
  if (name === 'mms') {
    let splits: Split[] | undefined;
    // The formula begins with `all i in agents`, so i has the first slot.
    return {
      ...window,
      decisive: ({ slots }) => {
        splits ??= maximinSplits(window, kind);
        return [splits[slots[0] as number]];
      },
    };
  }
  if (name !== 'po') return window;
  let frontier: ReturnType<typeof paretoFrontier> | undefined;
  return {
    ...window,
    decisive: ({ bundles }) => {
      frontier ??= paretoFrontier(window, kind);
      const held = utilitiesIn(window, bundles);
      return frontier.filter(({ utilities }) => isAtLeast(kind, utilities, held)).map(({ split }) => split);
    },
  };
}

/** For each agent, a partition whose worst part is as good as can be. */
function maximinSplits({ agents, items, worth }: BundleWindow, kind: Kind): Split[] {
  const best: { share: bigint; split: Split }[] = [];
  for (const split of partitionsOf(items, agents.length)) {
    const parts = split.map(bundleNumber);
    for (const [agent, row] of worth.entries()) {
      const share = parts.reduce(
        (worst, part) => (isBetter(kind, worst, row[part]) ? row[part] : worst),
        row[parts[0]],
      );
      if (!best[agent] || isBetter(kind, share, best[agent].share)) best[agent] = { share, split };
    }
  }
  return best.map(({ split }) => split);
}

const utilitiesIn = ({ worth }: BundleWindow, split: Split): bigint[] =>
  split.map((bundle, agent) => worth[agent][bundleNumber(bundle)]);

const isAtLeast = (kind: Kind, left: readonly bigint[], right: readonly bigint[]): boolean =>
  left.every((utility, agent) => !isBetter(kind, right[agent], utility));

/** Allocations such that every other is at most as good, for all agents, as one of them. */
function paretoFrontier(window: BundleWindow, kind: Kind): { utilities: bigint[]; split: Split }[] {
  let frontier: { utilities: bigint[]; split: Split }[] = [];
  for (const split of allocationsOf(window.items, window.agents.length)) {
    const utilities = utilitiesIn(window, split);
    if (frontier.findLast((kept) => isAtLeast(kind, kept.utilities, utilities))) continue;
    frontier = [...frontier.filter((kept) => !isAtLeast(kind, utilities, kept.utilities)), { utilities, split }];
  }
  return frontier;
}
