// Whether an allocation or a schedule meets a criterion. Every engine's answer is re-checked here.

import type { Owners } from '../model/allocation.js';
import type { AnyInstance } from '../model/instance.js';
import { ONE, type Rational } from '../model/rational.js';
import { checkRemovalRule, DETAIL_LIMIT, removalFactorOf, type Violation } from '../model/removal-check.js';
import { type AllocationOrSchedule, checkScheduleByRule, ownersAt, type Schedule } from '../model/schedule.js';
import type { Task } from '../support/budget.js';
import { ensure, InputError } from '../support/errors.js';
import { criterionFor } from './bundle-meanings.js';
import {
  type Criterion,
  checkDataGiven,
  definitionOf,
  libraryRuleOf,
  only,
  type Requirement,
  refuseOutcomes,
  removalRuleOf,
  requirementToText,
  withFactor,
} from './criterion.js';
import { holds } from './evaluate.js';
import { asksForLottery } from './expected.js';
import { type Comparison, type Explanation, explainFailure } from './explain.js';
import { bestFactorIn, whyNoBestFactor } from './factor.js';
import { withFastPath } from './fast-paths.js';
import { bundlesOf, type ItemSet } from './item-sets.js';
import { holdersOf } from './outcomes.js';
import { type FailingWindow, judgeByRunningSums } from './running/windows.js';
import { allows } from './shortcuts.js';
import { type AnyWindow, windowsOf } from './window.js';

/** A place where a definition's formula fails. Numbers are exact, in the user's units, and discounted to the round. */
export interface FormulaViolation {
  round: number;
  scope: 'window' | 'batch' | 'overall' | 'expected';
  /** As `--require` writes it. */
  requirement: string;
  /** The first two agents of the formula's leading `all`, where it has them. */
  agent: string | null;
  other: string | null;
  comparisons: Comparison[];
}

/** The EF1 family's fast path says which items were set aside. With several requirements, it also names its own. */
export type AnyViolation = ((Violation & { requirement?: string }) | FormulaViolation) & {
  /** For a lottery of several allocations: the one that fails, from 1. */
  draw?: number;
};

export interface Fairness<Failure = AnyViolation> {
  /** Calendar rounds, from 1, ascending. */
  failingRounds: number[];
  violations: Failure[];
  /** False when `violations` was cut short. `failingRounds` never is. */
  allViolationsListed: boolean;
}

const VIOLATION_SCOPES = {
  'every-round': 'window',
  'each-batch': 'batch',
  overall: 'overall',
  expected: 'expected',
} as const;

export function formulaViolation(
  round: number,
  requirement: Requirement,
  { agents, comparisons }: Explanation,
): FormulaViolation {
  return {
    round,
    scope: VIOLATION_SCOPES[requirement.scope],
    requirement: requirementToText(requirement),
    agent: agents[0] ?? null,
    other: agents[1] ?? null,
    comparisons,
  };
}

type Switches = Pick<Criterion, 'withoutShortcut'>;

/** Each window of the requirement's scope, with the bundles as they are held at its round. */
export function* heldWindows(
  instance: AnyInstance,
  { owners, schedule }: AllocationOrSchedule,
  requirement: Requirement,
  switches: Switches = {},
): Generator<{ round: number; window: AnyWindow; bundles: ItemSet[] }> {
  const agents = instance.agents.length;
  for (const { round, window } of windowsOf(instance, requirement.scope)) {
    const held = schedule ? ownersAt(instance, schedule, round) : owners;
    const owned = (item: number): boolean =>
      Number.isInteger(held[item]) && held[item] >= 0 && held[item] < holdersOf(requirement, agents);
    ensure(held.length === instance.items.length && window.items.every(owned), 'every item has an owner');
    yield {
      round,
      window: withFastPath(window, switches, requirement, instance.kind),
      bundles: bundlesOf(window.items, agents, held),
    };
  }
}

/** Below this many items, sorting them for running sums takes longer than adding up each window. */
const FEWEST_FOR_RUNNING_SUMS = 24;

function* judgeEachWindow(
  instance: AnyInstance,
  output: AllocationOrSchedule,
  requirement: Requirement,
  switches: Switches,
): Generator<FailingWindow | undefined> {
  const [definition, { factor }] = [definitionOf(requirement, instance.kind), requirement];
  for (const { round, window, bundles } of heldWindows(instance, output, requirement, switches)) {
    if (holds(definition, window, bundles, factor)) yield undefined;
    else yield { round, explanations: () => explainFailure(definition, instance, window, bundles, factor) };
  }
}

