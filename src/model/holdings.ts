import { range } from '../support/lists.js';
import { arrivals, discountedOrder, wholeValues } from './discounted-order.js';
import type { Instance } from './instance.js';
import type { RemovalNotion } from './removal-rule.js';
import type { Comparison } from './tally.js';

export const NOBODY = -1;

/** Who holds what, and what each bundle is worth to each agent. Unlike a `Tally`, it lets items change hands. */
export class Holdings {
  readonly owners: number[];
  /** Sums are the user's values discounted to round t, times `unit` · `weights[t − 1]`. */
  readonly unit: bigint;
  readonly weights: readonly bigint[];
  private readonly bundles: Set<number>[];
  private readonly sums: bigint[][];
  /** What a viewer would set aside from a bundle; undefined once one of those items has left it. */
  private readonly asides: (number[] | undefined)[][];
  private readonly rounds: readonly number[];
  private readonly value: (agent: number, item: number) => bigint;
  private readonly below: (agent: number, item: number, other: number) => boolean;

  constructor(
    private readonly instance: Instance,
    private readonly notion: RemovalNotion,
  ) {
    const { agents, items, batches, delta } = instance;
    ({ unit: this.unit, value: this.value } = wholeValues(instance));
    this.below = discountedOrder(instance, this.value);
    this.rounds = arrivals(batches);
    const weights = [delta.d ** BigInt(batches.length - 1)];
    for (let round = 1; round < batches.length; round++) weights.push((weights[round - 1] / delta.d) * delta.n);
    this.weights = weights;
    this.owners = items.map(() => NOBODY);
    this.bundles = agents.map(() => new Set());
    this.sums = agents.map(() => agents.map(() => 0n));
    this.asides = agents.map(() => agents.map(() => undefined));
  }

  worth(viewer: number, item: number): bigint {
    return this.value(viewer, item) * this.weights[this.rounds[item]];
  }

  /** Hands an item to an agent, or to `NOBODY`. */
  give(item: number, owner: number): void {
    const former = this.owners[item];
    if (former === owner) return;
    this.owners[item] = owner;
    if (former !== NOBODY) this.bundles[former].delete(item);
    if (owner !== NOBODY) this.bundles[owner].add(item);
    for (let viewer = 0; viewer < this.sums.length; viewer++) {
      const [sums, asides, worth] = [this.sums[viewer], this.asides[viewer], this.worth(viewer, item)];
      if (former !== NOBODY) {
        sums[former] -= worth;
        if (asides[former]?.includes(item)) asides[former] = undefined;
      }
      if (owner !== NOBODY) {
        sums[owner] += worth;
        const aside = asides[owner];
        if (aside) this.offer(aside, viewer, item);
      }
    }
  }

  /** Whether the viewer values the holder's bundle below its own. */
  valuesBelowOwn(viewer: number, holder: number): boolean {
    return this.sums[viewer][holder] < this.sums[viewer][viewer];
  }

  /** Whom the notion sets an agent against. The agent itself stands for the proportional share. */
  rivalsOf(agent: number): number[] {
    return this.notion.against === 'share' ? [agent] : range(this.sums.length).filter((other) => other !== agent);
  }

  compare(agent: number, other: number): Comparison {
    const sums = this.sums[agent];
    const goods = this.instance.kind === 'goods';
    const share = agent === other;
    const items = share && goods ? this.asideFromOthers(agent) : this.asideFrom(agent, goods ? other : agent);
    const aside = items.map((item) => ({ item, value: this.worth(agent, item) }));
    const asideSum = aside.reduce((total, { value }) => total + value, 0n);
    const own = sums[agent];
    const rival = share ? sums.reduce((total, value) => total + value) : sums[other];
    const parts = share ? BigInt(sums.length) : 1n;
    const [has, needs] = !goods
      ? [rival, (own - asideSum) * parts]
      : share
        ? [(own + asideSum) * parts, rival]
        : [own, rival - asideSum];
    return { own, rival, aside, asideSum, parts, has, needs };
  }

  private asideFrom(viewer: number, holder: number): number[] {
    let aside = this.asides[viewer][holder];
    if (aside) return aside;
    aside = [];
    for (const item of this.bundles[holder]) this.offer(aside, viewer, item);
    this.asides[viewer][holder] = aside;
    return aside;
  }

  private asideFromOthers(viewer: number): number[] {
    const aside: number[] = [];
    for (let holder = 0; holder < this.sums.length; holder++) {
      if (holder !== viewer) for (const item of this.asideFrom(viewer, holder)) this.offer(aside, viewer, item);
    }
    return aside;
  }

  /** Puts the item in its place among those set aside, if the notion would take it. */
  private offer(aside: number[], viewer: number, item: number): void {
    const { removes, count } = this.notion;
    if (removes === 'smallest-positive' && this.value(viewer, item) === 0n) return;
    let place = aside.length;
    for (; place > 0; place--) {
      const held = aside[place - 1];
      const lesser = removes === 'largest' ? held : item;
      const greater = removes === 'largest' ? item : held;
      if (item < held ? this.below(viewer, greater, lesser) : !this.below(viewer, lesser, greater)) break;
    }
    if (place >= count) return;
    aside.splice(place, 0, item);
    if (aside.length > count) aside.pop();
  }
}
