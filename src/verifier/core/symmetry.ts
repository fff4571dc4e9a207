// Which agents and items a proof over all values may rename. No formula or restriction can name either, but data can tell them apart.

import { type PathStep, type Ranked, rankingOf } from './case-tree.js';
import { type Condition, join, not } from './conditions.js';
import { twinsIn } from './data.js';
import type { Expander } from './expand.js';
import { mentions } from './formula.js';
import { type Check, list, need, show, upTo, whole } from './input.js';
import { within } from './limits.js';
import { definitionsIn, type Fairness, type Requirement } from './requirements.js';
import { choices, type ItemSet } from './splits.js';
import { bundlesIn } from './windows.js';

const STEP = 'proof.groups';

export class Symmetry {
  readonly ranked: Ranked;
  /** The items of each can be renamed among themselves. */
  readonly groups: readonly (readonly number[])[];
  /** The windows that hold only a part of a group. Renaming turns them into other sets of their size. */
  private readonly cuts: { group: readonly number[]; requirement: Requirement; size: number }[] = [];
  private readonly harmless = new Set<string>();

  /** Unless groups are given, they are the batches. No path ranks those, nor a group that is `ordered` for all agents. */
  constructor(
    private readonly shape: Expander,
    fairness: Fairness,
    given: unknown,
    private readonly ordered = false,
  ) {
    const reads = (op: string): boolean => definitionsIn(fairness).some(({ formula }) => mentions(formula, op));
    this.groups = given === undefined ? this.batches() : this.readGroups(given);
    // Identical batches are all renamed as the first is.
    const twins = twinsIn(shape.data, 'item', shape.items);
    const keyOf = (first: number): string => `${twins.filter((_, item) => item % shape.period === first)}`;
    need(
      this.groups.every((group) => new Set(group.map(keyOf)).size < 2),
      STEP,
      'the data tells these items apart',
    );
    const alikeByData = twinsIn(shape.data, 'agent', shape.agents).every((twin) => twin === 0);
    this.ranked = {
      items: (given !== undefined && !ordered && this.groups[0]) || [],
      agents: shape.agents,
      agentsAlike: alikeByData && (new Set(shape.weights.map(show)).size === 1 || !reads('weight')),
    };
    for (const group of this.groups) {
      if (group.every((item) => shape.roundOf[item] === shape.roundOf[group[0]])) continue;
      need(!reads('round') && shape.valuesAlike(group), STEP, 'the rounds tell these items apart');
      for (const requirement of [...fairness.requirements, ...fairness.given])
        for (const window of shape.windows(requirement.scope)) this.noteCut(group, requirement, window);
    }
  }

  get hasCuts(): boolean {
    return this.cuts.length > 0;
  }

  /** Agent 1, or every agent, likes each group in the order given. The others' best ranked items are those of the path. */
  orderOn(path: readonly PathStep[]): Condition {
    const { shape, ranked } = this;
    const prefers = (agent: number, high: number, low: number): Condition =>
      not(shape.exceeds(shape.undiscounted(agent, low), shape.undiscounted(agent, high)));
    const sorted = upTo(this.ordered ? shape.agents : 1).flatMap((agent) =>
      this.groups.flatMap((group) => group.slice(1).map((low, place) => prefers(agent, group[place], low))),
    );
    const rankings = upTo(shape.agents).flatMap((agent) =>
      rankingOf(ranked, path, agent).flatMap((high, place, ranking) => {
        const lows = ranked.items.filter((item) => !ranking.slice(0, place + 1).includes(item));
        return lows.map((low) => prefers(agent, high, low));
      }),
    );
    return join('and', [...sorted, ...rankings]);
  }

  /**
   * Checks that the allocation passes the windows that cut a group whatever the values are, and however the group is
   * renamed. Whether all such allocations are bad then does not depend on the names of the items. A schedule's
   * `moves` must come after the rounds of such a group.
   */
  *checkPassesCuts(owners: readonly number[], step: string, moves: readonly number[][] = []): Check {
    const { calendar, roundOf } = this.shape;
    for (const [index, { group, requirement, size }] of this.cuts.entries()) {
      const isAfter = ([round]: number[]): boolean =>
        group.every((item) => (calendar.future ? round < roundOf[item] : round > roundOf[item]));
      need(moves.every(isAfter), step, 'an adjustment is made within a group, so its items cannot be renamed');
      const key = `${index}:${group.map((item) => owners[item]).sort()}`;
      if (this.harmless.has(key)) continue;
      const items = group.toSorted((a, b) => a - b);
      for (const window of choices(items, size)) {
        const bundles = bundlesIn(window, owners, this.shape.agents);
        const passes = yield* this.shape.expand(requirement.definition.formula, requirement.factor, window, bundles);
        need(passes === true, step, 'the allocation may fail on a part of a group, so its items cannot be renamed');
      }
      this.harmless.add(key);
    }
  }

  private batches(): number[][] {
    const { period, roundOf } = this.shape;
    return upTo(roundOf[period - 1]).map((index) => upTo(period).filter((item) => roundOf[item] === index + 1));
  }

  /** With identical batches, the groups are of the first, and the other batches are renamed alike. */
  private readGroups(given: unknown): number[][] {
    const groups = list(given, STEP).map((group) =>
      list(group, STEP).map((item) => whole(item, STEP, 1, this.shape.period) - 1),
    );
    need(new Set(groups.flat()).size === groups.flat().length, STEP, 'an item is listed twice');
    return groups;
  }

  private noteCut(group: readonly number[], requirement: Requirement, window: ItemSet): void {
    const size = window.filter((item) => group.includes(item)).length;
    if (size === 0 || size === group.length) return;
    need(size === window.length, STEP, 'a window tells these items apart');
    within('a group that a window cuts', group.length);
    this.cuts.push({ group, requirement, size });
  }
}