/** Checks one requirement by its formula. */
export function* checkByFormula(
  instance: AnyInstance,
  output: AllocationOrSchedule,
  requirement: Requirement,
  detailLimit = DETAIL_LIMIT,
  switches: Switches = {},
): Task<Fairness<FormulaViolation>> {
  const isLong = !instance.bundleValues && instance.items.length >= FEWEST_FOR_RUNNING_SUMS;
  const windows =
    isLong && allows({ ...switches, requirements: [requirement] }, instance.kind, 'running-sums')
      ? judgeByRunningSums(instance, output, requirement)
      : judgeEachWindow(instance, output, requirement, switches);
  const fairness: Fairness<FormulaViolation> = { failingRounds: [], violations: [], allViolationsListed: true };
  let room = detailLimit;
  for (const failing of windows) {
    yield;
    if (!failing) continue;
    const { round, explanations } = failing;
    fairness.failingRounds.push(round);
    fairness.allViolationsListed &&= room > 0;
    if (!fairness.allViolationsListed) continue;
    for (const explanation of explanations()) {
      fairness.allViolationsListed = room > 0;
      if (!fairness.allViolationsListed) break;
      const violation = formulaViolation(round, requirement, explanation);
      fairness.violations.push(violation);
      room -= JSON.stringify(violation).length;
      yield;
    }
  }
  return fairness;
}

/** Checks an allocation, or each round's allocation of a schedule. A batch is judged as it is held in its own round. */
export function* checkOutput(
  instance: AnyInstance,
  output: AllocationOrSchedule,
  given: Criterion,
  detailLimit = DETAIL_LIMIT,
): Task<Fairness> {
  const criterion = criterionFor(instance, given);
  checkDataGiven(criterion, instance);
  ensure(!asksForLottery(criterion), 'what is asked in expectation is asked of a lottery');
  if (output.schedule) refuseOutcomes(criterion, 'a schedule');
  // Only the library's own notions are explained by items set aside. Any other is explained by its formula.
  const byRule = (asked: Criterion): Task<Fairness<Violation>> | undefined => {
    const rule = libraryRuleOf(asked, instance.kind) && removalRuleOf(asked, instance.kind);
    if (!rule || instance.bundleValues) return undefined;
    return output.schedule
      ? checkScheduleByRule(instance, output.schedule, rule, detailLimit)
      : checkRemovalRule(instance, output.owners, rule, detailLimit);
  };
  const whole = byRule(criterion);
  if (whole) return yield* whole;
  const parts: Fairness[] = [];
  for (const requirement of criterion.requirements) {
    const part = yield* byRule(only(criterion, requirement)) ??
      checkByFormula(instance, output, requirement, detailLimit, criterion);
    const named = { requirement: requirementToText(requirement) };
    parts.push({ ...part, violations: part.violations.map((violation) => ({ ...violation, ...named })) });
  }
  return {
    failingRounds: [...new Set(parts.flatMap((part) => part.failingRounds))].sort((left, right) => left - right),
    violations: parts.flatMap((part) => part.violations).sort((left, right) => left.round - right.round),
    allViolationsListed: parts.every((part) => part.allViolationsListed),
  };
}

export function checkFairness(
  instance: AnyInstance,
  owners: Owners,
  criterion: Criterion,
  detailLimit?: number,
): Task<Fairness> {
  return checkOutput(instance, { owners }, criterion, detailLimit);
}

export function checkSchedule(
  instance: AnyInstance,
  schedule: Schedule,
  criterion: Criterion,
  detailLimit?: number,
): Task<Fairness> {
  return checkOutput(instance, { schedule }, criterion, detailLimit);
}

export function* isFair(instance: AnyInstance, owners: Owners, criterion: Criterion): Task<boolean> {
  return (yield* checkFairness(instance, owners, criterion, 0)).failingRounds.length === 0;
}

/** Refuses `--best-alpha` unless a lower factor is sure to ask for less of the first requirement. */
export function checkHasBestFactor(criterion: Criterion, kind: AnyInstance['kind']): void {
  const obstacle = whyNoBestFactor(definitionOf(withFactor(criterion, ONE).requirements[0], kind), kind);
  if (obstacle) throw new InputError(`the best factor is that of the first requirement, but ${obstacle}`);
}

/**
 * The largest α, from 0 to 1, up to which the allocation meets the first requirement, or undefined if it fails even
 * at 0. The other requirements are not looked at.
 */
export function* factorOf(instance: AnyInstance, owners: Owners, given: Criterion): Task<Rational | undefined> {
  const criterion = criterionFor(instance, given);
  const [first] = criterion.requirements;
  const rule = removalRuleOf(only(criterion, first), instance.kind);
  if (rule && !instance.bundleValues) return yield* removalFactorOf(instance, owners, rule);
  checkHasBestFactor(criterion, instance.kind);
  const definition = first.notion.definitionFor(instance.kind);
  let least = ONE;
  for (const { window, bundles } of heldWindows(instance, { owners }, first, criterion)) {
    const factor = bestFactorIn(definition, window, bundles);
    if (!factor) return undefined;
    if (factor.lt(least)) least = factor;
    yield;
  }
  return least;
}
