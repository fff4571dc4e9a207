import { twinsIn } from './data.js';
import type { Expander } from './expand.js';
import { need, show, total, upTo } from './input.js';

const factorial = (count: number): bigint => upTo(count).reduce((product, k) => product * BigInt(k + 1), 1n);

/** The ways to order these keys, where equal ones cannot be told apart. */
function arrangements(keys: readonly unknown[]): bigint {
  const repeats = [...new Set(keys)].map((key) => factorial(keys.filter((each) => each === key).length));
  return repeats.reduce((ways, repeat) => ways / repeat, factorial(keys.length));
}

/**
 * Checks that every allocation becomes one of these on renaming agents of equal weight and data, and items of one group.
 * Identical batches tie each item to its place.
 * It counts: a class is known by how many items of each group the agents of each weight hold.
 */
export function checkClassesCover(
  shape: Expander,
  groups: readonly (readonly number[])[],
  allocations: readonly number[][],
  holders: number,
  step: string,
): void {
  const renamed = shape.period < shape.items ? [] : groups;
  const groupOf = upTo(shape.items).map((item) => renamed.find((group) => group.includes(item))?.[0] ?? item);
  const weights = twinsIn(shape.data, 'agent', shape.agents).map(
    (twin, agent) => `${show(shape.weights[agent])},${twin}`,
  );
  const sizes = new Map<string, bigint>();
  for (const owners of allocations) {
    const holdings = weights.map(
      (weight, agent) => `${weight}:${groupOf.filter((_, item) => owners[item] === agent).sort()}`,
    );
    const ways = [
      ...[...new Set(weights)].map((weight) => arrangements(holdings.filter((_, agent) => weights[agent] === weight))),
      ...[...new Set(groupOf)].map((group) => arrangements(owners.filter((_, item) => groupOf[item] === group))),
    ];
    sizes.set(
      holdings.toSorted().join(' '),
      ways.reduce((product, count) => product * count),
    );
  }
  const [covered, all] = [total([...sizes.values()]), BigInt(holders) ** BigInt(shape.items)];
  need(covered === all, step, `they cover ${covered} of the ${all} allocations`);
}
