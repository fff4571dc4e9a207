import { describeRule, EF1, type Rule, readRule } from './fairness.js';
import { type Check, counted, type Fields, fields, list, need, upTo, whole } from './input.js';
import { describeTime, readCalendar } from './instance.js';
import { checkRefutation, type Excluded, type Inequality } from './linear.js';
import { proofOf, type Reader } from './theorem.js';

/**
 * "For all values, some allocation is good." Discounting only multiplies each item by a positive number, so the proof
 * speaks of discounted values, item by item in window order. It supposes values on which every allocation is bad.
 *
 * Being bad is made of strict inequalities, so values near enough are such values too. They may thus be taken
 * positive (where EFX and EFX0 agree) and off any finite set of hyperplanes. Swapping agents, or items that are
 * interchangeable, gives such values again. So the agents' rankings of the first `ranked` items may be taken to be
 * those of a listed cube, and agent 1 to like the other items of each batch in descending order. Each cube is refuted.
 */
export class AllValues {
  readonly statement: string;
  private readonly rule: Rule;
  private readonly goods: boolean;
  private readonly agents: number;
  /** The number of items after each round in window order, and in all. */
  private readonly ends: number[] = [];
  private readonly items: number;
  private readonly ranked: number;

  constructor(private readonly certificate: Fields) {
    const shape = fields(certificate.shape, 'shape', ['agents', 'batches', 'model', 'delta', 'kind']);
    const calendar = readCalendar(shape, 'shape');
    for (const size of calendar.future ? calendar.batches.toReversed() : calendar.batches)
      this.ends.push((this.ends.at(-1) ?? 0) + size);
    this.items = whole(this.ends.at(-1), 'shape.batches', 1, 100);
    this.agents = whole(shape.agents, 'shape.agents', 1, 100);
    this.goods = calendar.goods;
    this.rule = readRule(certificate.fairness);
    this.ranked = whole(proofOf(certificate, ['ranked', 'cubes'], 'shape').ranked, 'proof.ranked', 1, 5);
    const ending = {
      'always-acyclic': ' and ends with no envy cycle',
      'always-unblocked': ` and ends with an agent who ${this.goods ? 'is unenvied' : 'envies nobody'}`,
    }[certificate.claim as string];
    this.statement =
      `For all non-negative real values of ${counted(this.agents, 'agent')} for ${counted(this.items, this.goods ? 'good' : 'chore')} ` +
      `(batches ${calendar.batches}; ${describeTime(calendar)}), some allocation is ${describeRule(this.rule)}${ending ?? ''}.`;
  }

  private rankingsOf(cube: unknown, place: string): number[][] {
    return list(fields(cube, place, ['rankings', 'variables', 'steps']).rankings, place, this.agents).map((given) => {
      const ranking = list(given, place, this.ranked).map((item) => whole(item, place, 1, this.ranked) - 1);
      need(new Set(ranking).size === this.ranked, place, 'a ranking repeats an item');
      return ranking;
    });
  }

  /** Checks that the ranked items are interchangeable, and that swaps lead from any rankings to a cube's. */
  checkCover(cubes: unknown[]): void {
    const { ranked, agents, ends, rule } = this;
    // With positive values, a window of at most n items is EF1 or EFX exactly when no agent has two of them.
    const distinct =
      ['ef1', 'efx', 'efx0'].includes(rule.notion) &&
      rule.alpha[0] > 0n &&
      ends.some((end) => ranked <= end && end <= agents);
    need(ranked <= ends[0] || distinct, 'proof.ranked', 'these items are not interchangeable');
    const renamings = orders(upTo(ranked));
    const covered = new Set<string>();
    for (const [index, cube] of cubes.entries()) {
      const rankings = this.rankingsOf(cube, `proof.cubes, cube ${index + 1}`);
      for (const names of renamings)
        covered.add(
          rankings
            .map((ranking) => ranking.map((item) => names[item]).join())
            .sort()
            .join(' '),
        );
    }
    // The number of multisets of n rankings.
    const all = upTo(agents).reduce((count, k) => (count * BigInt(renamings.length + k)) / BigInt(k + 1), 1n);
    need(
      BigInt(covered.size) === all,
      'proof.cubes',
      `they cover ${covered.size} of the ${all} ways to rank the first items`,
    );
  }

