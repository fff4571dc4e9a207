import { describeEnding, type Ending, needEnding } from '../core/endings.js';
import { type Check, counted, type Fields, fields, gcd, list, need, upTo, whole } from '../core/input.js';
import { describeTime, readCalendar } from '../core/instance.js';
import { within } from '../core/limits.js';
import type { InputRule } from '../core/linear.js';
import { type Inequality, type Integer, implies, narrowed } from '../core/meanings.js';
import { describeRule, EF1, type Rule, readRule } from '../rounds/fairness.js';

/** Whether the inequalities cannot all hold once every literal of the clause at hand is false. */
type Excluded = (all: Inequality[]) => boolean;

/**
 * A shape whose values are unknown. Discounting only multiplies each item by a positive number, so all that follows
 * speaks of discounted values, item by item in window order.
 */
export class Unknowns {
  readonly rule: Rule;
  readonly agents: number;
  /** The number of items after each round in window order, and in all. */
  readonly ends: number[] = [];
  readonly items: number;
  /** The parts of a statement: "For all values of ...", and what a good allocation is. */
  readonly words: { forAll: string; fair: string; ending: string };
  private readonly goods: boolean;

  constructor(
    certificate: Fields,
    private readonly ending: Ending,
  ) {
    const shape = fields(certificate.shape, 'shape', ['agents', 'batches', 'model', 'delta', 'kind']);
    const calendar = readCalendar(shape, 'shape');
    for (const size of calendar.future ? calendar.batches.toReversed() : calendar.batches)
      this.ends.push((this.ends.at(-1) ?? 0) + size);
    this.items = whole(this.ends.at(-1), 'shape.batches', 1);
    this.agents = whole(shape.agents, 'shape.agents', 1);
    within('the shape', Math.max(this.agents, this.items));
    this.goods = calendar.goods;
    this.rule = readRule(certificate.fairness);
    // In each window, each agent has at most one inequality for each item (for EF2, each pair of items) set aside.
    const perAgent = this.items ** (this.rule.notion === 'ef2' && this.agents > 1 ? 2 : 1);
    within('the list of ways for one allocation to fail', this.ends.length * this.agents * perAgent * this.items);
    this.words = {
      forAll:
        `For all non-negative real values of ${counted(this.agents, 'agent')} for ${counted(this.items, this.goods ? 'good' : 'chore')} ` +
        `(batches ${calendar.batches}; ${describeTime(calendar)})`,
      fair: describeRule(this.rule),
      ending: describeEnding(ending, this.goods),
    };
  }

  readOwners(given: unknown, place: string): number[] {
    return list(given, place, this.items).map((owner) => whole(owner, place, 1, this.agents) - 1);
  }

  /** The allocation is unfair exactly when all inequalities of one of these lists hold. */
  *failures(owners: number[]): Generator<Inequality[]> {
    const agents = upTo(this.agents);
    for (const [round, end] of this.ends.entries()) {
      const windows: [Rule, number][] = [[this.rule, 0]];
      if (this.rule.eachBatch) windows.push([EF1, this.ends[round - 1] ?? 0]);
      for (const [rule, start] of windows) {
        const seen = owners.map((owner, item) => (start <= item && item < end ? owner : undefined));
        for (const i of agents) for (const j of agents) yield* this.waysToFail(rule, seen, i, j);
      }
    }
  }

  get sizes(): number[] {
    return upTo(this.agents).map(() => this.items);
  }

  /** Rejects unless swapping any of this many first items takes good allocations to good ones, for positive values. */
  needInterchangeable(count: number, place: string): void {
    const { agents, ends, rule } = this;
    // With positive values, a window of at most n items is EF1 or EFX exactly when no agent has two of them.
    const distinct =
      ['ef1', 'efx', 'efx0'].includes(rule.notion) &&
      rule.alpha[0] > 0n &&
      ends.some((end) => count <= end && end <= agents);
    need(count <= ends[0] || distinct, place, 'these items are not interchangeable');
  }

