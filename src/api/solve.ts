import type { Certificate } from '../certificate/certificate.js';
import type { Certifier } from '../certificate/one-instance.js';
import { criterionFor } from '../language/bundle-meanings.js';
import {
  type Criterion,
  type CriterionOptions,
  parseCriterion,
  withOwnConstraints,
  withPareto,
} from '../language/criterion.js';
import type { Owners } from '../model/allocation.js';
import type { AnyInstance, AnyInstanceData, InstanceData } from '../model/instance.js';
import { reduceAny } from '../model/reduction.js';
import { CYCLES, SOLVE } from '../options/one-instance.js';
import {
  answerCycles,
  answerSolve,
  type CyclesResult,
  type EngineOptions,
  type Answer as Solved,
  type SolveQuestion,
} from '../solve/answer.js';
import type { Ending } from '../solve/engine.js';
import type { EveryDelta } from '../solve/every-delta/answer.js';
import type { Budget } from '../support/budget.js';
import { yesIf } from '../support/verdict.js';
import { type Answer, type CertificateOption, type Certified, withCertificate } from './answer.js';
import { type Answered, answered, type InstanceOptions } from './call.js';
import { warnIfNothingFeasible } from './nothing-feasible.js';
import type { AnyCriterion, AnyViolation, SolveResult } from './results.js';
import { type ProofOption, type Proved, proofOf } from './written-proof.js';

export interface SolveOptions
  extends InstanceOptions,
    CriterionOptions,
    SolveQuestion,
    CertificateOption,
    ProofOption {}
export interface CyclesOptions extends InstanceOptions, CriterionOptions, EngineOptions, CertificateOption {}

/** Loaded late, to keep the start of `solve` short. */
async function certifierFor(instance: AnyInstance, criterion: Criterion, budget: Budget): Promise<Certifier> {
  return new (await import('../certificate/one-instance.js')).Certifier(instance, criterion, budget);
}

/** An SMT-LIB script that asks for a fair allocation with this ending. */
export async function smtScript(
  instance: AnyInstance,
  options: CriterionOptions & Pick<SolveQuestion, 'pareto'>,
  ending: Ending,
  budget: Budget,
): Promise<string> {
  const { standaloneScript } = await import('../solve/smt/script.js');
  const criterion = parseCriterion(withOwnConstraints(instance, options));
  const asked = criterionFor(instance, options.pareto ? withPareto(criterion) : criterion);
  return budget.run(standaloneScript(reduceAny(instance), asked, ending));
}

export async function runSolve(
  instance: AnyInstance,
  options: SolveOptions,
  budget: Budget,
): Promise<Answer<SolveResult<AnyViolation>> & Solved & { criterion: Criterion }> {
  const criterion = parseCriterion(withOwnConstraints(instance, options));
  const solved = await answerSolve(instance, criterion, options, budget);
  if (solved.result.verdict === 'no') await warnIfNothingFeasible(instance, criterion, options, budget);
  let made: Promise<Certificate> | undefined;
  return {
    ...solved,
    criterion,
    // A written proof needs it too.
    certify: () => (made ??= certifierFor(instance, criterion, budget).then((certifier) => certifier.answer(solved))),
  };
}

/** `solve` with `delta` `all`. Its engine is loaded late. */
export async function runSolveEveryDelta(
  instance: AnyInstance,
  options: SolveOptions,
  budget: Budget,
): Promise<{ result: EveryDelta & { verdict: 'yes' | 'no' }; criterion: Criterion }> {
  const criterion = options.pareto
    ? withPareto(parseCriterion(withOwnConstraints(instance, options)))
    : parseCriterion(withOwnConstraints(instance, options));
  const found = await (await import('../solve/every-delta/answer.js')).answerEveryDelta(instance, criterion, budget);
  return { result: { verdict: yesIf(found.failsFor.length === 0), ...found }, criterion };
}

/** Is there a fair allocation? */
export function solve(
  data: InstanceData,
  options: SolveOptions & AnyCriterion,
): Answered<SolveResult<AnyViolation> & Certified & Proved>;
export function solve(data: InstanceData, options?: SolveOptions): Answered<SolveResult & Certified & Proved>;
export function solve(
  data: AnyInstanceData,
  options?: SolveOptions,
): Answered<SolveResult<AnyViolation> & Certified & Proved>;
export function solve(
  data: AnyInstanceData,
  options: SolveOptions = {},
): Answered<SolveResult<AnyViolation> & Certified & Proved> {
  return answered(SOLVE, options, async (asked, { instanceOf, budget }) => {
    if ('everyDelta' in asked) return (await runSolveEveryDelta(instanceOf(data), asked, budget)).result;
    const answer = await runSolve(instanceOf(data), asked, budget);
    return { ...(await withCertificate(answer, asked)), ...(asked.proof && (await proofOf(answer, budget))) };
  });
}

export async function runCycles(
  instance: AnyInstance,
  options: CyclesOptions,
  budget: Budget,
): Promise<Answer<CyclesResult> & { criterion: Criterion; owners?: Owners }> {
  const criterion = parseCriterion(withOwnConstraints(instance, options));
  const found = await answerCycles(instance, criterion, options, budget);
  return { ...found, criterion, certify: async () => (await certifierFor(instance, criterion, budget)).cycles(found) };
}

/** Do fair allocations exist, and does each end in an envy cycle? */
export function cycles(data: AnyInstanceData, options: CyclesOptions = {}): Answered<CyclesResult & Certified> {
  return answered(CYCLES, options, async (asked, { instanceOf, budget }) =>
    withCertificate(await runCycles(instanceOf(data), asked, budget), asked),
  );
}
