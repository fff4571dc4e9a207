import type { PrunedRule } from '../../model/removal-rule.js';
import type { Amount, Amounts } from '../../support/amounts.js';
import type { IntegerInstance } from './integer-instance.js';

/** `agent` fails against `other`, or against the proportional share when the two are equal. */
export type Pair = readonly [agent: number, other: number];

/** Why the current round cannot end fairly. */
export interface Obstacle {
  /** `batch` when the batch fails on its own. */
  scope: 'window' | 'batch';
  /**
   * One pair that all the rest of the batch could not mend or, when `crowded`,
   * more pairs than items are left, each needing an item for a different agent.
   */
  pairs: Pair[];
  crowded: boolean;
}

/**
 * Measures one notion on the partial allocation's cells. For each holder and type of viewer it keeps a pile: the bundle's sum,
 * then the values that the notion sets aside. A pair has a heavy side (the other's goods, or one's own chores, less
 * what is set aside) and a light side. Neither side ever shrinks as items arrive, which is what pruning rests on.
 */
export class FairnessPruner {
  /** Cells in one pile. */
  readonly width: number;
  readonly heavyWeight: Amount;
  readonly lightWeight: Amount;
  private readonly largest: boolean;
  private readonly skipsZeros: boolean;
  private readonly share: boolean;
  private readonly skippedValue: Amounts;
  private readonly peak: Amounts;
  private readonly peakHolder: Int32Array;

  constructor(
    private readonly integers: IntegerInstance,
    private readonly cells: Amounts,
    private readonly stride: number,
    private readonly offset: number,
    { notion, alpha }: Pick<PrunedRule, 'notion' | 'alpha'>,
    private readonly scope: Obstacle['scope'],
  ) {
    const { of, array } = integers.arithmetic;
    this.width = 1 + notion.count;
    this.heavyWeight = of(alpha.n);
    this.lightWeight = of(alpha.d);
    this.largest = notion.removes === 'largest';
    this.skipsZeros = notion.removes === 'smallest-positive';
    this.share = notion.against === 'share';
    this.skippedValue = scope === 'window' ? integers.skippedValue : array(integers.types);
    this.peak = array(integers.types);
    this.peakHolder = new Int32Array(integers.types);
  }

  pile(holder: number, type: number): number {
    return holder * this.stride + this.offset + type * this.width;
  }

  add(position: number, holder: number): void {
    const { cells, width } = this;
    const { types, value } = this.integers;
    for (let type = 0, pile = this.pile(holder, 0); type < types; type++, pile += width) {
      const amount = value[position * types + type];
      cells[pile] += amount;
      if (width > 2 || !this.largest) this.setAside(cells, pile, amount);
      else if (amount > cells[pile + 1]) cells[pile + 1] = amount;
    }
  }

  /** Where the smallest items are kept, a slot holds the value plus 1, so that 0 still means "empty". */
  private setAside(cells: Amounts, pile: number, amount: Amount): void {
    const { zero, one } = this.integers.arithmetic;
    if (this.skipsZeros && amount === zero) return;
    let carried = this.largest ? amount : amount + one;
    for (let slot = pile + 1; slot < pile + this.width && carried !== zero; slot++) {
      const held = cells[slot];
      if (this.largest ? carried <= held : held !== zero && carried >= held) continue;
      cells[slot] = carried;
      carried = held;
    }
  }

  private relief(cells: Amounts, pile: number): Amount {
    if (this.width === 2 && this.largest) return cells[pile + 1];
    const { zero, one } = this.integers.arithmetic;
    let total = zero;
    for (let slot = pile + 1; slot < pile + this.width && cells[slot] !== zero; slot++) {
      total += this.largest ? cells[slot] : cells[slot] - one;
    }
    return total;
  }

  private heavySide(holder: number, type: number): Amount {
    const pile = this.pile(holder, type);
    return this.heavyWeight * (this.cells[pile] - this.relief(this.cells, pile));
  }

  private lightSide(holder: number, type: number): Amount {
    return this.lightWeight * (this.cells[this.pile(holder, type)] + this.skippedValue[type]);
  }

