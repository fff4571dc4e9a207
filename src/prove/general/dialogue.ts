// One case of a claim about all values: a solver proposes values on which the claim might fail, and the engine for
// one instance answers with an allocation that rules them out.

import { not } from '../../language/conditions.js';
import type { Owners } from '../../model/allocation.js';
import { finalEnvyGraph } from '../../model/envy-graph.js';
import type { Instance } from '../../model/instance.js';
import type { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import type { ValueSolver } from '../../smt/value-solver.js';
import { findFair } from '../../solve/decide.js';
import type { Ending } from '../../solve/engine.js';
import type { Budget } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { range } from '../../support/lists.js';

export const countedFromOne = (numbers: readonly number[]): number[] => numbers.map((number) => number + 1);

/** Supposes that the allocation is fair or, for `implies`, that it meets what is given and is not fair. */
export function supposePremise(
  { claim, criterion }: Target,
  open: OpenShape,
  solver: ValueSolver,
  owners: Owners,
): void {
  solver.suppose(
    open.meets(claim.given ?? criterion, () => owners),
    { by: 'premise' },
  );
  if (claim.given) solver.suppose(not(open.meets(criterion, () => owners)), { by: 'failure' });
}

/** An instance that meets all that is supposed and has no fair allocation with the claim's ending, if there is one. */
export async function instanceWithNoGoodAllocation(
  { claim: { ending }, criterion }: Target,
  open: OpenShape,
  solver: ValueSolver,
  budget: Budget,
): Promise<Instance | undefined> {
  const excluded = new Set<number>();
  for (let point = await solver.solve(); point; point = await solver.solve()) {
    const instance = open.instanceAt(point);
    const owners = ending && (await findFair(instance, criterion, budget, { ending }));
    if (!owners) return instance;
    const calm = pairsThatEnsure(ending, instance, owners);
    const good = open.conditions.all([
      open.meets(criterion, () => owners),
      ...calm.map(([agent, other]) => open.doesNotEnvy(owners, agent, other)),
    ]);
    ensure(!excluded.has(good), 'the expansion of a formula agrees with its evaluation');
    excluded.add(good);
    const pairs = calm.length > 0 && { calm: calm.map(countedFromOne) };
    solver.suppose(not(good), { by: 'allocation', owners: countedFromOne(owners), ...pairs });
    await budget.pause();
  }
  return undefined;
}

/** Pairs in which the first does not envy the second here. Wherever that is so, the allocation has the ending. */
function pairsThatEnsure(ending: Ending, instance: Instance, owners: Owners): [number, number][] {
  if (ending === 'any') return [];
  const graph = finalEnvyGraph(instance, owners);
  const agents = range(graph.length);
  const isCalm = ([agent, other]: [number, number]): boolean => !graph[agent].includes(other);
  const pairsOf = (agent: number, among: number[], reversed = false): [number, number][] =>
    among.filter((other) => other !== agent).map((other) => (reversed ? [other, agent] : [agent, other]));
  if (ending === 'unblocked') {
    const pairs = agents
      .map((agent) => pairsOf(agent, agents, instance.kind === 'goods'))
      .find((each) => each.every(isCalm));
    ensure(pairs, 'some agent is not blocked');
    return pairs;
  }
  const pairs: [number, number][] = [];
  for (let left = agents; left.length > 0; ) {
    const content = left.find((agent) => pairsOf(agent, left).every(isCalm));
    ensure(content !== undefined, 'there is no envy cycle');
    pairs.push(...pairsOf(content, left));
    left = left.filter((agent) => agent !== content);
  }
  return pairs;
}
