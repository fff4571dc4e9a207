import { decideCycles } from '../../solve/decide.js';
import type { Claim } from './claim.js';

export const cycleAvoidable: Claim = {
  name: 'cycle-avoidable',
  statement: 'if a fair allocation exists, one ends with no envy cycle',
  ending: 'acyclic',
  symmetries: { agents: true, itemsInBatch: true, scalingOneAgent: true },
  holds: async (instance, criterion, budget) => !(await decideCycles(instance, criterion, budget)).forced,
};
