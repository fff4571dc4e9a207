import { findFair } from '../../solve/decide.js';
import type { Claim } from './claim.js';

export const fairExists: Claim = {
  name: 'fair-exists',
  statement: 'a fair allocation exists',
  ending: 'any',
  symmetries: { agents: true, itemsInBatch: true, scalingOneAgent: true },
  holds: async (instance, criterion, budget) => (await findFair(instance, criterion, budget)) !== undefined,
};
