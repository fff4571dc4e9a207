import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import type { Owners } from './allocation.js';
import type { Instance } from './instance.js';
import { formatOverPowers, ONE, type Rational, rational } from './rational.js';
import { EF1_RULE, type RemovalRule } from './removal-rule.js';
import type { Comparison } from './tally.js';
import { windows } from './windows.js';

/** One failed comparison. Numbers are exact, in the user's units, and discounted to the round that fails. */
export interface Violation {
  round: number;
  /** `batch` when the round's batch fails EF1 on its own. */
  scope: 'window' | 'batch';
  agent: string;
  /** The envied agent, or null when the comparison is with the proportional share. */
  other: string | null;
  ownValue: string;
  /** The other's bundle by the agent's values, or the proportional share. */
  otherValue: string;
  /** The items that the notion sets aside, and their value. */
  removed: string[];
  removedValue: string;
  shortfall: string;
}

export interface RuleCheck {
  /** Calendar rounds, from 1, ascending. */
  failingRounds: number[];
  violations: Violation[];
  /** False when `violations` was cut short. `failingRounds` never is. */
  allViolationsListed: boolean;
}

/** Characters of detail kept by default: exact values run to thousands of digits on long discounted horizons. */
export const DETAIL_LIMIT = 2_000_000;

/** Checks an allocation in time linear in the number of items. */
export function* checkRemovalRule(
  instance: Instance,
  owners: Owners,
  rule: RemovalRule,
  detailLimit = DETAIL_LIMIT,
): Task<RuleCheck> {
  const agents = instance.agents.length;
  ensure(
    owners.length === instance.items.length &&
      owners.every((owner) => Number.isInteger(owner) && owner >= 0 && owner < agents),
    'every item has an owner',
  );
  const failingRounds = new Set<number>();
  const violations: Violation[] = [];
  let room = detailLimit;
  let allViolationsListed = true;
  for (const scope of rule.eachBatch ? (['window', 'batch'] as const) : (['window'] as const)) {
    const { notion, alpha } = scope === 'window' ? rule : EF1_RULE;
    const failing = new Set<number>();
    let steps = 0;
    for (const window of windows(instance, owners, notion, scope === 'batch')) {
      if (scope === 'batch') failing.clear();
      window.tally.forEachTouched(window.receivers, (agent, other) => {
        const { has, needs } = window.tally.compare(agent, other);
        if (alpha.n === alpha.d ? has < needs : has * alpha.d < needs * alpha.n) failing.add(agent * agents + other);
        else if (failing.size > 0) failing.delete(agent * agents + other);
      });
      if (failing.size > 0) failingRounds.add(window.round.number);
      if (failing.size > 0 && allViolationsListed) {
        for (const pair of [...failing].sort((left, right) => left - right)) {
          allViolationsListed = room > 0;
          if (!allViolationsListed) break;
          const [agent, other] = [Math.floor(pair / agents), pair % agents];
          const failed = {
            round: window.round.number,
            scope,
            agent,
            other,
            weight: window.weight,
            unit: window.units[agent],
          };
          const violation = violationOf(instance, window.tally.compare(agent, other), alpha, failed);
          violations.push(violation);
          room -= JSON.stringify(violation).length;
          yield;
        }
      }
      if (++steps % 64 === 0) yield;
    }
  }
  return {
    failingRounds: [...failingRounds].sort((left, right) => left - right),
    violations: violations.sort((left, right) => left.round - right.round),
    allViolationsListed,
  };
}

/** Where a comparison failed. Its sums, divided by the round's `weight` and by `unit`, are the user's. */
export interface Failed extends Pick<Violation, 'round' | 'scope'> {
  agent: number;
  other: number;
  weight: bigint;
  unit: bigint;
}

export function violationOf(
  { agents, items, delta }: Instance,
  { own, rival, aside, asideSum, has, needs, parts }: Comparison,
  alpha: Rational,
  { round, scope, agent, other, weight, unit }: Failed,
): Violation {
  const exact = (amount: bigint, divisor = 1n): string =>
    formatOverPowers(amount, weight * unit * divisor, delta.n * delta.d * unit * divisor);
  return {
    round,
    scope,
    agent: agents[agent],
    other: agent === other ? null : agents[other],
    ownValue: exact(own),
    otherValue: exact(rival, parts),
    removed: aside.map(({ item }) => items[item]),
    removedValue: exact(asideSum),
    shortfall: exact(needs * alpha.n - has * alpha.d, parts * alpha.d),
  };
}

/** The largest α, from 0 to 1, up to which the allocation meets the notion at every round. */
export function* removalFactorOf(
  instance: Instance,
  owners: Owners,
  { notion }: Pick<RemovalRule, 'notion'>,
): Task<Rational> {
  let [above, below] = [ONE.n, ONE.d];
  for (const { tally, receivers } of windows(instance, owners, notion)) {
    tally.forEachTouched(receivers, (agent, other) => {
      const { has, needs } = tally.compare(agent, other);
      if (has * below < needs * above) [above, below] = [has, needs];
    });
    yield;
  }
  return rational(above, below);
}
