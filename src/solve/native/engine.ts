import type { Engine } from '../engine.js';
import { takeCensus } from './census.js';
import { findEfficient, optimize } from './efficiency.js';
import { findAssignment } from './find.js';

export const nativeEngine: Engine = {
  find: async (problem, criterion, ending, budget) =>
    (await budget.run(findAssignment(problem, criterion, ending))).assignment,
  count: (problem, criterion, budget) => budget.run(takeCensus(problem, criterion)),
  findEfficient: (problem, criterion, budget) => budget.run(findEfficient(problem, criterion)),
  optimize: (problem, criterion, welfare, budget) => budget.run(optimize(problem, criterion, welfare)),
};
