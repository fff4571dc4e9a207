// The library's maximin share and Pareto-optimality each range over exponentially many splits, of which one decides.
// A fast path finds that one and leaves the rest to the formula, so verdicts, factors and explanations read alike.

import { findDominating } from '../model/dominance.js';
import type { Kind } from '../model/instance.js';
import { MaximinShare } from '../model/maximin-share.js';
import { goodsOrChores } from '../model/removal-rule.js';
import { WelfareBounds } from '../model/welfare-bounds.js';
import { finish } from '../support/budget.js';
import { bigSum } from '../support/lists.js';
import type { Concept } from './definitions.js';
import type { Frame, NarrowedWindow } from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import type { Window } from './window.js';

function ownValue({ window, bundles }: Frame, agent: number): bigint {
  return bigSum(bundles[agent].map((item) => window.values[agent][item]));
}

/** The window, with the notion's fast path if it has one. It must be used with no other notion. */
export function withFastPath(window: Window, { name, inLibrary }: Concept, kind: Kind): NarrowedWindow {
  if (inLibrary && name === 'mms') return { ...window, decisive: bestSplits(window, goodsOrChores(kind)) };
  if (inLibrary && name === 'po') return { ...window, decisive: dominatingAllocations(window, kind) };
  return window;
}

/** For an agent that misses its share, a split that attains the share. */
function bestSplits({ agents, items, values }: Window, kind: 'goods' | 'chores'): (frame: Frame) => ItemSet[][] {
  const shares = agents.map((agent) => new MaximinShare(kind, values[agent], items, agents.length));
  return (frame) => {
    const agent = frame.slots[0] as number;
    const missed = shares[agent].isMissedBy(ownValue(frame, agent), frame.alpha.above, frame.alpha.below);
    return missed ? [shares[agent].bestSplit().parts] : [];
  };
}

function dominatingAllocations({ agents, items, values }: Window, kind: Kind): (frame: Frame) => ItemSet[][] {
  const bounds = new WelfareBounds({ kind, values: values.map((row) => items.map((item) => row[item])) });
  return (frame) => {
    const utilities = agents.map((agent) => ownValue(frame, agent));
    const owners = finish(findDominating(bounds, utilities));
    return owners ? [agents.map((agent) => items.filter((_, place) => owners[place] === agent))] : [];
  };
}
