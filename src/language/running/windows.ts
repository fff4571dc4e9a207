import type { Instance } from '../../model/instance.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import { definitionOf, type Requirement } from '../criterion.js';
import type { Frame } from '../evaluate.js';
import { compileExplanations, type Explanation } from '../explain.js';
import { inside } from '../sorts.js';
import { type Expression, mentions } from '../tree.js';
import { RunningBundles } from './bundles.js';
import { RunningEvaluator } from './evaluator.js';

/** A window in which a formula fails. It can be explained until the next window is asked for. */
export interface FailingWindow {
  round: number;
  explanations(): Iterable<Explanation>;
}

/** The requirement's windows that fail, in calendar order. Now and then it gives nothing, as a chance to pause. */
export function* judgeByRunningSums(
  instance: Instance,
  output: AllocationOrSchedule,
  requirement: Requirement,
): Generator<FailingWindow | undefined> {
  const { formula } = definitionOf(requirement, instance.kind);
  const bundles = new RunningBundles(instance, output, requirement.scope);
  const evaluator = new RunningEvaluator(bundles);
  const frame = evaluator.frameAt(requirement.factor);
  const holds = pairByPair(formula, evaluator, bundles) ?? evaluator.formula(formula, []);
  const explain = compileExplanations(formula, instance, evaluator);
  for (const round of bundles.windows()) {
    if (!holds(frame)) yield { round, explanations: () => explain(frame) };
    else if (round % 32 === 0) yield undefined;
  }
}

/** For a formula about each pair of agents that reads only their two bundles: it asks again only where one of those has changed. */
function pairByPair(
  formula: Expression,
  evaluator: RunningEvaluator,
  bundles: RunningBundles,
): ((frame: Frame) => boolean) | undefined {
  if (formula.op !== 'all' || formula.range.op !== 'agents') return undefined;
  const second = formula.body;
  if (second.op !== 'all' || second.range.op !== 'agents') return undefined;
  if (mentions(second.body, 'items') || mentions(second.body, 'agents')) return undefined;
  const holds = evaluator.formula(second.body, inside(second, inside(formula, [])));
  const { agents } = bundles.all;
  const failing = new Set<number>();
  let isFirst = true;
  return (frame) => {
    for (const agent of agents) {
      for (const other of isFirst || bundles.changed.includes(agent) ? agents : bundles.changed) {
        frame.slots[0] = agent;
        frame.slots[1] = other;
        if (!holds(frame)) failing.add(agent * agents.length + other);
        else if (failing.size > 0) failing.delete(agent * agents.length + other);
      }
    }
    isFirst = false;
    return failing.size === 0;
  };
}
