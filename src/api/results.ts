// The results that hold violations, as the library exports them. Programs for the EF1 family read a violation's keys
// with no test, so that is the type they get. A call that names `require` or `define` gets `AnyViolation` instead.

import type { AllocateResult as Allocated } from '../algorithms/allocate.js';
import type { CriterionOptions } from '../language/criterion.js';
import type { Violation } from '../model/removal-check.js';
import type { SolveResult as Solved } from '../solve/answer.js';
import type { CheckResult as Checked } from './check-given.js';

export type { AnyViolation } from '../language/fairness.js';

export type AnyCriterion = Required<Pick<CriterionOptions, 'require'>> | Required<Pick<CriterionOptions, 'define'>>;

export type CheckResult<Failure = Violation> = Checked<Failure>;
export type SolveResult<Failure = Violation> = Solved<Failure>;
export type AllocateResult<Failure = Violation> = Allocated<Failure>;
