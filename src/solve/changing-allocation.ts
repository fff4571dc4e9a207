import { type Criterion, PLAIN_EF1, removalRuleOf } from '../language/criterion.js';
import { isFair } from '../language/fairness.js';
import { RoundCheck } from '../language/round-check.js';
import { Holdings } from '../model/holdings.js';
import type { Instance, Round } from '../model/instance.js';
import { ef1 } from '../model/removal-rule.js';
import { batchAlone } from '../model/schedule.js';
import { finish } from '../support/budget.js';

/** An allocation whose items can change hands, and what can be told of its fairness at a round. */
export interface ChangingAllocation {
  holdings: Holdings;
  /** False only if the round is unfair however the rest of its batch, worth `unplaced` to each agent, is given. */
  canBeFair(unplaced: readonly bigint[]): boolean;
  /** Exact, once the round's batch is given in full. */
  isFair(round: Round): boolean;
}

export function changingAllocation(instance: Instance, criterion: Criterion): ChangingAllocation {
  const rule = removalRuleOf(criterion, instance.kind);
  // With no rule, only the owners and the bundles' sums are read, which no notion changes.
  const holdings = new Holdings(instance, rule?.notion ?? ef1);
  if (!rule) {
    const check = new RoundCheck(instance, criterion);
    return { holdings, canBeFair: () => true, isFair: ({ number }) => check.isFair(number, holdings.owners) };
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
    finish(isFair(batchAlone(instance, start, end), holdings.owners.slice(start, end), PLAIN_EF1));
  return { holdings, canBeFair, isFair: (round) => canBeFair() && batchIsFair(round) };
}
