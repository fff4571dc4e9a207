import type { Criterion } from '../language/criterion.js';
import { type AnyViolation, checkFairness, checkSchedule, type Fairness } from '../language/fairness.js';
import { ownersFromData } from '../model/allocation-data.js';
import type { AnyInstance } from '../model/instance.js';
import { isRecord } from '../model/instance-data.js';
import { type AllocationOrSchedule, countAdjustments } from '../model/schedule.js';
import type { Budget } from '../support/budget.js';
import { at } from '../support/errors.js';
import { yesIf } from '../support/verdict.js';

export interface CheckResult<Failure = AnyViolation> extends Fairness<Failure> {
  verdict: 'yes' | 'no';
  /** For a schedule: how often an item's owner differs between consecutive rounds. */
  adjustments?: string;
}

/** The entries of a schedule, bare or under a `schedule` key. An agent of that name has a list of text instead. */
function scheduleWithin(data: unknown): unknown[] | undefined {
  const entries = isRecord(data) ? data.schedule : data;
  return Array.isArray(entries) && entries.some(isRecord) ? entries : undefined;
}

/** Validates and checks an allocation or a schedule, given as plain data. `place` names it in complaints. */
export async function checkGiven(
  instance: AnyInstance,
  { data, place }: { data: unknown; place: string },
  { criterion, all }: { criterion: Criterion; all?: boolean },
  budget: Budget,
): Promise<{ checked: AllocationOrSchedule; result: CheckResult }> {
  const detail = all ? Number.POSITIVE_INFINITY : undefined;
  const judged = (fairness: Fairness): CheckResult => ({
    verdict: yesIf(fairness.failingRounds.length === 0),
    ...fairness,
  });
  const entries = scheduleWithin(data);
  if (!entries) {
    const owners = at(place, () => ownersFromData(instance, data));
    return {
      checked: { owners },
      result: judged(await budget.run(checkFairness(instance, owners, criterion, detail))),
    };
  }
  // Loaded here to keep the start of `check` short.
  const { scheduleFromData } = await import('../model/schedule-data.js');
  const schedule = at(place, () => scheduleFromData(instance, entries));
  const result = judged(await budget.run(checkSchedule(instance, schedule, criterion, detail)));
  return { checked: { schedule }, result: { ...result, adjustments: String(countAdjustments(instance, schedule)) } };
}
