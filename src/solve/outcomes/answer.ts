// What `solve` answers when it is asked for a lottery, for payments, or for a list.

import { describeExpectation } from '../../language/check-lottery.js';
import { type Criterion, requirementToText } from '../../language/criterion.js';
import type { Comparison } from '../../language/explain.js';
import { type Allocated, type AllocationData, allocated, allocationToData } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import { formatRational } from '../../model/rational.js';
import type { Listing } from './list.js';
import type { LotteryFinding } from './lottery.js';
import type { Subsidized } from './subsidy.js';

/** An inequality that is asked in expectation, and how much it counts. */
export interface WeightedComparison extends Pick<Comparison, 'formula' | 'where'> {
  requirement: string;
  /** The side that is to be the larger. A margin is that side less the other. */
  larger: 'left' | 'right';
  weight: string;
}

export interface OutcomeResult {
  /** With a requirement `@expected`. */
  lottery?: ({ probability: string } & Allocated)[];
  /** If there is none, though some allocations meet the other requirements: in each, the weighted margins add up to less than 0. */
  obstacle?: WeightedComparison[];
  /** With `minSubsidy`: the total, and what each agent is paid. Both are discounted to round 1. */
  subsidy?: string;
  payments?: Record<string, string>;
  /** With `list`. */
  allocations?: AllocationData[];
  /** False if there are more fair allocations than were to be listed. */
  allAllocationsListed?: boolean;
}

export interface Outcomes {
  drawing?: LotteryFinding;
  /** Present when payments were asked for. */
  paying?: { found?: Subsidized };
  listing?: Listing;
}

export function outcomeResult(
  instance: AnyInstance,
  criterion: Criterion,
  { drawing, paying, listing }: Outcomes,
): OutcomeResult {
  const payments = paying?.found?.payments;
  const lottery = drawing?.lottery?.map(({ probability, owners }) => ({
    probability: formatRational(probability),
    ...allocated(instance, owners, criterion),
  }));
  const obstacle = drawing?.obstacle?.map(
    ({ expectation, weight }): WeightedComparison => ({
      requirement: requirementToText(expectation.requirement),
      ...describeExpectation(expectation, instance),
      larger: expectation.sign > 0 ? 'left' : 'right',
      weight: String(weight),
    }),
  );
  return {
    ...(lottery && { lottery }),
    ...(obstacle && { obstacle }),
    ...(payments && {
      subsidy: formatRational(payments.reduce((sum, payment) => sum.add(payment))),
      payments: Object.fromEntries(instance.agents.map((name, agent) => [name, formatRational(payments[agent])])),
    }),
    ...(listing && {
      allocations: listing.allocations.map((owners) => allocationToData(instance, owners)),
      allAllocationsListed: listing.complete,
    }),
  };
}
