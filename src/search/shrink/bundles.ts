// Shrinking for bundle values. Most notions see only the order of the bundles, so levels move before single values do.

import { IN_CLASS } from '../../model/bundle-classes.js';
import { separateParts, wholeBundleValues } from '../../model/bundle-values.js';
import { bundlesBySize, itemsIn, itemTypesOf, restrictedTo } from '../../model/bundles.js';
import { selectData } from '../../model/data.js';
import { type BundleInstance, calendarRounds } from '../../model/instance.js';
import { gcd } from '../../model/rational.js';
import { meetsRestrictions } from '../../question/restrictions.js';
import { refutes, type Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { bigMax, bigSum, range } from '../../support/lists.js';
import { orUnknown } from '../../support/verdict.js';
import { gapsOf, levelsOf, type Rows, readEntries, SPACINGS, withEntries, withGaps } from './bundle-levels.js';
import { largestValue } from './smallest.js';

/** Shrinking is a courtesy, so it stops after going through about this many allocations, or this many values. */
const MOST_ALLOCATIONS = 4_000_000;
const MOST_VALUES = 8_000_000;
const FEWEST_TRIES = 12;

export async function shrinkBundles(
  target: Target,
  instance: BundleInstance,
  drop: boolean,
  budget: Budget,
): Promise<{ instance: BundleInstance; finished: boolean }> {
  const shrinker = new BundleShrinker(target, instance, budget);
  const stopped = await orUnknown(async () => {
    if (drop) await shrinker.dropParts();
    await shrinker.lowerValues();
    if (drop && (await shrinker.dropParts())) await shrinker.lowerValues();
  });
  return { instance: shrinker.smallest, finished: stopped === undefined };
}

const isMonotone = (instance: BundleInstance): boolean => wholeBundleValues(instance).worth.every(IN_CLASS.monotone);

function withoutItem(instance: BundleInstance, item: number): BundleInstance {
  const kept = range(instance.items.length).toSpliced(item, 1);
  const sizes = calendarRounds(instance.batches).map(
    ({ start, end }) => end - start - Number(start <= item && item < end),
  );
  const bundleValues = restrictedTo(instance.bundleValues, kept);
  return {
    ...instance,
    ...selectData(instance.data, 'item', kept),
    items: instance.items.toSpliced(item, 1),
    batches: sizes.filter(Boolean),
    bundleValues,
  };
}

function withoutAgent(instance: BundleInstance, agent: number): BundleInstance {
  const { agents, weights, bundleValues } = instance;
  const cut = <T>(list: readonly T[]): T[] => list.toSpliced(agent, 1);
  return {
    ...instance,
    ...selectData(instance.data, 'agent', cut(range(agents.length))),
    agents: cut(agents),
    bundleValues: cut(bundleValues),
    weights: weights && cut(weights),
  };
}

/** Every step is confirmed exactly, stays in the assumed classes, and keeps monotone values so. */
class BundleShrinker {
  /** A step may raise the numbers on its way, so the best so far is kept apart. */
  smallest: BundleInstance;
  private rows: Rows;
  private readonly monotone: boolean;
  private tries = 0;
  private looks = 0;

  constructor(
    private readonly target: Target,
    private current: BundleInstance,
    private readonly budget: Budget,
  ) {
    this.smallest = current;
    this.rows = readEntries(current);
    this.monotone = isMonotone(current);
  }

  /** Whether anything went. */
  async dropParts(): Promise<boolean> {
    const before = this.smallest;
    this.current = before;
    for (let last: BundleInstance | undefined; last !== this.current; ) {
      last = this.current;
      for (let agent = last.agents.length - 1; agent >= 0 && this.current.agents.length > 1; agent--) {
        await this.offer(withoutAgent(this.current, agent));
      }
      for (let item = last.items.length - 1; item >= 0 && this.current.items.length > 1; item--) {
        await this.offer(withoutItem(this.current, item));
      }
      this.smallest = this.current;
    }
    this.rows = readEntries(this.current);
    return this.current !== before;
  }

  async lowerValues(): Promise<void> {
    const { agents, items } = this.current;
    this.tries = Math.max(FEWEST_TRIES, Math.min(5000, MOST_ALLOCATIONS / agents.length ** items.length));
    this.looks = MOST_VALUES / (agents.length * 2 ** items.length);
    const common = this.rows.flat().reduce(gcd, 0n) || 1n;
    await this.offerRows(this.rows.map((row) => row.map((value) => value / common)));
    // Equal agents stay equal, and all move together first, since a notion may set one agent's values against another's.
    const keys = this.rows.map(String);
    const alike = [...new Set(keys)].map((key) => range(keys.length).filter((agent) => keys[agent] === key));
    const groups = alike.length > 1 ? [...alike, range(keys.length)] : alike;
    for (let before: Rows | undefined; String(before) !== String(this.rows) && this.tries > 0; ) {
      before = this.rows;
      for (const group of groups) await this.respace(group);
      for (const group of groups) await this.round(group);
      for (const group of groups) await this.closeGaps(group, 0, levelsOf(this.rows, group).length);
      for (const group of alike) await this.lowerBundles(group);
    }
  }

  private allows(candidate: BundleInstance): boolean {
    return (!this.monotone || isMonotone(candidate)) && meetsRestrictions(candidate, this.target.restrictions);
  }

  private async offer(candidate: BundleInstance): Promise<boolean> {
    await this.budget.pause();
    if (this.target.claim.refusal?.({ ...candidate, agents: candidate.agents.length }) || !this.allows(candidate))
      return false;
    this.tries--;
    if (!(await refutes(this.target, candidate, this.budget))) return false;
    this.current = candidate;
    return true;
  }

  private async offerRows(rows: Rows): Promise<boolean> {
    if (this.tries <= 0 || !(await this.offer(withEntries(this.current, rows)))) return false;
    this.rows = rows;
    const largest = largestValue(this.current);
    const wasWhole = this.smallest.bundleValues.every((row) => row.every(({ d }) => d === 1n));
    if (!wasWhole || largest.lte(largestValue(this.smallest))) this.smallest = this.current;
    this.budget.report({
      message: `shrinking: ${this.current.items.length} items, values up to ${largest.toFraction()}`,
    });
    return true;
  }

  /** Keeps the order, and takes the smallest steps that the classes allow. */
  private async respace(group: readonly number[]): Promise<void> {
    const own = gapsOf(levelsOf(this.rows, group));
    const fits = (gaps: readonly bigint[]): boolean =>
      this.looks-- > 0 && this.allows(withEntries(this.current, withGaps(this.rows, group, gaps)));
    const spaced = SPACINGS.map((gapAt) => own.map((_, rank) => gapAt(rank, own.length)));
    const gaps = [...(spaced.find(fits) ?? own)];
    // The small steps go first, since it is they that hold the large ones up.
    for (const rank of range(gaps.length).sort((left, right) => (gaps[left] < gaps[right] ? -1 : 1))) {
      await this.budget.pause();
      let [tooSmall, enough] = [0n, gaps[rank]];
      while (enough - tooSmall > 1n && this.looks > 0) {
        const tried = 2n * tooSmall + 1n < (tooSmall + enough) / 2n ? 2n * tooSmall + 1n : (tooSmall + enough) / 2n;
        if (fits(gaps.with(rank, tried))) enough = tried;
        else tooSmall = tried;
      }
      gaps[rank] = enough;
    }
    if (bigSum(gaps) < bigSum(own)) await this.offerRows(withGaps(this.rows, group, gaps));
  }

  /** For notions that see the numbers: the same proportions, with a smaller largest value. */
  private async round(group: readonly number[]): Promise<void> {
    const levels = levelsOf(this.rows, group);
    const largest = levels.at(-1) ?? 0n;
    for (let wanted = 1n; wanted < largest; wanted += 1n + (wanted < 100n ? wanted / 2n : wanted * wanted)) {
      const rounded = levels.map((level) => (2n * level * wanted + largest) / (2n * largest));
      if (await this.offerRows(withGaps(this.rows, group, gapsOf(rounded)))) return;
    }
  }

  /** Halves each of these steps, or else those of either half. The upper half goes first, so ranks stay put. */
  private async closeGaps(group: readonly number[], from: number, to: number): Promise<void> {
    if (from >= to || this.tries <= 0 || this.looks-- <= 0) return;
    const gaps = gapsOf(levelsOf(this.rows, group));
    const closer = gaps.map((gap, rank) => (rank < from || rank >= to ? gap : gap / 2n));
    if (await this.offerRows(withGaps(this.rows, group, closer))) return;
    if (to - from === 1) {
      if (gaps[from] > 2n) await this.offerRows(withGaps(this.rows, group, gaps.with(from, gaps[from] - 1n)));
      return;
    }
    const middle = (from + to) >> 1;
    await this.closeGaps(group, middle, to);
    await this.closeGaps(group, from, middle);
  }

  /** Lowers one bundle at a time, with those of the same item types, so that a short description stays short. */
  private async lowerBundles(group: readonly number[]): Promise<void> {
    const parts = separateParts(this.current);
    const types = parts.flatMap((part) => itemTypesOf(this.rows, itemsIn(part)));
    const alike = new Map<string, number[]>();
    for (const bundle of bundlesBySize(this.current.items.length)) {
      const key = types.map((type) => type.filter((item) => (bundle >> item) & 1).length).join();
      alike.set(key, [...(alike.get(key) ?? []), bundle]);
    }
    for (const bundles of alike.values()) {
      const [row, [bundle]] = [this.rows[group[0]], bundles];
      const value = row[bundle];
      const below = this.monotone ? itemsIn(bundle).map((item) => row[bundle ^ (1 << item)]) : [];
      const least = bigMax([0n, ...below]);
      if (value === least || this.tries <= 0) continue;
      for (const lower of new Set([least, value - (value > 0n ? 1n : -1n)])) {
        const lowered = row.map((each, place) => (bundles.includes(place) ? lower : each));
        if (this.looks-- <= 0) return;
        if (await this.offerRows(this.rows.map((each, agent) => (group.includes(agent) ? lowered : each)))) break;
      }
    }
  }
}
