import { type Criterion, withOwnConstraints } from '../../language/criterion.js';
import { requireAdditive } from '../../model/bundle-values.js';
import { type AnyInstance, type AnyInstanceData, type InstanceData, instanceToData } from '../../model/instance.js';
import { formatRational } from '../../model/rational.js';
import { shapeToData } from '../../model/shape.js';
import { meetsRestrictions } from '../../question/restrictions.js';
import {
  counterAllocationOf,
  type FailingOutput,
  parseTarget,
  refutes,
  type TargetOptions,
} from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { wholeNumber } from '../../support/words.js';
import { checkMinimizable, type Minimizer } from '../plan-search.js';
import { type CaseCounter, shortenProof } from './shortest-proof.js';
import { shrinkCounterexample } from './shrink.js';
import { largestValue } from './smallest.js';

export interface ShrinkQuestion
  extends Omit<TargetOptions, 'agents' | 'batches' | 'model' | 'delta' | 'kind' | 'valuations'> {
  /** Keep every agent, item and round. */
  keepShape?: boolean;
  /** Have Z3 look for the least maximum value. */
  minimize?: boolean;
  /** Then change values so that the written proof has fewer cases. */
  shortestProof?: boolean;
  seed?: number | string;
}

export interface ShrinkResult<Data = InstanceData> extends FailingOutput {
  /** "no" when the instance given is no counterexample. */
  verdict: 'yes' | 'no';
  claim: string;
  seed: string;
  instance?: Data;
  maxValue?: string;
  /** False when time ran out while shrinking. */
  shrunk?: boolean;
  minimal?: boolean;
  /** With `shortestProof`: the cases of the written proof, unless it is past the limit. */
  proofCases?: number;
}

/** Shrinks a user's own counterexample. The seed is 0 unless given, so the result is the same on every run. */
export async function shrinkInstance(
  given: AnyInstance,
  question: ShrinkQuestion,
  { minimize, countCases }: { minimize: Minimizer; countCases(criterion: Criterion): Promise<CaseCounter> },
  budget: Budget,
): Promise<ShrinkResult<AnyInstanceData>> {
  const target = parseTarget({
    ...withOwnConstraints(given, question),
    ...shapeToData({ ...given, agents: given.agents.length }),
  });
  const seed = wholeNumber('seed', question.seed ?? 0, 0);
  if (question.minimize) requireAdditive(given, '--minimize');
  if (question.minimize) checkMinimizable(target);
  const additive = question.shortestProof ? requireAdditive(given, '--shortest-proof') : undefined;
  if (additive && target.claim.name !== 'fair-exists')
    throw new InputError(
      `--shortest-proof is for the claim fair-exists: written proofs do not cover ${target.claim.name}`,
    );
  const counter = additive && (await countCases(target.criterion));
  if (!meetsRestrictions(given, target.restrictions)) {
    throw new InputError(
      'the instance does not meet the restrictions given; shrinking keeps them, and search finds instances that meet them',
    );
  }
  const about = { claim: target.claim.name, seed: String(seed) };
  if (!(await refutes(target, given, budget))) return { verdict: 'no', ...about };
  const { instance: small, finished } = await shrinkCounterexample(
    target,
    given,
    { seed, drop: !question.keepShape },
    budget,
  );
  const short =
    additive && counter && !small.bundleValues
      ? await shortenProof(target, [small, additive], counter, seed, budget)
      : undefined;
  const { instance, minimal } =
    question.minimize && !small.bundleValues
      ? await minimize(target, small, seed, budget)
      : { instance: short?.instance ?? small, minimal: undefined };
  // The note described the instance as it was.
  const data = instanceToData({ ...instance, note: undefined, source: given.source && `Shrunk from: ${given.source}` });
  return {
    verdict: 'yes',
    ...about,
    instance: data,
    ...(await counterAllocationOf(target, instance, budget)),
    maxValue: formatRational(largestValue(instance)),
    shrunk: finished && (short?.finished ?? true),
    minimal,
    proofCases: short?.cases,
  };
}
