import { range } from '../support/lists.js';
import type { Kind } from './instance.js';
import type { RemovalNotion } from './removal-rule.js';

interface Entry {
  item: number;
  value: bigint;
}

/** One agent's view of a set of items: their sum, and those that the notion would set aside. */
class Pile {
  sum = 0n;
  readonly aside: Entry[] = [];

  add(item: number, value: bigint, { removes, count }: RemovalNotion): void {
    this.sum += value;
    if (removes === 'smallest-positive' && value === 0n) return;
    let place = this.aside.length;
    for (; place > 0; place--) {
      const held = this.aside[place - 1];
      const better = value === held.value ? item < held.item : value > held.value === (removes === 'largest');
      if (!better) break;
    }
    if (place >= count) return;
    this.aside.splice(place, 0, { item, value });
    if (this.aside.length > count) this.aside.pop();
  }

  get asideSum(): bigint {
    let total = 0n;
    for (const { value } of this.aside) total += value;
    return total;
  }
}

/** One agent set against one rival. Fair means `has` ≥ α · `needs`; those two are in units of 1/`parts`. */
export interface Comparison {
  own: bigint;
  /** The other's bundle, or all items when the rival is the proportional share. */
  rival: bigint;
  aside: readonly Entry[];
  asideSum: bigint;
  has: bigint;
  needs: bigint;
  parts: bigint;
}

/** The plain definition, kept up to date as items join the window. It shares nothing with the solvers. */
export class Tally {
  private readonly bundles: Pile[][];
  private readonly outside: Pile[];

  constructor(
    private readonly agents: number,
    private readonly kind: Kind,
    private readonly notion: RemovalNotion,
  ) {
    this.bundles = range(agents).map(() => range(agents).map(() => new Pile()));
    this.outside = range(agents).map(() => new Pile());
  }

  add(viewer: number, owner: number, item: number, value: bigint): void {
    this.bundles[viewer][owner].add(item, value, this.notion);
    if (this.notion.against === 'share' && viewer !== owner) this.outside[viewer].add(item, value, this.notion);
  }

  /** With `other` equal to `agent`, the comparison is with the proportional share. */
  compare(agent: number, other: number): Comparison {
    const mine = this.bundles[agent][agent];
    const share = agent === other;
    const theirs = share ? this.outside[agent] : this.bundles[agent][other];
    const { aside, asideSum } = this.kind === 'goods' ? theirs : mine;
    const own = mine.sum;
    const rival = share ? own + theirs.sum : theirs.sum;
    const parts = share ? BigInt(this.agents) : 1n;
    if (this.kind === 'chores')
      return { own, rival, aside, asideSum, parts, has: rival, needs: (own - asideSum) * parts };
    if (share) return { own, rival, aside, asideSum, parts, has: (own + asideSum) * parts, needs: rival };
    return { own, rival, aside, asideSum, parts, has: own, needs: rival - asideSum };
  }

  /** Visits every comparison that new items for `receivers` can have changed. */
  forEachTouched(receivers: ReadonlySet<number>, visit: (agent: number, other: number) => void): void {
    for (let agent = 0; agent < this.agents; agent++) {
      if (this.notion.against === 'share') visit(agent, agent);
      else if (!receivers.has(agent)) for (const other of receivers) visit(agent, other);
      else for (let other = 0; other < this.agents; other++) if (other !== agent) visit(agent, other);
    }
  }
}
