// Whether a lottery meets a criterion. Every lottery that is found is re-checked here.

import type { AnyInstance } from '../model/instance.js';
import type { Lottery } from '../model/lottery.js';
import { formatRational, ZERO } from '../model/rational.js';
import type { Task } from '../support/budget.js';
import { range } from '../support/lists.js';
import { criterionFor } from './bundle-meanings.js';
import { type Criterion, checkDataGiven, definitionOf } from './criterion.js';
import { type Expectation, exPost, expectationsOf } from './expected.js';
import { type Comparison, type Names, whereOf } from './explain.js';
import { type AnyViolation, checkOutput, type Fairness, formulaViolation } from './fairness.js';
import { bundlesOf } from './item-sets.js';
import { print } from './print.js';
import { toRational } from './quotient.js';
import { windowsOf } from './window.js';

/** The inequality as its author wrote it, with what its variables stand for. */
export function describeExpectation(
  { requirement, comparison, slots, bindings }: Expectation,
  instance: Names & Pick<AnyInstance, 'kind'>,
): Pick<Comparison, 'formula' | 'where'> {
  const formula = print(comparison ?? definitionOf(requirement, instance.kind).formula);
  return { formula, where: whereOf(slots, bindings, instance) };
}

/** The failure of one of several allocations has `draw`, its place in the lottery from 1. */
export function* checkLottery(
  instance: AnyInstance,
  lottery: Lottery,
  given: Criterion,
  detailLimit?: number,
): Task<Fairness> {
  const criterion = criterionFor(instance, given);
  checkDataGiven(criterion, instance);
  const parts: Fairness[] = [];
  for (const [index, { owners }] of lottery.entries()) {
    const part = yield* checkOutput(instance, { owners }, exPost(criterion), detailLimit);
    const draw = lottery.length > 1 && { draw: index + 1 };
    parts.push({ ...part, violations: part.violations.map((violation) => ({ ...violation, ...draw })) });
  }
  const [{ round }] = windowsOf(instance, 'overall');
  const bundles = lottery.map(({ owners }) => bundlesOf(range(owners.length), instance.agents.length, owners));
  const violations: AnyViolation[] = [];
  for (const expectation of expectationsOf(instance, criterion)) {
    yield;
    const { requirement, comparison, sign, slots, bindings } = expectation;
    const sides = bundles.map(expectation.sides);
    const [left, right] = [0, 1].map((side) =>
      lottery.reduce((mean, { probability }, draw) => mean.add(probability.mul(toRational(sides[draw][side]))), ZERO),
    );
    if (left.compare(right) * sign >= 0) continue;
    const chosen = slots.filter((_, slot) => bindings[slot].sort === 'agent') as number[];
    const holds = ['<', '>', '!='].includes(comparison?.op ?? '');
    const shown = { left: formatRational(left), right: formatRational(right), holds };
    const comparisons = comparison ? [{ ...describeExpectation(expectation, instance), ...shown }] : [];
    const agents = chosen.map((agent) => instance.agents[agent]);
    violations.push(formulaViolation(round, requirement, { agents, chosen, comparisons }));
  }
  parts.push({ failingRounds: violations.length > 0 ? [round] : [], violations, allViolationsListed: true });
  return {
    failingRounds: [...new Set(parts.flatMap((part) => part.failingRounds))].sort((left, right) => left - right),
    violations: parts.flatMap((part) => part.violations),
    allViolationsListed: parts.every((part) => part.allViolationsListed),
  };
}
