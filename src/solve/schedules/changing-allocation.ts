import { type Criterion, PLAIN_EF1, removalRuleOf } from '../../language/criterion.js';
import { isFair } from '../../language/fairness.js';
import { RoundCheck } from '../../language/round-check.js';
import { Holdings } from '../../model/holdings.js';
import {
  type AnyInstance,
  type BundleInstance,
  type Instance,
  type Round,
  windowRounds,
} from '../../model/instance.js';
import { ef1 } from '../../model/removal-rule.js';
import { batchAlone } from '../../model/schedule.js';
import { finish } from '../../support/budget.js';

/** An allocation whose items can change hands, and what can be told of its fairness at a round. */
export interface ChangingAllocation {
  holdings: Holdings;
  /** In window order. */
  rounds: readonly Round[];
  /** False only if the round is unfair however the rest of its batch, worth `unplaced` to each agent, is given. */
  canBeFair(unplaced: readonly bigint[]): boolean;
  /**
   * Exact, once all that counts at the round is given. In the EF1 family, earlier items worth `skipped` to each agent
   * may be left out. It is then false only if the round is unfair whoever holds them.
   */
  isFair(round: Round, skipped?: readonly bigint[]): boolean;
}

function bySingleItems({ bundleValues, ...outline }: BundleInstance): Instance {
  return { ...outline, values: bundleValues.map((row) => outline.items.map((_, item) => row[2 ** item])) };
}

export function changingAllocation(instance: AnyInstance, criterion: Criterion): ChangingAllocation {
  const rule = removalRuleOf(criterion, instance.kind);
  // With no rule, the bundles' sums only say whom to try first.
  const additive = instance.bundleValues ? bySingleItems(instance) : instance;
  const holdings = new Holdings(additive, rule?.notion ?? ef1);
  const rounds = windowRounds(instance);
  if (!rule) {
    const check = new RoundCheck(instance, criterion);
    return { holdings, rounds, canBeFair: () => true, isFair: ({ number }) => check.isFair(number, holdings.owners) };
  }
  // What an agent needs never falls as items are placed, and what it has gains at most the items still unplaced.
  const canBeFair = (unplaced?: readonly bigint[]): boolean =>
    instance.agents.every((_, agent) =>
      holdings.rivalsOf(agent).every((other) => {
        const { has, needs, parts } = holdings.compare(agent, other);
        return (has + (unplaced?.[agent] ?? 0n) * parts) * rule.alpha.d >= needs * rule.alpha.n;
      }),
    );
  const batchIsFair = ({ start, end }: Round): boolean =>
    !rule.eachBatch ||
    end - start === 1 ||
    finish(isFair(batchAlone(additive, start, end), holdings.owners.slice(start, end), PLAIN_EF1));
  return { holdings, rounds, canBeFair, isFair: (round, skipped) => canBeFair(skipped) && batchIsFair(round) };
}
