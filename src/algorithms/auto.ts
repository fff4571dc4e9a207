import { type Criterion, describeCriterion, PLAIN_EF1, removalRuleOf } from '../language/criterion.js';
import type { Instance } from '../model/instance.js';
import type { Algorithm } from './algorithm.js';
import { refusalOf, shapeOf } from './exact.js';
import { ALGORITHMS } from './table.js';

/**
 * Whether being EF1 at every round is enough. It gives any factor, any number of largest items set aside, and the
 * share (add up the comparisons). A batch is then EF1 on its own if it has one item, or is the only one.
 */
function followsFromEf1(criterion: Criterion, { agents, batches, kind }: Instance): boolean {
  const rule = removalRuleOf(criterion, kind);
  if (!rule) return false;
  const { notion, eachBatch } = rule;
  if (agents.length === 1) return true;
  const batchesFollow = !eachBatch || batches.length === 1 || batches.every((size) => size === 1);
  return notion.removes === 'largest' && notion.count >= 1 && batchesFollow;
}

/** Why the algorithm's output must meet the criterion on this instance, if it must. */
export function guaranteeFor(algorithm: Algorithm, instance: Instance, criterion: Criterion): string | undefined {
  const guarantee = algorithm.guarantee?.(shapeOf(instance));
  if (!guarantee || !followsFromEf1(criterion, instance) || refusalOf(algorithm, instance)) return undefined;
  const asked = describeCriterion(criterion);
  const same = asked === describeCriterion(PLAIN_EF1) || instance.agents.length === 1;
  return same ? guarantee : `${guarantee}; here that implies ${asked}`;
}

/** An algorithm that is sure to give one fair allocation, or none if the exact solver has to decide. */
export function chooseAlgorithm(instance: Instance, criterion: Criterion): { algorithm?: Algorithm; because: string } {
  for (const algorithm of ALGORITHMS) {
    const because = guaranteeFor(algorithm, instance, criterion);
    if (because) return { algorithm, because };
  }
  return { because: `no algorithm guarantees ${describeCriterion(criterion)} here without adjustments` };
}
