// Branch and bound for the fair allocation whose envy the least money ends.

import type { Criterion } from '../../language/criterion.js';
import { isFair } from '../../language/fairness.js';
import { bundlesOf } from '../../language/item-sets.js';
import { allows } from '../../language/shortcuts.js';
import { windowsOf } from '../../language/window.js';
import type { Owners } from '../../model/allocation.js';
import { bundleNumber } from '../../model/bundles.js';
import type { AnyInstance } from '../../model/instance.js';
import { leastPayments } from '../../model/payments.js';
import { magnitude, type Rational, rational } from '../../model/rational.js';
import type { Problem } from '../../model/reduction.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { bigSum, range, tailSums } from '../../support/lists.js';
import { FairWalk } from './walk.js';

export interface Subsidized {
  owners: Owners;
  /** By agent, in the user's units, discounted to round 1. */
  payments: Rational[];
}

/** Undefined if no payments end the envy of any fair allocation. */
export function* leastSubsidy(instance: AnyInstance, criterion: Criterion): Task<Subsidized | undefined> {
  const walk = new FairWalk(instance, criterion);
  const { problem, items } = walk;
  const paymentsOf = paymentsIn(instance);
  const leastFrom =
    !problem.worth && allows(criterion, instance.kind, 'remaining-items') ? lowerBounds(problem) : undefined;
  let best: (Subsidized & { total: Rational }) | undefined;
  const beatsBest = (total: Rational): boolean => !best || total.lt(best.total);
  yield* walk.byWorth((holders) => {
    const least = leastFrom ? leastFrom(holders) : 0n;
    if (least === undefined || !beatsBest(rational(least, walk.scale))) return false;
    if (holders.length < items.length) return true;
    const owners = walk.ownersOf(holders);
    const payments = paymentsOf(owners);
    const total = payments?.reduce((sum, payment) => sum.add(payment));
    if (payments && total && beatsBest(total)) best = { owners, payments, total };
    return best?.total.equals(0) === true;
  });
  if (best) ensure(yield* isFair(instance, best.owners, criterion), 'the subsidized allocation is fair');
  return best;
}

/** Read off the instance, with no reduction. */
function paymentsIn(instance: AnyInstance): (owners: Owners) => Rational[] | undefined {
  const [{ window }] = windowsOf(instance, 'overall');
  const sign = instance.kind === 'chores' ? -1n : 1n;
  return (owners) => {
    const bundles = bundlesOf(window.items, window.agents.length, owners);
    const envy = window.agents.map((agent) => {
      const worths = bundles.map((bundle) =>
        window.worth
          ? window.worth[agent][bundleNumber(bundle)]
          : bigSum(bundle.map((item) => window.values[agent][item])),
      );
      return worths.map((worth) => sign * (worth - worths[agent]));
    });
    return leastPayments(envy)?.map((payment) => rational(payment, window.unit));
  };
}

/**
 * A total that no completion of a partial allocation goes below, or undefined if no payments will do for any.
 * It must have been asked of the allocation's parent last, as a depth-first search does.
 */
function lowerBounds({ kind, values }: Problem): (holders: readonly number[]) => bigint | undefined {
  const agents = range(values.length);
  const gains = values.map((row) => row.map((value) => (kind === 'chores' ? -value : value)));
  const tails = (row: readonly bigint[]): bigint[] => tailSums(row.map(magnitude));
  // The items to come can lower one agent's envy by their whole worth, but two agents' envy of each other, added up,
  // only by how much their values differ.
  const relief = gains.map(tails);
  const pairRelief = gains.map((row) => gains.map((other) => tails(row.map((gain, at) => gain - other[at]))));
  const envyAt = [agents.map(() => agents.map(() => 0n))];
  return (holders) => {
    const given = holders.length;
    const holder = holders[given - 1];
    const envy = envyAt[given - 1].map((row, agent) =>
      row.map((amount, other) => {
        if (other === agent || (holder !== agent && holder !== other)) return amount;
        return holder === other ? amount + gains[agent][given - 1] : amount - gains[agent][given - 1];
      }),
    );
    envyAt[given] = envy;
    const isLocked = (agent: number, other: number): boolean =>
      envy[agent][other] + envy[other][agent] > pairRelief[agent][other][given];
    if (agents.some((agent) => agents.some((other) => other < agent && isLocked(agent, other)))) return undefined;
    const payments = leastPayments(envy.map((row, agent) => row.map((amount) => amount - relief[agent][given])));
    return payments && bigSum(payments);
  };
}
