import { requireRemovalRule } from '../../language/criterion.js';
import type { Engine } from '../engine.js';
import { countSurvivors } from './count.js';
import { findEfficient, optimize } from './efficiency.js';
import { findAssignment } from './find.js';

export const nativeEngine: Engine = {
  find: async (problem, criterion, ending, budget) =>
    (await budget.run(findAssignment(problem, requireRemovalRule(criterion, problem.kind), ending))).assignment,
  count: (problem, criterion, budget) =>
    budget.run(countSurvivors(problem, requireRemovalRule(criterion, problem.kind))),
  findEfficient: (problem, criterion, budget) =>
    budget.run(findEfficient(problem, requireRemovalRule(criterion, problem.kind))),
  optimize: (problem, criterion, welfare, budget) =>
    budget.run(optimize(problem, criterion && requireRemovalRule(criterion, problem.kind), welfare)),
};