  /** What stops the round from ending fairly, now that `receiver` has the item at `position`. */
  obstacle(position: number, receiver: number): Obstacle | undefined {
    const { agents, batchStart, batchEnd } = this.integers;
    if (this.share) return this.missedShare(position);
    const left = batchEnd[position] - position - 1;
    // A lone item can only spoil the receiver's pairs. In a batch, all pairs are looked at near its end, and
    // every n-th step before that, so that a step stays O(n) on average.
    const lone = batchEnd[position] - batchStart[position] === 1;
    return lone || (left > 2 * agents && left % agents !== 0)
      ? this.spoiledBy(position, receiver)
      : this.anyPair(position, left);
  }

  private spoiledBy(position: number, receiver: number): Obstacle | undefined {
    const { agents, goods, typeOf, types, credit, arithmetic } = this.integers;
    let worst = arithmetic.zero;
    let found = -1;
    for (let light = 0; light < agents; light++) {
      const type = typeOf[goods ? light : receiver];
      const excess =
        this.heavySide(receiver, type) -
        this.lightSide(light, type) -
        this.lightWeight * credit[position * types + type];
      if (excess > worst) [worst, found] = [excess, light];
    }
    return found < 0 ? undefined : { scope: this.scope, pairs: [this.pair(receiver, found)], crowded: false };
  }

  private anyPair(position: number, left: number): Obstacle | undefined {
    const { agents, goods, typeOf, types, credit, arithmetic } = this.integers;
    const { peak, peakHolder } = this;
    for (let type = 0; type < types; type++) peak[type] = arithmetic.zero;
    for (let holder = 0; holder < agents; holder++) {
      // Goods are weighed by every viewer, chores by their holder.
      for (let type = goods ? 0 : typeOf[holder], last = goods ? types - 1 : type; type <= last; type++) {
        const heavy = this.heavySide(holder, type);
        if (heavy <= peak[type]) continue;
        peak[type] = heavy;
        peakHolder[type] = holder;
      }
    }
    let worst = arithmetic.zero;
    let hopeless: Pair | undefined;
    let needy: Pair[] | undefined;
    for (let light = 0; light < agents; light++) {
      let counted = false;
      for (let type = goods ? typeOf[light] : 0, last = goods ? type : types - 1; type <= last; type++) {
        const gap = peak[type] - this.lightSide(light, type);
        if (gap <= arithmetic.zero) continue;
        const pair = this.pair(peakHolder[type], light);
        const excess = gap - this.lightWeight * credit[position * types + type];
        if (excess > worst) [worst, hopeless] = [excess, pair];
        needy ??= [];
        if (!counted) needy.push(pair);
        counted = true;
      }
    }
    if (hopeless) return { scope: this.scope, pairs: [hopeless], crowded: false };
    return needy && needy.length > left
      ? { scope: this.scope, pairs: needy.slice(0, left + 1), crowded: true }
      : undefined;
  }

  private pair(heavy: number, light: number): Pair {
    return this.integers.goods ? [light, heavy] : [heavy, light];
  }

  private missedShare(position: number): Obstacle | undefined {
    const { agents, goods, typeOf, types, credit, arithmetic } = this.integers;
    const parts = arithmetic.of(BigInt(agents));
    for (let agent = 0; agent < agents; agent++) {
      const type = typeOf[agent];
      const rest = credit[position * types + type];
      let total = rest;
      for (let holder = 0; holder < agents; holder++) total += this.cells[this.pile(holder, type)];
      const missed = goods
        ? this.heavyWeight * total >
          parts * (this.lightSide(agent, type) + this.lightWeight * (rest + this.outsideRelief(agent)))
        : parts * this.heavySide(agent, type) > this.lightWeight * (total + this.skippedValue[type]);
      if (missed) return { scope: this.scope, pairs: [[agent, agent]], crowded: false };
    }
    return undefined;
  }

  /** What the notion sets aside from all the other bundles together. */
  private outsideRelief(agent: number): Amount {
    const { agents, typeOf, arithmetic } = this.integers;
    const merged = new Array<Amount>(this.width).fill(arithmetic.zero);
    for (let holder = 0; holder < agents; holder++) {
      const pile = this.pile(holder, typeOf[agent]);
      for (let slot = pile + 1; holder !== agent && slot < pile + this.width; slot++) {
        const held = this.cells[slot];
        if (held !== arithmetic.zero) this.setAside(merged, 0, this.largest ? held : held - arithmetic.one);
      }
    }
    return this.relief(merged, 0);
  }
}
