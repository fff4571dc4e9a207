// The maximin share and Pareto-optimality each range over exponentially many splits, of which one decides.
// A fast path finds that one and leaves the rest to the formula, so verdicts, factors and explanations read alike.

import { findDominating } from '../model/dominance.js';
import type { Kind } from '../model/instance.js';
import { MaximinShare } from '../model/maximin-share.js';
import { goodsOrChores } from '../model/removal-rule.js';
import { WelfareBounds } from '../model/welfare-bounds.js';
import { finish } from '../support/budget.js';
import { bigSum } from '../support/lists.js';
import { withDecidingSplits } from './bundle-splits.js';
import type { Criterion, Requirement } from './criterion.js';
import type { Frame, NarrowedWindow } from './evaluate.js';
import { withFeasibleFrontier } from './feasible-frontier.js';
import type { ItemSet } from './item-sets.js';
import { allows, usableStructure } from './shortcuts.js';
import { type Bindings, inside } from './sorts.js';
import { childrenOf, type Expression, mentions } from './tree.js';
import type { AnyWindow, Window } from './window.js';

type Decisive = (frame: Frame, range: Expression) => ItemSet[][] | undefined;

function ownValue(values: Window['values'], { bundles }: Frame, agent: number): bigint {
  return bigSum(bundles[agent].map((item) => values[agent][item]));
}

/** The window, with the notion's fast path if it has one. It must be used with no other notion. */
export function withFastPath(
  window: AnyWindow,
  switches: Pick<Criterion, 'withoutShortcut'>,
  requirement: Requirement,
  kind: Kind,
): NarrowedWindow {
  const { among } = requirement.notion;
  if (among) {
    const plain = { ...requirement, notion: among.concept };
    const isNested = among.outcomes.feasible.some(({ notion }) =>
      mentions(notion.definitionFor(kind).formula, 'allocations'),
    );
    const may = !isNested && allows({ ...switches, requirements: [plain] }, kind, 'feasible-frontier');
    if (!may) return window;
    if (window.worth || among.outcomes.feasible.length > 0) return withFeasibleFrontier(window, among.outcomes, kind);
    return { ...window, decisive: dominatingAllocations(window, kind, true) };
  }
  if (window.worth) {
    const { notion } = requirement;
    const may = notion.inLibrary && allows({ ...switches, requirements: [requirement] }, kind, 'deciding-splits');
    return may ? withDecidingSplits(window, notion.name, kind) : window;
  }
  const { maximin, pareto } = usableStructure(switches, requirement, kind);
  if (pareto) return { ...window, decisive: dominatingAllocations(window, kind) };
  if (maximin !== 'all') return window;
  const viewers = new Map(slotsOfViewer(requirement.notion.definitionFor(kind).formula, []));
  return { ...window, decisive: bestSplits(window, goodsOrChores(kind), viewers) };
}

/** For each `partitions`, the slot of the one agent that is bound around it, if there is just one. */
function slotsOfViewer(expression: Expression, bindings: Bindings): [Expression, number][] {
  if (!('range' in expression)) return childrenOf(expression).flatMap((part) => slotsOfViewer(part, bindings));
  const further = slotsOfViewer(expression.body, inside(expression, bindings));
  const slots = bindings.flatMap(({ sort }, slot) => (sort === 'agent' ? slot : []));
  return expression.range.op === 'partitions' && slots.length === 1
    ? [[expression.range, slots[0]], ...further]
    : further;
}

/** For each agent in question that misses its share, a split that attains the share. */
function bestSplits(
  { agents, items, values }: Window,
  kind: 'goods' | 'chores',
  viewers: ReadonlyMap<Expression, number>,
): Decisive {
  const shares = agents.map((agent) => new MaximinShare(kind, values[agent], items, agents.length));
  return (frame, range) => {
    if (range.op !== 'partitions') return undefined;
    const slot = viewers.get(range);
    return (slot === undefined ? agents : [frame.slots[slot] as number])
      .filter((agent) => shares[agent].isMissedBy(ownValue(values, frame, agent), frame.alpha.above, frame.alpha.below))
      .map((agent) => shares[agent].bestSplit().parts);
  };
}

/** With `partial`, the unallocated items are held by one more agent, to whom they are worth nothing. */
function dominatingAllocations({ agents, items, values }: Window, kind: Kind, partial = false): Decisive {
  const rows = values.map((row) => items.map((item) => row[item]));
  const bounds = new WelfareBounds({ kind, values: partial ? [...rows, items.map(() => 0n)] : rows });
  return (frame) => {
    const utilities = [...agents.map((agent) => ownValue(values, frame, agent)), ...(partial ? [0n] : [])];
    const owners = finish(findDominating(bounds, utilities));
    return owners ? [agents.map((agent) => items.filter((_, place) => owners[place] === agent))] : [];
  };
}
