import { NOBODY } from '../../model/holdings.js';
import { calendarRounds, type Instance } from '../../model/instance.js';
import { ONE } from '../../model/rational.js';
import { type AllocationOrSchedule, calendarMoves, type Schedule } from '../../model/schedule.js';
import { stopIfSpent } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { bundlesOf, type ItemSet } from '../item-sets.js';
import { boundsAt, type Scope, undiscountedWindow, type Window } from '../window.js';
import { Discounts } from './discounts.js';
import { SortedBundle, ValueOrder } from './value-order.js';

/** Hears that an item has come to a bundle (1), or left it (−1). */
type Listener = (item: number, change: number) => void;

/** The bundles of a scope's windows, one after another. Only the items that change from one to the next are handled. */
export class RunningBundles {
  /** All items, undiscounted. */
  readonly all: Window;
  /** `NOBODY` for the items outside the window. */
  readonly owners: Int32Array;
  readonly sizes: number[];
  /** `sums[viewer][holder]`, like `worth`, is the user's number times `all.unit` and `discounts.now`. */
  readonly sums: bigint[][];
  readonly discounts: Discounts;
  /** The holders whose bundles differ from the window before. */
  changed: number[] = [];
  private readonly moves: Schedule;
  private readonly firstOwners: readonly number[];
  private readonly everHeld: number[][];
  private readonly orders: ValueOrder[] = [];
  private readonly sortedByHolder: SortedBundle[][];
  private readonly listenersByHolder: Listener[][];
  private bounds: readonly [start: number, end: number] = [0, 0];
  private lists?: { items: ItemSet; bundles: ItemSet[] };

  constructor(
    private readonly instance: Instance,
    { owners, schedule }: AllocationOrSchedule,
    private readonly scope: Scope,
  ) {
    this.all = undiscountedWindow(instance);
    const { agents } = this.all;
    const isDiscounted = instance.model === 'future' && scope !== 'each-batch';
    this.discounts = new Discounts(isDiscounted ? instance.delta : ONE, instance.batches.length);
    this.owners = new Int32Array(instance.items.length).fill(NOBODY);
    this.sizes = agents.map(() => 0);
    this.sums = agents.map(() => agents.map(() => 0n));
    this.sortedByHolder = agents.map(() => []);
    this.listenersByHolder = agents.map(() => []);
    this.firstOwners = owners ?? [];
    this.moves = schedule ? calendarMoves(instance, schedule) : [];
    this.everHeld = agents.map(() => []);
    for (let item = 0; item < this.firstOwners.length; item++) this.everHeld[this.firstOwners[item]]?.push(item);
    for (const moves of this.moves) for (const { item, owner } of moves) this.everHeld[owner]?.push(item);
    if (schedule) this.everHeld = this.everHeld.map((items) => [...new Set(items)]);
  }

  /** Moves on to each window in calendar order, and gives its round. */
  *windows(): Generator<number> {
    const held = new Int32Array(this.owners.length).fill(NOBODY);
    held.set(this.firstOwners);
    for (const round of calendarRounds(this.instance.batches)) {
      const moves = this.moves[round.number - 1] ?? [];
      for (const { item, owner } of moves) held[item] = owner;
      const bounds = boundsAt(this.instance, this.scope, round);
      if (!bounds) continue;
      const [formerStart, formerEnd] = this.bounds;
      const [start, end] = bounds;
      this.changed = [];
      for (let item = formerStart; item < Math.min(start, formerEnd); item++) this.give(item, NOBODY);
      this.discounts.moveTo(round.number);
      for (const { item, owner } of moves) if (this.owners[item] !== NOBODY) this.give(item, owner);
      for (let item = Math.max(start, formerEnd); item < end; item++) {
        ensure(this.everHeld[held[item]], 'every item has an owner');
        this.give(item, held[item]);
      }
      this.bounds = bounds;
      this.lists = undefined;
      yield round.number;
    }
  }

  worth(viewer: number, item: number): bigint {
    const discount = this.discounts.of(this.all.rounds[item]);
    return discount === 1n ? this.all.values[viewer][item] : this.all.values[viewer][item] * discount;
  }

  /** The window's items and bundles in full, for what sums cannot answer. */
  listed(): { items: ItemSet; bundles: ItemSet[] } {
    if (this.lists) return this.lists;
    const items = this.all.items.slice(...this.bounds);
    this.lists = { items, bundles: bundlesOf(items, this.sizes.length, this.owners) };
    return this.lists;
  }

  orderOf(viewer: number): ValueOrder {
    this.orders[viewer] ??= new ValueOrder({ ...this.instance, delta: this.discounts.delta }, this.all.values[viewer]);
    return this.orders[viewer];
  }

  sorted(viewer: number, holder: number): SortedBundle {
    const known = this.sortedByHolder[holder][viewer];
    if (known) return known;
    const sorted = new SortedBundle(this.orderOf(viewer), this.everHeld[holder]);
    this.follow(holder, (item, change) => sorted.update(item, change));
    this.sortedByHolder[holder][viewer] = sorted;
    return sorted;
  }

  /** Tells the listener of what the holder has now, and of each change to come. */
  follow(holder: number, listener: Listener): void {
    for (const item of this.everHeld[holder]) if (this.owners[item] === holder) listener(item, 1);
    this.listenersByHolder[holder].push(listener);
  }

  private give(item: number, owner: number): void {
    stopIfSpent();
    if (this.owners[item] !== NOBODY) this.count(item, this.owners[item], -1);
    this.owners[item] = owner;
    if (owner !== NOBODY) this.count(item, owner, 1);
  }

  private count(item: number, holder: number, change: number): void {
    if (!this.changed.includes(holder)) this.changed.push(holder);
    this.sizes[holder] += change;
    for (let viewer = 0; viewer < this.sums.length; viewer++) {
      if (change > 0) this.sums[viewer][holder] += this.worth(viewer, item);
      else this.sums[viewer][holder] -= this.worth(viewer, item);
    }
    for (const listener of this.listenersByHolder[holder]) listener(item, change);
  }
}