  *checkCube(cube: unknown, place: string): Check {
    const rankings = this.rankingsOf(cube, place);
    const isOrder = ({ agent, form }: Inequality): boolean => {
      const [high, low] = [form.indexOf(1n), form.indexOf(-1n)];
      if (high < 0 || low < 0 || form.filter((coefficient) => coefficient !== 0n).length !== 2) return false;
      if (high < this.ranked && low < this.ranked) return rankings[agent].indexOf(high) < rankings[agent].indexOf(low);
      return agent === 0 && high >= this.ranked && low === high + 1 && !this.ends.includes(low);
    };
    const { agents, items } = this;
    yield* checkRefutation(
      cube as Fields,
      { agents, items, isOrder, checkGood: (...given) => this.checkGood(...given) },
      place,
    );
  }

  private checkGood(given: unknown, excluded: Excluded, step: string): void {
    const owners = list(given, step, this.items).map((owner) => whole(owner, step, 1, this.agents) - 1);
    const agents = upTo(this.agents);
    for (const [round, end] of this.ends.entries()) {
      const windows: [Rule, number][] = [[this.rule, 0]];
      if (this.rule.eachBatch) windows.push([EF1, this.ends[round - 1] ?? 0]);
      for (const [rule, start] of windows) {
        const seen = owners.map((owner, item) => (start <= item && item < end ? owner : undefined));
        const fair = agents.every((i) => agents.every((j) => this.waysToFail(rule, seen, i, j).every(excluded)));
        need(fair, step, `the allocation may fail with ${end} items, in a way that the clause leaves out`);
      }
    }
    const sign = this.goods ? 1n : -1n;
    const mayEnvy = (i: number, j: number): boolean =>
      i !== j &&
      !excluded([{ agent: i, form: owners.map((owner) => (owner === j ? sign : owner === i ? -sign : 0n)) }]);
    if (this.certificate.claim === 'always-acyclic') {
      let left = agents;
      for (const _ of agents) left = left.filter((i) => left.some((j) => mayEnvy(i, j)));
      need(left.length === 0, step, 'the allocation may end in an envy cycle');
    } else if (this.certificate.claim === 'always-unblocked') {
      need(
        agents.some((a) => agents.every((b) => !(this.goods ? mayEnvy(b, a) : mayEnvy(a, b)))),
        step,
        'every agent may be blocked',
      );
    }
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
    const without = (...aside: number[]): Inequality => ({
      agent: i,
      form: owners.map((owner, item) => {
        const [counts, own, other, out] = [owner !== undefined, owner === i, owner === j, aside.includes(item)].map(
          BigInt,
        );
        if (share) return this.goods ? p * counts - q * n * (own + out) : p * n * (own - out) - q * counts;
        return this.goods ? p * (other - out) - q * own : p * (own - out) - q * other;
      }),
    });
    if (notion === 'efx' || notion === 'efx0') return removable.map((item) => [without(item)]);
    const removals =
      notion === 'ef2'
        ? removable.flatMap((a) => removable.map((b) => without(a, b)))
        : removable.map((item) => without(item));
    return [[without(), ...removals]];
  }
}

function orders(items: number[]): number[][] {
  return items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

const allValues: Reader = (certificate) => {
  const theorem = new AllValues(certificate);
  return {
    statement: theorem.statement,
    *check() {
      const cubes = list((certificate.proof as Fields).cubes, 'proof.cubes');
      theorem.checkCover(cubes);
      for (const [index, cube] of cubes.entries()) yield* theorem.checkCube(cube, `proof.cubes, cube ${index + 1}`);
    },
  };
};

export const ALL_VALUES: Record<string, Reader> = {
  'always-fair': allValues,
  'always-acyclic': allValues,
  'always-unblocked': allValues,
};
