// Algorithm 1 for monotone bundle values. In place of round robin, each batch is split so that the temporary baskets
// are envy-free one way round, or EF1 both ways round. docs/algorithms.md shows that such a split always exists.

import { wholeBundleValues } from '../model/bundle-values.js';
import { bundleBetween, bundlesAmong, itemsIn } from '../model/bundles.js';
import { type BundleInstance, windowRounds } from '../model/instance.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import type { Trace } from './trace.js';

/** The first agent's, and the second's. */
type Baskets = readonly [number, number];

const swapped = ([first, second]: Baskets): Baskets => [second, first];

export function* balanceBundles(instance: BundleInstance, trace?: Trace): Task<AllocationOrSchedule> {
  const { worth } = wholeBundleValues(instance);
  const isEnvyFree = (baskets: Baskets): boolean =>
    worth.every((row, agent) => {
      const [own, other] = [row[baskets[agent]], row[baskets[1 - agent]]];
      return instance.kind === 'goods' ? own >= other : own <= other;
    });
  const exceedsByOneAtMost = ([first, second]: Baskets): boolean =>
    worth.every((row) => first === 0 || itemsIn(first).some((item) => row[first ^ (1 << item)] <= row[second]));
  const owners = instance.items.map(() => 0);
  let temporary: Baskets = [0, 0];
  for (const round of windowRounds(instance)) {
    const [batch, [first, second]]: [number, Baskets] = [bundleBetween(round), temporary];
    const splits = bundlesAmong(itemsIn(batch)).map((part): Baskets => [first | part, second | (batch ^ part)]);
    const envyFree = [...splits, ...splits.map(swapped)].find(isEnvyFree);
    const baskets = envyFree ?? splits.find((each) => exceedsByOneAtMost(each) && exceedsByOneAtMost(swapped(each)));
    ensure(baskets, 'some split of a batch is envy-free, or EF1 both ways round');
    for (const [agent, basket] of baskets.entries()) for (const item of itemsIn(basket)) owners[item] = agent;
    temporary = envyFree ? [0, 0] : baskets;
    const shown = trace && baskets.map((basket, agent) => `${trace.agent(agent)} ${trace.items(itemsIn(basket))}`);
    const outcome = envyFree ? 'are envy-free, and become permanent' : 'are EF1 both ways round, and stay temporary';
    trace?.say(round.number, `The baskets ${shown?.join(' and ')} ${outcome}.`);
    yield;
  }
  return { owners };
}
