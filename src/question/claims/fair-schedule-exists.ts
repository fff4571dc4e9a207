import { scheduleWithin } from '../../solve/schedules/adjustments.js';
import { counted } from '../../support/words.js';
import type { Claim } from './claim.js';
import { fairExists } from './fair-exists.js';

/** `fair-exists` with adjustments. It has no `ending`, so that nothing made for allocations takes it for its own. */
export function fairScheduleExists(adjustments: number): Claim {
  return {
    name: fairExists.name,
    statement: `a fair schedule with at most ${counted(adjustments, 'adjustment')} exists`,
    adjustments,
    symmetries: fairExists.symmetries,
    holds: async (instance, criterion, budget) =>
      (await scheduleWithin(instance, criterion, adjustments, budget)).schedule !== undefined,
  };
}
