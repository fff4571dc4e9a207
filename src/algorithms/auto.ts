import { type Criterion, describeCriterion, isPlainEf1, removalRuleOf } from '../language/criterion.js';
import type { AnyInstance } from '../model/instance.js';
import type { Algorithm } from './algorithm.js';
import { refusalOf, shapeOf } from './exact.js';
import { ALGORITHMS } from './table.js';

/**
 * Whether being EF1 at every round is enough. It gives any factor, any number of largest items set aside, and the
 * share (add up the comparisons). A batch is then EF1 on its own if it has one item, or is the only one.
 * Nothing is assumed of a notion outside the EF1 family.
 */
function followsFromEf1(criterion: Criterion, { agents, batches, kind }: AnyInstance): boolean {
  const batchesFollow = batches.length === 1 || batches.every((size) => size === 1);
  return criterion.requirements.every((requirement) => {
    const rule = removalRuleOf({ ...criterion, requirements: [{ ...requirement, scope: 'every-round' }] }, kind);
    if (!rule || agents.length === 1) return rule !== undefined;
    return rule.notion.removes === 'largest' && (requirement.scope !== 'each-batch' || batchesFollow);
  });
}

/** Why the algorithm's output must meet the criterion on this instance, if it must. */
export function guaranteeFor(algorithm: Algorithm, instance: AnyInstance, criterion: Criterion): string | undefined {
  const guarantee = algorithm.guarantee?.(shapeOf(instance));
  // With bundle values, EF1 gives neither the share nor more.
  const follows = instance.bundleValues ? isPlainEf1(criterion) : followsFromEf1(criterion, instance);
  if (!guarantee || !follows || refusalOf(algorithm, instance)) return undefined;
  const asked = describeCriterion(criterion);
  const same = isPlainEf1(criterion) || instance.agents.length === 1;
  return same ? guarantee : `${guarantee}; here that implies ${asked}`;
}

/** An algorithm that is sure to give one fair allocation, or none if the exact solver has to decide. */
export function chooseAlgorithm(
  instance: AnyInstance,
  criterion: Criterion,
): { algorithm?: Algorithm; because: string } {
  for (const algorithm of ALGORITHMS) {
    const because = guaranteeFor(algorithm, instance, criterion);
    if (because) return { algorithm, because };
  }
  return { because: `no algorithm guarantees ${describeCriterion(criterion)} here without adjustments` };
}
