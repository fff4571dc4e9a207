// Column generation. A linear program mixes the fair allocations found so far or, if it cannot, gives weights under
// which each of them falls short. The next allocation is one that does not; if there is none, no lottery exists.

import { criterionFor } from '../../language/bundle-meanings.js';
import { checkLottery } from '../../language/check-lottery.js';
import type { Criterion } from '../../language/criterion.js';
import { addsUpByItem, type Expectation, exPost, expectationsOf } from '../../language/expected.js';
import { bundlesOf, type ItemSet } from '../../language/item-sets.js';
import { holdersOf } from '../../language/outcomes.js';
import { inWholeNumbers, minus, negated, type Quotient, toRational } from '../../language/quotient.js';
import { allows } from '../../language/shortcuts.js';
import type { Owners } from '../../model/allocation.js';
import { dot } from '../../model/farkas.js';
import type { AnyInstance } from '../../model/instance.js';
import { type Lottery, Mixer } from '../../model/lottery.js';
import { magnitude } from '../../model/rational.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { bigMax, range, tailSums } from '../../support/lists.js';
import { findFair } from '../decide.js';
import type { Rank } from '../general/receivers.js';
import { FairWalk } from './walk.js';

export interface LotteryFinding {
  lottery?: Lottery;
  /** With no lottery, though some allocation is fair: in each that is, these multiples of the margins add up to less than 0. */
  obstacle?: { expectation: Expectation; weight: bigint }[];
}

/** A lottery that meets the criterion, already re-checked, or why there is none. */
export async function findLottery(instance: AnyInstance, given: Criterion, budget: Budget): Promise<LotteryFinding> {
  const criterion = criterionFor(instance, given);
  const expectations = expectationsOf(instance, criterion);
  const each = exPost(criterion);
  const first = each.requirements.length > 0 ? await findFair(instance, each, budget) : instance.items.map(() => 0);
  if (!first) return {};
  const found = await budget.run(generate(instance, each, expectations, first));
  if (found.lottery) {
    const { failingRounds } = await budget.run(checkLottery(instance, found.lottery, criterion, 0));
    ensure(failingRounds.length === 0, 'the lottery meets the requirements');
  }
  return found;
}

function* generate(
  instance: AnyInstance,
  criterion: Criterion,
  expectations: readonly Expectation[],
  first: Owners,
): Task<LotteryFinding> {
  const pricer = new Pricer(instance, criterion, expectations);
  const mixer = new Mixer(expectations.length);
  const drawn: Owners[] = [];
  for (let next = first; ; ) {
    drawn.push(next);
    mixer.add(pricer.marginsOf(next).map(toRational));
    const mixture = mixer.solve();
    if (!mixture.weights) {
      const lottery = drawn.map((owners, index) => ({ owners, probability: mixture.probabilities[index] }));
      const kept = lottery.filter(({ probability }) => probability.gt(0));
      return { lottery: kept.sort((left, right) => right.probability.compare(left.probability)) };
    }
    const better = yield* pricer.reachingZero(mixture.weights);
    if (!better) {
      const weighted = expectations.map((expectation, row) => ({ expectation, weight: mixture.weights[row] }));
      return { obstacle: weighted.filter(({ weight }, row) => weight > 0n && !pricer.isAlwaysZero(row)) };
    }
    next = better;
    yield;
  }
}

/** Once an allocation will do, the search for a better one goes on for this many pauses. Better ones save rounds. */
const PAUSES_TO_IMPROVE = 4;

/** Margins in whole numbers: with nothing given out, and what giving each position to each holder adds. */
interface MarginTable {
  base: bigint[];
  gains: bigint[][][];
}

class Pricer {
  private readonly walk: FairWalk;
  private readonly table?: MarginTable;

  constructor(
    private readonly instance: AnyInstance,
    criterion: Criterion,
    private readonly expectations: readonly Expectation[],
  ) {
    this.walk = new FairWalk(instance, criterion);
    const addUp = expectations.every(({ comparison }) => comparison?.args.every(addsUpByItem) ?? true);
    if (addUp && !instance.bundleValues && allows(criterion, instance.kind, 'remaining-items'))
      this.table = this.tabulate(holdersOf(criterion, instance.agents.length));
  }

  /** By how much each inequality holds. */
  marginsOf(owners: Owners): Quotient[] {
    return this.marginsIn(bundlesOf(range(owners.length), this.instance.agents.length, owners));
  }

  /** As the margin of an agent against itself is. */
  isAlwaysZero(row: number): boolean {
    return this.table?.base[row] === 0n && this.table.gains.flat().every((margins) => margins[row] === 0n);
  }

  private marginsIn(bundles: readonly ItemSet[]): Quotient[] {
    return this.expectations.map(({ sides, sign }) => {
      const [left, right] = sides(bundles);
      return sign > 0 ? minus(left, right) : negated(minus(left, right));
    });
  }

  private tabulate(holders: number): MarginTable {
    const withOnly = (item: number, holder: number): Quotient[] =>
      this.marginsIn(this.instance.agents.map((_, agent) => (agent === holder ? [item] : [])));
    const margins = this.walk.items.flatMap((item) => range(holders).flatMap((holder) => withOnly(item, holder)));
    const all = inWholeNumbers([...withOnly(0, -1), ...margins]);
    const rows = this.expectations.length;
    const base = all.slice(0, rows);
    const gains = this.walk.items.map((_, position) =>
      range(holders).map((holder) =>
        base.map((start, row) => all[(1 + position * holders + holder) * rows + row] - start),
      ),
    );
    return { base, gains };
  }

  /** A fair allocation whose margins add up to 0 or more under the weights, if there is one. */
  *reachingZero(weights: readonly bigint[]): Task<Owners | undefined> {
    const { walk, table } = this;
    const length = walk.items.length;
    let best: Owners | undefined;
    if (!table) {
      yield* walk.every((holders) => {
        if (holders.length < length) return true;
        const owners = walk.ownersOf(holders);
        if (dot(weights, inWholeNumbers(this.marginsOf(owners))) >= 0n) best = owners;
        return best !== undefined;
      });
      return best;
    }
    const gains = table.gains.map((byHolder) => byHolder.map((margins) => dot(weights, margins)));
    const mostFrom = tailSums(gains.map(bigMax));
    const totals = [dot(weights, table.base)];
    let wanted = 0n;
    const search = walk.every((holders) => {
      const given = holders.length;
      totals[given] = totals[given - 1] + gains[given - 1][holders[given - 1]];
      if (totals[given] + mostFrom[given] < wanted) return false;
      if (given < length) return true;
      [best, wanted] = [walk.ownersOf(holders), totals[given] + 1n];
      return false;
    }, largestGainFirst(gains));
    for (let pauses = 0; pauses < PAUSES_TO_IMPROVE && !search.next().done; pauses += Number(best !== undefined)) yield;
    return best;
  }
}

function largestGainFirst(gains: readonly bigint[][]): Rank {
  const ranks = gains.map((byHolder) => {
    const largest = bigMax([1n, ...byHolder.map(magnitude)]);
    return byHolder.map((gain) => -Number((gain << 30n) / largest));
  });
  return (position) => ranks[position];
}
