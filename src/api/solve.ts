import { Certifier } from '../certificate/one-instance.js';
import { type CriterionOptions, parseCriterion } from '../model/criterion.js';
import type { InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import {
  answerCycles,
  answerSolve,
  type CyclesResult,
  type EngineOptions,
  type SolveQuestion,
  type SolveResult,
} from '../solve/answer.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { type CertificateOption, type Certified, certified } from './certified.js';

export interface SolveOptions extends RunOptions, CriterionOptions, SolveQuestion, CertificateOption {}
export interface CyclesOptions extends RunOptions, CriterionOptions, EngineOptions, CertificateOption {}

/** Is there a fair allocation? */
export function solve(data: InstanceData, options: SolveOptions = {}): Promise<(SolveResult & Certified) | Unknown> {
  return orUnknown(async () => {
    const [instance, criterion, budget] = [instanceFromData(data), parseCriterion(options), new Budget(options)];
    const answer = await answerSolve(instance, criterion, options, budget);
    return {
      ...answer.result,
      ...(await certified(options.certificate, () => new Certifier(instance, criterion, budget).answer(answer))),
    };
  });
}

/** Do fair allocations exist, and does each end in an envy cycle? */
export function cycles(data: InstanceData, options: CyclesOptions = {}): Promise<(CyclesResult & Certified) | Unknown> {
  return orUnknown(async () => {
    const [instance, criterion, budget] = [instanceFromData(data), parseCriterion(options), new Budget(options)];
    const answer = await answerCycles(instance, criterion, options, budget);
    return {
      ...answer.result,
      ...(await certified(options.certificate, () => new Certifier(instance, criterion, budget).cycles(answer))),
    };
  });
}
