import { type Instance, makeInstance } from '../../model/instance.js';
import { type Rational, rational } from '../../model/rational.js';
import { bindsUserValues, meetsRestrictions } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { Domain } from '../anneal/domain.js';

/** Whole numbers that stand for values, agent by agent. With identical batches, only the first batch has them. */
export type Table = readonly number[];

/** Small values make ties, and large ones near ties. Algorithms go wrong on both. */
const CAPS = [1, 2, 3, 5, 10, 10, 20, 30, 100, 1000, 1e5, Number.POSITIVE_INFINITY];
const TRIES = 20;

/**
 * Draws and changes the values of an algorithm's instances, within the target's restrictions. They are the user's own
 * values, with every agent and item in its place, since nothing is known of what the algorithm cannot tell apart.
 */
export class Moves {
  private readonly domain: Domain;
  private readonly columns: number;
  private readonly blank: Instance;
  private readonly tied: boolean;
  private gap = 1;

  constructor(
    private readonly target: Target,
    private readonly random: Random,
  ) {
    const { shape, claim, restrictions } = target;
    const hinted = claim.values?.map((value) => rational(value)).filter(({ n }) => n > 0n || !restrictions.positive);
    const free = !bindsUserValues({ values: restrictions.values, maxValue: restrictions.maxValue });
    this.domain = new Domain(hinted && free && random.fraction() < 0.5 ? { values: hinted } : restrictions, shape.kind);
    const items = sum(shape.batches);
    this.columns = restrictions.identicalBatches ? shape.batches[0] : items;
    this.blank = makeInstance(
      range(shape.agents).map(() => new Array(items).fill(rational(0))),
      shape,
    );
    this.tied = [restrictions.agentTypes, restrictions.itemTypes, restrictions.classes].some(Boolean);
  }

  /** The largest size of a value, for one line of search. */
  drawCap(): number {
    const cap = this.target.restrictions.values ? Number.POSITIVE_INFINITY : CAPS[this.random.below(CAPS.length)];
    return Math.min(this.domain.most, cap);
  }

  /** The same values, as many times larger as they can be, which leaves room for finer changes. */
  magnified(table: Table): { table: Table; cap: number } | undefined {
    const cap = this.domain.most;
    const scale = Math.floor(cap / 2 / table.reduce((most, value) => Math.max(most, Math.abs(value)), 1));
    const larger = table.map((value) => this.domain.snap(value * scale, cap));
    const exact = larger.every((value, cell) => value === table[cell] * scale);
    return scale > 1 && exact && this.isAllowed(larger) ? { table: larger, cap } : undefined;
  }

  /** Making an exact number takes longer than a move, so those of an `earlier` table are used again. */
  instanceOf(table: Table, earlier?: { table: Table; instance: Instance }): Instance {
    const { blank, columns, domain } = this;
    const values = (earlier?.instance ?? blank).values.map((row, agent) => {
      let changed: Rational[] | undefined;
      for (let item = 0; item < row.length; item++) {
        const cell = agent * columns + (item % columns);
        if (table[cell] === earlier?.table[cell]) continue;
        changed ??= row.slice();
        changed[item] = domain.exact(table[cell]);
      }
      return changed ?? row;
    });
    return { ...blank, values };
  }

  /** Random values, if any that meet the restrictions turn up. */
  draw(cap: number): Table | undefined {
    const cells = this.blank.agents.length * this.columns;
    const drawn = range(cells).map(() => this.domain.draw(this.random, cap));
    if (this.isAllowed(drawn)) return drawn;
    // Few random tables are in a class, but a table of one value nearly always is, and moves lead on from there.
    let table: Table | undefined = range(TRIES)
      .map((place) => drawn.map(() => drawn[place % cells]))
      .find((constant) => this.isAllowed(constant));
    for (let steps = Math.min(2 * cells, 50); table && steps > 0; steps--) table = this.near(table, cap);
    return table;
  }

