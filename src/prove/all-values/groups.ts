// Which items a proof may rename, read off the windows and the formulas. Items count from 0, in calendar order.

import { FALSE, TRUE } from '../../language/conditions.js';
import type { Requirement } from '../../language/criterion.js';
import { allows } from '../../language/shortcuts.js';
import { traitsOf } from '../../language/traits.js';
import { areAlike, twinsByData } from '../../model/data.js';
import { calendarRounds, windowRounds } from '../../model/instance.js';
import { definitionsOf } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';

/** Items that can be renamed among themselves. */
export type Group = readonly number[];

/** Each way to share a group is tried, so it must be small. */
const MOST_APART = 8;

const itemsOf = ({ start, end }: { start: number; end: number }): number[] => range(end).slice(start);

/** With identical batches, the other batches are renamed as the first is. */
export function batchesOf({ shape, restrictions }: Target): Group[] {
  const rounds = restrictions.identicalBatches ? calendarRounds(shape.batches).slice(0, 1) : windowRounds(shape);
  return rounds.map(itemsOf);
}

function onlyWindowsTellRoundsApart(target: Target): boolean {
  if (!target.shape.delta.equals(1) || target.restrictions.identicalBatches) return false;
  if (target.shape.valuations && target.shape.model === 'future') return false;
  return !definitionsOf(target).some((definition) => traitsOf(definition).usesRounds);
}

/** The items that are in the same windows, and that the data cannot tell apart. */
export function groupsOf(target: Target): Group[] {
  const { criterion, claim, shape } = target;
  if (!allows(criterion, shape.kind, 'item-symmetry')) return [];
  const requirements = [...criterion.requirements, ...(claim.given?.requirements ?? [])];
  const isOneWindow = requirements.every(({ scope }) => scope === 'overall') && onlyWindowsTellRoundsApart(target);
  if (target.restrictions.identicalBatches && !areAlike(shape.data, 'item')) return [];
  const twins = twinsByData(shape.data, 'item', sum(shape.batches));
  return (isOneWindow ? [batchesOf(target).flat()] : batchesOf(target)).flatMap((group) =>
    [...new Set(group.map((item) => twins[item]))].map((twin) => group.filter((item) => twins[item] === twin)),
  );
}

/**
 * The groups with the first few joined into one, where that loses nothing for positive values: each way to share its
 * items either fails the window of them all, or passes every smaller window in whatever order they come.
 * Under EF1, those that pass give the items to distinct agents.
 */
export function withFirstItemsApart(target: Target): Group[] | undefined {
  const groups = groupsOf(target);
  const { criterion, shape } = target;
  if (shape.data || !allows(criterion, shape.kind, 'first-items-apart') || !onlyWindowsTellRoundsApart(target))
    return undefined;
  const apart = new Apart(target);
  let count = 1;
  for (; count < groups.length; count++) {
    const joined = groups.slice(0, count + 1).flat();
    if (joined.length > MOST_APART || !apart.losesNothing(joined)) break;
  }
  return count > 1 ? [groups.slice(0, count).flat(), ...groups.slice(count)] : undefined;
}

/** What the windows inside a group make of the ways to share it. That depends only on how many items each agent gets. */
export class Apart {
  private readonly anyValues: OpenShape;
  private readonly positiveValues: OpenShape;
  private readonly passing = new Map<string, boolean>();

  constructor(private readonly target: Target) {
    this.anyValues = new OpenShape(target.shape);
    this.positiveValues = new OpenShape(target.shape, false, { positiveValues: target.shape.kind !== 'mixed' });
  }

  /** Whether the smaller windows are passed for all values, and in any order. `holders` has one agent for each item. */
  passes(group: Group, holders: readonly number[]): boolean {
    const sorted = holders.toSorted((left, right) => left - right);
    const passes =
      this.passing.get(`${sorted}`) ??
      this.windowsInside(group).every(({ requirement, size }) =>
        multisetsIn(sorted, size).every((each) => meets(this.anyValues, requirement, group, each) === TRUE),
      );
    this.passing.set(`${sorted}`, passes);
    return passes;
  }

  losesNothing(group: Group): boolean {
    const { criterion, shape } = this.target;
    const agents = range(shape.weights ? shape.agents : Math.min(shape.agents, group.length));
    if (agents.length > MOST_APART) return false;
    const ofWindow = criterion.requirements.filter(({ scope }) => scope === 'every-round');
    const failsWhole = (holders: number[]): boolean =>
      ofWindow.some((requirement) => meets(this.positiveValues, requirement, group, holders) === FALSE);
    const everyone = agents.flatMap((agent) => group.map(() => agent));
    // Among agents who are alike, the earlier ones may be taken to get more.
    const isSorted = (holders: number[]): boolean =>
      agents.every((agent) => agent === 0 || timesIn(holders, agent) <= timesIn(holders, agent - 1));
    return multisetsIn(everyone, group.length)
      .filter((holders) => shape.weights || isSorted(holders))
      .every((holders) => failsWhole(holders) || this.passes(group, holders));
  }

  private windowsInside(group: Group): { requirement: Requirement; size: number }[] {
    return this.target.criterion.requirements.flatMap((requirement) =>
      this.anyValues
        .windowsIn(requirement.scope)
        .filter(({ window }) => window.items.length < group.length && group.includes(window.items[0]))
        .map(({ window }) => ({ requirement, size: window.items.length })),
    );
  }
}

const timesIn = (holders: readonly number[], agent: number): number => holders.filter((each) => each === agent).length;

/** When the first items of the group meet the requirement, in a window of their own. */
function meets(open: OpenShape, requirement: Requirement, group: Group, holders: readonly number[]): number {
  const items = group.toSorted((left, right) => left - right).slice(0, holders.length);
  const owners: number[] = [];
  for (const [place, item] of items.entries()) owners[item] = holders[place];
  return open.meetsIn(requirement, items, owners);
}

/** The different ways to choose so many entries of a sorted list. */
function multisetsIn(sorted: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return sorted.flatMap((first, place) =>
    first === sorted[place - 1] ? [] : multisetsIn(sorted.slice(place + 1), size - 1).map((rest) => [first, ...rest]),
  );
}
