import { findLottery } from '../../solve/outcomes/lottery.js';
import type { Claim } from './claim.js';
import { fairExists } from './fair-exists.js';

/** `fair-exists` with a requirement `@expected`. It has no `ending`, so that nothing made for allocations takes it for its own. */
export const lotteryExists: Claim = {
  name: fairExists.name,
  statement: 'a fair lottery exists',
  symmetries: fairExists.symmetries,
  holds: async (instance, criterion, budget) => (await findLottery(instance, criterion, budget)).lottery !== undefined,
};