  /**
   * The rule for the supposition that each agent's best items among the `first` are those of its ranking, in that order,
   * and that agent 1 likes the other items of each batch in descending order.
   */
  orderRule(first: number, rankingOf: (agent: number) => readonly number[]): InputRule {
    const isAssumed = ({ agent, form }: Inequality): boolean => {
      const [high, low] = [form.indexOf(1), form.indexOf(-1)];
      if (high < 0 || low < 0 || form.filter((coefficient) => coefficient !== 0).length !== 2) return false;
      if (high >= first || low >= first)
        return agent === 0 && high >= first && low === high + 1 && !this.ends.includes(low);
      const ranking = rankingOf(agent);
      return ranking.includes(high) && !ranking.slice(0, ranking.indexOf(high)).includes(low);
    };
    return {
      keys: [],
      check: (_, clause, meanings, step) =>
        void need(
          clause.length === 1 && isAssumed(meanings.sideOf(clause[0], step)),
          step,
          'this order is not assumed',
        ),
    };
  }

  /** The rule for the supposition that no allocation is good. */
  get allocationRule(): InputRule {
    return {
      keys: ['owners'],
      check: ({ owners }, clause, meanings, step) => {
        const denied = [...new Set(clause)].map((literal) =>
          (meanings.partsOf(literal) ?? [literal]).map((part) => meanings.sideOf(part, step)),
        );
        const excluded: Excluded = (all) =>
          all.some(({ form }) => form.every((coefficient) => coefficient <= 0)) ||
          denied.some((parts) =>
            parts.every((part) => all.some((known) => implies(known, part) || implies(inLowestTerms(known), part))),
          );
        return this.checkGood(owners, excluded, step);
      },
    };
  }

  /** Checks that the allocation is fair, and has the ending, once all that is excluded is left aside. */
  private *checkGood(given: unknown, excluded: Excluded, step: string): Check {
    const owners = this.readOwners(given, step);
    for (const failure of this.failures(owners)) {
      need(excluded(failure), step, 'the allocation may fail in a way that the clause leaves out');
      yield;
    }
    if (this.ending === 'any') return;
    const agents = upTo(this.agents);
    const sign = this.goods ? 1 : -1;
    const mayEnvy: boolean[][] = agents.map(() => []);
    for (const i of agents) {
      for (const j of agents) {
        const form = owners.map((owner) => (owner === j ? sign : owner === i ? -sign : 0));
        mayEnvy[i][j] = i !== j && !excluded([{ agent: i, form }]);
        yield;
      }
    }
    needEnding(this.ending, mayEnvy, !this.goods, step);
  }

  /** Agent i fails against agent j (for PROP1, i = j: its share) when all inequalities of one of these lists hold. */
  private waysToFail(
    { notion, alpha: [p, q] }: Rule,
    owners: (number | undefined)[],
    i: number,
    j: number,
  ): Inequality[][] {
    const share = notion === 'prop1';
    if ((i === j) !== share) return [];
    const n = BigInt(this.agents);
    const removable = upTo(this.items).filter((item) => {
      if (!this.goods) return owners[item] === i;
      return share ? owners[item] !== undefined && owners[item] !== i : owners[item] === j;
    });
    // The coefficient of an item by who holds it, and whether it is set aside.
    const coefficient = (own: bigint, other: bigint, out: bigint): Integer => {
      if (share) return narrowed(this.goods ? p - q * n * (own + out) : p * n * (own - out) - q);
      return narrowed(this.goods ? p * (other - out) - q * own : p * (own - out) - q * other);
    };
    const [mine, theirs, neither] = [coefficient(1n, 0n, 0n), coefficient(0n, 1n, 0n), coefficient(0n, 0n, 0n)];
    const setAside = this.goods ? coefficient(0n, 1n, 1n) : coefficient(1n, 0n, 1n);
    const plain = owners.map((owner) => {
      if (owner === undefined) return 0;
      return owner === i ? mine : owner === j ? theirs : neither;
    });
    const without = (...aside: number[]): Inequality => {
      const form = plain.slice();
      for (const item of aside) form[item] = setAside;
      return { agent: i, form };
    };
    const positive = (item: number): Inequality => ({ agent: i, form: owners.map((_, each) => Number(each === item)) });
    if (notion === 'efx') return removable.map((item) => [without(item), positive(item)]);
    if (notion === 'efx0') return removable.map((item) => [without(item)]);
    const removals =
      notion === 'ef2'
        ? removable.flatMap((a) => removable.map((b) => without(a, b)))
        : removable.map((item) => without(item));
    return [[without(), ...removals]];
  }
}

function inLowestTerms({ agent, form }: Inequality): Inequality {
  const common = form.reduce<bigint>((all, each) => gcd(all, BigInt(each < 0 ? -each : each)), 0n) || 1n;
  return { agent, form: form.map((each) => narrowed(BigInt(each) / common)) };
}
