import type { RemovalRule } from '../../model/removal-rule.js';
import type { Amount } from '../../support/amounts.js';
import type { Obstacle, Pair } from './fairness-pruner.js';
import type { PartialAllocation } from './partial-allocation.js';

/** For one pair: its envy (heavy sum less light sum) is above `envy`, and above `excess` even without the best item. */
interface Threshold {
  agent: number;
  other: number;
  envy: Amount;
  excess: Amount;
}

/** Every state at a given position that passes all these thresholds is a dead end. */
export type Nogood = readonly Threshold[];

/** One tried branch of a position: the receiver, and the nogood that killed the state after it. */
export interface RefutedChoice {
  receiver: number;
  nogood: Nogood;
}

const KEPT_AT_A_POSITION = 24;

/**
 * Generalises dead ends, for notions that set aside the one largest item. A failure holds with some margin, and so
 * holds for every state within that margin. An obstruction that early choices cannot affect is thus found once,
 * not once for each way of making them. docs/architecture.md has the algebra.
 */
export class Nogoods {
  private readonly known = new Map<number, Nogood[]>();
  /** A threshold that every state passes, however many items it is carried back through. */
  private readonly always: Amount;

  static applyTo({ notion, eachBatch }: RemovalRule): boolean {
    return notion.against === 'each-agent' && notion.removes === 'largest' && notion.count === 1 && !eachBatch;
  }

  constructor(private readonly partial: PartialAllocation) {
    const { bound, arithmetic } = partial.integers;
    this.always = arithmetic.zero - bound - bound - bound;
  }

  /** A known nogood that kills the current state, in which the items before `position` are given. */
  recall(position: number): Nogood | undefined {
    const nogoods = this.known.get(position);
    if (!nogoods) return undefined;
    for (let index = 0; index < nogoods.length; index++) {
      const nogood = nogoods[index];
      if (!this.holds(nogood)) continue;
      nogoods.copyWithin(1, 0, index)[0] = nogood;
      return nogood;
    }
    return undefined;
  }

  private holds(nogood: Nogood): boolean {
    for (const { agent, other, envy, excess } of nogood) {
      const now = this.envy(agent, other);
      if (now <= envy || now - this.best(agent, other) <= excess) return false;
    }
    return true;
  }

  private envy(agent: number, other: number): Amount {
    const { partial } = this;
    const { goods, skippedValue, typeOf } = partial.integers;
    const heavy = partial.worth(agent, goods ? other : agent);
    const light = partial.worth(agent, goods ? agent : other) + skippedValue[typeOf[agent]];
    return partial.window.heavyWeight * heavy - partial.window.lightWeight * light;
  }

  private best(agent: number, other: number): Amount {
    const { window, cells, integers } = this.partial;
    return window.heavyWeight * cells[window.pile(integers.goods ? other : agent, integers.typeOf[agent]) + 1];
  }

  fromObstacle(position: number, { pairs, crowded }: Obstacle): Nogood {
    const { credit, types, typeOf, arithmetic } = this.partial.integers;
    return pairs.map(([agent, other]) => ({
      agent,
      other,
      envy: this.always,
      excess: crowded ? arithmetic.zero : this.partial.window.lightWeight * credit[position * types + typeOf[agent]],
    }));
  }

  /** At the end, with α = 1: these pairs are envious, and that alone rules the allocation out. */
  fromEnvy(pairs: readonly Pair[]): Nogood {
    return pairs.map(([agent, other]) => ({
      agent,
      other,
      envy: this.partial.integers.arithmetic.zero,
      excess: this.always,
    }));
  }

  /** The current state is dead, and so is any in which every pair is at least as envious. */
  fromState(): Nogood {
    const { agents, arithmetic } = this.partial.integers;
    const nogood: Threshold[] = [];
    for (let agent = 0; agent < agents; agent++) {
      for (let other = 0; other < agents; other++) {
        if (other === agent) continue;
        const envy = this.envy(agent, other) - arithmetic.one;
        nogood.push({ agent, other, envy, excess: envy - this.best(agent, other) });
      }
    }
    return nogood;
  }

  /** Joins the nogoods of all branches of `position`, each carried back through its placement, and keeps the result. */
  learn(position: number, branches: readonly RefutedChoice[]): Nogood {
    const { agents, goods, value, types, typeOf } = this.partial.integers;
    const { heavyWeight, lightWeight } = this.partial.window;
    const joined: (Threshold | undefined)[] = new Array(agents * agents);
    const nogood: Threshold[] = [];
    for (let receiver = 0; receiver < agents; receiver++) {
      // A twin's branch was not tried: it is the tried one with the two agents swapped.
      const twin = this.partial.firstTwin(receiver);
      const swap = (agent: number): number => (agent === twin ? receiver : agent === receiver ? twin : agent);
      const branch = branches.find((tried) => tried.receiver === twin) as RefutedChoice;
      for (const threshold of branch.nogood) {
        const agent = swap(threshold.agent);
        const other = swap(threshold.other);
        const amount = value[position * types + typeOf[agent]];
        let { envy, excess } = threshold;
        if (receiver === (goods ? other : agent)) {
          envy -= heavyWeight * amount;
          if (excess > envy) envy = excess;
          excess -= heavyWeight * amount;
        } else if (receiver === (goods ? agent : other)) {
          envy += lightWeight * amount;
          excess += lightWeight * amount;
        }
        const earlier = joined[agent * agents + other];
        if (earlier) {
          if (envy > earlier.envy) earlier.envy = envy;
          if (excess > earlier.excess) earlier.excess = excess;
        } else {
          const fresh = { agent, other, envy, excess };
          joined[agent * agents + other] = fresh;
          nogood.push(fresh);
        }
      }
    }
    const nogoods = this.known.get(position) ?? [];
    if (nogoods.unshift(nogood) > KEPT_AT_A_POSITION) nogoods.pop();
    this.known.set(position, nogoods);
    return nogood;
  }
}
