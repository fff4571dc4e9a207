import type { Criterion } from '../../language/criterion.js';
import { isFair } from '../../language/fairness.js';
import type { Owners } from '../../model/allocation.js';
import type { AnyInstance } from '../../model/instance.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { FairWalk } from './walk.js';

export interface Listing {
  /** In dictionary order of their owners. */
  allocations: Owners[];
  /** False if there are more. */
  complete: boolean;
}

/** The fair allocations, or `most` of them. */
export function* listFair(instance: AnyInstance, criterion: Criterion, most: number): Task<Listing> {
  const walk = new FairWalk(instance, criterion);
  const found: Owners[] = [];
  yield* walk.every((holders) => holders.length < walk.items.length || found.push(walk.ownersOf(holders)) > most);
  const allocations = found.slice(0, most);
  for (const owners of allocations)
    ensure(yield* isFair(instance, owners, criterion), 'each listed allocation is fair');
  allocations.sort((left, right) => left.map((owner, item) => owner - right[item]).find(Boolean) ?? 0);
  return { allocations, complete: found.length <= most };
}
