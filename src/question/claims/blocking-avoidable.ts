import { findFair } from '../../solve/decide.js';
import type { Claim } from './claim.js';

/** Where this fails under EF1, nobody can take one more large item. It is what the impossibility's proof needs. */
export const blockingAvoidable: Claim = {
  name: 'blocking-avoidable',
  statement: 'if a fair allocation exists, one ends with an unenvied agent (for chores, one who envies nobody)',
  ending: 'unblocked',
  symmetries: { agents: true, itemsInBatch: true, scalingOneAgent: true },
  refusal: ({ kind }) =>
    kind === 'mixed'
      ? 'blocking-avoidable is for goods or for chores, since who can take an item depends on its sign'
      : undefined,
  holds: async (instance, criterion, budget) =>
    (await findFair(instance, criterion, budget, { ending: 'unblocked' })) !== undefined ||
    (await findFair(instance, criterion, budget)) === undefined,
};
