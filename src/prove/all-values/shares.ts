// The maximin share is a best partition's worst part. Where a formula sees only each agent's value for its own bundle,
// one more unknown can stand for the share, so that all allocations fail against the same partition.

import type { Condition, Conditions } from '../../language/conditions.js';
import { conjunctsOf } from '../../language/conjuncts.js';
import { definitionOf, type Requirement } from '../../language/criterion.js';
import { expand } from '../../language/expand.js';
import { allows } from '../../language/shortcuts.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import type { Group } from './groups.js';

/** The requirements that get such an unknown for each agent and window. */
export function requirementsWithShares({ criterion, shape }: Target): Requirement[] {
  return criterion.requirements.filter((requirement) => {
    if (!allows({ ...criterion, requirements: [requirement] }, shape.kind, 'unknown-shares')) return false;
    const [conjunct, another] = conjunctsOf(definitionOf(requirement, shape.kind));
    if (another || conjunct.variables.length !== 1) return false;
    const open = new OpenShape(shape, false, { positiveValues: true, furtherItems: 1 });
    const bundles = range(shape.agents).map(() => [open.items]);
    const better = shape.kind === 'chores' ? -1n : 1n;
    // Otherwise a bundle could be worse than one that fails, and still pass.
    return open.windowsIn(requirement.scope).every(({ window }) =>
      range(shape.agents).every((agent) => {
        const passes = expand(conjunct, window, bundles, requirement.factor, [agent]);
        return neverFalls(open.conditions, passes, open.unknownOf(agent, open.items), better);
      }),
    );
  });
}

/**
 * Whether the hardest values are those with which all agents rank the items alike (Bouveret and Lemaître, 2016).
 * From an allocation for those, the agents get one that is as good for each by picking their items in turn.
 */
export function mayOrder(target: Target, groups: readonly Group[], shares: readonly Requirement[]): boolean {
  const { claim, criterion, shape } = target;
  const isOneWindow = shape.batches.length === 1 || shares.every(({ scope }) => scope === 'overall');
  const hasOnlyShares = shares.length > 0 && shares.length === criterion.requirements.length;
  if (claim.ending !== 'any' || claim.adjustments || !isOneWindow || !hasOnlyShares) return false;
  return groups[0]?.length === sum(shape.batches) && allows(criterion, shape.kind, 'ordered-instances');
}

/** Whether the condition stays true as the unknown moves in this direction. */
function neverFalls(conditions: Conditions, condition: Condition, unknown: number, direction: bigint): boolean {
  const node = conditions.nodes[condition >> 1];
  const signed = condition & 1 ? -direction : direction;
  if ('form' in node) return signed * node.form[unknown] >= 0n;
  return node.all.every((part) => neverFalls(conditions, part, unknown, signed));
}