  /** Another table that meets the restrictions, or the same one if none turns up. `gap` is the margin to close. */
  near(table: Table, cap: number, gap = 1): Table {
    this.gap = gap;
    for (let tries = 0; tries < TRIES; tries++) {
      let moved = this.move(table, cap);
      while (this.random.fraction() < 0.25) moved = this.move(moved, cap);
      if (moved.some((value, cell) => value !== table[cell]) && this.isAllowed(moved)) return moved;
    }
    return table;
  }

  private isAllowed(table: Table): boolean {
    return !this.tied || meetsRestrictions(this.instanceOf(table), this.target.restrictions);
  }

  private move(table: Table, cap: number): Table {
    const { random, columns, domain } = this;
    const rowOf = (cell: number): number => Math.floor(cell / columns);
    const cell = random.below(table.length);
    const [row, column] = [rowOf(cell), cell % columns];
    const other = row * columns + random.below(columns);
    const kind = random.fraction();
    if (kind < 0.5) return table.with(cell, this.valueFor(table, cell, cap));
    if (kind < 0.72) {
      // Equal values move together, which keeps ties, types and most classes.
      const value = this.valueFor(table, cell, cap);
      const reach = random.below(3);
      const within = (each: number): boolean => [rowOf(each) === row, each % columns === column, true][reach];
      return table.map((old, each) => (old === table[cell] && within(each) ? value : old));
    }
    if (kind < 0.78) return table.with(cell, table[other]).with(other, table[cell]);
    if (kind < 0.84) {
      const value = this.valueFor(table, cell, cap);
      return table.with(cell, value).with(other, domain.snap(table[other] + table[cell] - value, cap));
    }
    if (kind < 0.88) {
      const second = other % columns;
      const shift = (each: number): number => {
        if (each % columns === column) return second - column;
        return each % columns === second ? column - second : 0;
      };
      return table.map((_, each) => table[each + shift(each)]);
    }
    if (kind < 0.9) return table.map((old, each) => (each % columns === column ? table[each + other - cell] : old));
    if (kind < 0.93) {
      const from = rowOf(random.below(table.length));
      return table.map((old, each) => (rowOf(each) === row ? table[from * columns + (each % columns)] : old));
    }
    const [scale, all] = [this.factor(), kind > 0.98];
    return table.map((old, each) => (all || rowOf(each) === row ? domain.snap(old * scale, cap) : old));
  }

  private valueFor(table: Table, cell: number, cap: number): number {
    const { random, columns, domain } = this;
    const kind = random.fraction();
    const direction = random.fraction() < 0.5 ? 1 : -1;
    if (kind < 0.15) return domain.step(table[cell], direction, cap);
    if (kind < 0.5) {
      const scaled = domain.snap(table[cell] * this.factor(), cap);
      return scaled === table[cell] ? domain.step(scaled, direction, cap) : scaled;
    }
    if (kind < 0.65) return domain.draw(random, cap);
    if (kind < 0.7) return domain.snap(0, cap);
    // An algorithm changes course where one value equals another, or a sum or difference of two.
    const inRow = (): number => table[cell - (cell % columns) + random.below(columns)];
    const first = kind < 0.75 ? table[random.below(table.length)] : inRow();
    const equal = domain.snap(kind < 0.88 ? first : first + direction * inRow(), cap);
    return random.fraction() < 0.5 ? equal : domain.step(equal, random.fraction() < 0.5 ? 1 : -1, cap);
  }

  /** Up to 5 or down to 1/5, but as often of the size that would close the gap. */
  private factor(): number {
    const size = this.random.fraction();
    const stretch = 1 + (this.random.fraction() < 0.5 ? 4 * 4000 ** -(size ** 2) : Math.min(4, this.gap * 8 ** size));
    return this.random.fraction() < 0.5 ? stretch : 1 / stretch;
  }
}
